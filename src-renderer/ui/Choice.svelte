<script lang="ts" generics="Value extends string">
  interface Props {
    label: string;
    /** Each value with its title. */
    options: readonly (readonly [Value, string])[];
    value: Value;
  }

  let { label, options, value = $bindable() }: Props = $props();
</script>

<div role="group" aria-label={label}>
  {#each options as [option, title] (option)}
    <button type="button" aria-pressed={option === value} onclick={() => (value = option)}>{title}</button>
  {/each}
</div>

<style>
  div {
    display: inline-flex;
    flex: none;
  }
  button {
    min-height: 24px;
    padding-block: 0;
  }
  button:not(:first-child) {
    margin-left: -1px;
    border-start-start-radius: 0;
    border-end-start-radius: 0;
  }
  button:not(:last-child) {
    border-start-end-radius: 0;
    border-end-end-radius: 0;
  }
</style>
