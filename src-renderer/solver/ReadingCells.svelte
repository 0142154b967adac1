<script lang="ts">
  import type { Typed } from './work.svelte.ts';

  interface Props {
    reading: Typed;
    name: string;
    /** The solver has left it out. */
    suspect: boolean;
    onremove: () => void;
  }

  const { reading = $bindable(), name, suspect, onremove }: Props = $props();
</script>

<td>
  <input
    class="mono"
    aria-label="Text of {name}"
    aria-invalid={suspect}
    spellcheck="false"
    bind:value={reading.shows}
  />
</td>
<td><input class="mono" aria-label="Symbols of {name}" spellcheck="false" bind:value={reading.lit} /></td>
<td class="last"><button class="quiet" aria-label="Remove {name}" onclick={onremove}>✕</button></td>

<style>
  td {
    padding: 2px;
  }
  .last {
    width: 0;
  }
  input {
    width: 100%;
  }
  [aria-invalid='true'] {
    background: var(--fail-soft);
  }
</style>
