<script lang="ts">
  import { InputError } from '../../src-main/trace/errors.ts';
  import { visibleRows } from '../../src-main/workbench/timing/view.ts';
  import type { Diagram } from './diagram.svelte.ts';
  import { inTurn, type Direction } from './navigation.ts';
  import { isTrack } from './rows.svelte.ts';
  import { findMatch, form } from './search.svelte.ts';

  const { diagram }: { diagram: Diagram } = $props();

  const MAX_SUGGESTIONS = 50;
  const id = $props.id();
  const suggestions = $derived(
    visibleRows(diagram.rows.shown, form.row).filter(isTrack).slice(0, MAX_SUGGESTIONS),
  );
  let problem = $state<string>();

  async function find(direction: Direction): Promise<void> {
    problem = undefined;
    try {
      await inTurn(diagram, () => findMatch(diagram, direction));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problem = error.message;
    }
  }

  function key(event: KeyboardEvent): void {
    if (event.key === 'Escape') diagram.searching = false;
    else if (event.key === 'Enter' && !(event.target instanceof HTMLButtonElement))
      void find(event.shiftKey ? 'previous' : 'next');
    else return;
    event.preventDefault();
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions (the keys are those of the fields inside) -->
<div
  id="timing-search"
  class="bar search"
  role="search"
  aria-label="Search the trace"
  onkeydown={key}
  oninput={() => (problem = undefined)}
>
  <select aria-label="Search for" bind:value={form.kind}>
    <option value="edge">Edge</option>
    <option value="pattern">Pattern</option>
    <option value="pulse">Pulse</option>
    <option value="decoded">Decoded value</option>
  </select>
  {#if form.kind === 'pattern'}
    <input
      class="grow mono"
      aria-label="Pattern"
      placeholder="CS=0, DATA=0x3F, CLK=rising, VDD<2.7"
      spellcheck="false"
      bind:value={form.pattern}
    />
  {:else if form.kind === 'decoded'}
    <input
      class="grow mono"
      aria-label="Value or text"
      placeholder="0x3F, NACK"
      spellcheck="false"
      bind:value={form.text}
    />
  {:else}
    <input
      class="grow row"
      aria-label="Row"
      list={id}
      placeholder={diagram.rows.current?.name ?? 'Row'}
      spellcheck="false"
      bind:value={form.row}
    />
    <datalist {id}>
      {#each suggestions as { key, name } (key)}<option value={name}></option>{/each}
    </datalist>
    {#if form.kind === 'edge'}
      <select aria-label="Slope" bind:value={form.slope}>
        <option value="rising">rising</option>
        <option value="falling">falling</option>
        <option value="any">any change</option>
      </select>
    {:else}
      <select aria-label="Level" bind:value={form.level}>
        <option value="any">at any level</option>
        <option value="high">high</option>
        <option value="low">low</option>
      </select>
      <select aria-label="Shorter or longer" bind:value={form.than}>
        <option value="shorter">shorter than</option>
        <option value="longer">longer than</option>
      </select>
      <input class="width" aria-label="Width" placeholder="2us" spellcheck="false" bind:value={form.time} />
    {/if}
  {/if}
  <button title="Shift+Enter, or Shift+N" onclick={() => find('previous')}>Previous</button>
  <button title="Enter, or N" onclick={() => find('next')}>Next</button>
  <button class="quiet" aria-label="Close the search" onclick={() => (diagram.searching = false)}>✕</button>
  {#if problem}<p class="error" role="alert">{problem}</p>{/if}
</div>

<style>
  .search {
    padding: 3px 6px;
    border-top: 1px solid var(--line);
    background: var(--raised);
  }
  input.grow {
    min-width: 100px;
  }
  select {
    field-sizing: content;
  }
  .row {
    max-width: 260px;
  }
  .width {
    width: 80px;
  }
  .quiet {
    margin-left: auto;
  }
  .error {
    flex-basis: 100%;
    padding-block: 2px;
  }
</style>
