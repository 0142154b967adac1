<script lang="ts">
  import type { SvelteSet } from 'svelte/reactivity';
  import NameFilter from './NameFilter.svelte';

  /** `leftOut` is changed in place. */
  const { title, names, leftOut }: { title: string; names: readonly string[]; leftOut: SvelteSet<string> } =
    $props();

  function choose(some: string[], chosen: boolean): void {
    for (const name of some) leftOut[chosen ? 'delete' : 'add'](name);
  }
</script>

<NameFilter {title} items={names.map((name) => ({ name }))} onchoose={choose}>
  {#snippet children(shown)}
    {@const longest = Math.max(6, ...shown.map(({ name }) => name.length))}
    <div
      class="names scroll"
      role="group"
      aria-label={title}
      style:grid-template-columns="repeat(auto-fill, minmax(min(100%, {longest + 4}ch), 1fr))"
    >
      {#each shown as { name } (name)}
        <label class="clip" title={name}>
          <input
            type="checkbox"
            checked={!leftOut.has(name)}
            onchange={({ currentTarget }) => choose([name], currentTarget.checked)}
          />
          {name}
        </label>
      {/each}
    </div>
  {/snippet}
</NameFilter>

<style>
  .names {
    display: grid;
    grid-auto-rows: max-content;
    gap: 4px 8px;
    max-height: 170px;
  }
  input {
    margin-block: 0;
    vertical-align: -2px;
  }
</style>
