<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';

  interface Props extends Omit<HTMLInputAttributes, 'onchange'> {
    label: string;
    value: string | number | undefined;
    /** Called with what was typed, if that meets the input's constraints. The field then shows `value` again. */
    oncommit: (text: string) => void;
  }

  const { label, value, oncommit, ...attributes }: Props = $props();
  const id = $props.id();

  function commit({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    if (!input.reportValidity()) return;
    oncommit(input.value.trim());
    input.value = String(value ?? '');
  }
</script>

<label for={id}>{label}</label>
<input {id} {value} spellcheck="false" autocomplete="off" onchange={commit} {...attributes} />

<style>
  input[type='number'] {
    width: 72px;
  }
  input:user-invalid {
    border-color: var(--fail);
  }
</style>
