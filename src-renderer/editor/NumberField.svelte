<script lang="ts">
  import TextField from './TextField.svelte';

  interface Props {
    label: string;
    value: number;
    min?: number;
    max?: number;
    /** Whole numbers only. */
    whole?: boolean;
    oncommit: (value: number) => void;
  }

  const { label, value, min = -1e6, max = 1e6, whole = false, oncommit }: Props = $props();
</script>

<TextField
  {label}
  {value}
  {min}
  {max}
  type="number"
  required
  step={whole ? 1 : 'any'}
  oncommit={(text) => oncommit(Number(text))}
/>
