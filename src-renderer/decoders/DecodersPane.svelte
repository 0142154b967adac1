<script lang="ts">
  import { untrack } from 'svelte';
  import type { ResultOf } from '../../src-main/workbench/api.ts';
  import { runJob } from '../shell/activity.svelte.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import type { SessionView } from '../shell/host.ts';
  import { live } from '../shell/live.svelte.ts';
  import AnnotationTable from './AnnotationTable.svelte';
  import ChipView from './ChipView.svelte';
  import { editStack } from './editing.ts';
  import { exportTable, removeStack, savedStacks, type TableChoice } from './stacks.ts';

  const { session }: { session: SessionView } = $props();

  const LISTS = {
    transactions: 'Transactions',
    text: 'Text',
    words: 'Words',
    all: 'Everything',
    warnings: 'Warnings',
  };
  const RADIXES = { hex: 'Hex', dec: 'Decimal', bin: 'Binary', ascii: 'ASCII' };

  const saved = $derived(savedStacks(session));
  let decoded = $state.raw<ResultOf<'sessionDecoders'>>([]);
  let search = $state('');
  let show = $state<TableChoice['show']>('transactions');
  let radix = $state<TableChoice['radix']>('hex');
  let chosenRow = $state('');

  $effect(() => {
    let current = true;
    const args = { session: session.id };
    if (saved.length === 0) decoded = [];
    else
      void untrack(() => runJob('Decoding', 'sessionDecoders', args)).then(
        (stacks) => current && (decoded = stacks),
      );
    return () => (current = false);
  });

  const rows = $derived(decoded.flatMap((stack) => stack.rows));
  const row = $derived(rows.find(({ id }) => id === chosenRow)?.id);
  const notes = $derived([...new Set(decoded.flatMap((stack) => stack.notes))].join(' '));
  const chips = live('decodedChips', () =>
    decoded.length > 0 ? { session: session.id, tick: bench.cursor } : undefined,
  );
</script>

{#if saved.length === 0}
  <div class="column">
    <div class="empty">
      <p>Decode a serial bus, a parallel bus or a display controller's traffic from these signals.</p>
      <button class="primary" onclick={() => editStack()}>Add a decoder…</button>
    </div>
  </div>
{:else}
  <div class="column pane">
    <div class="bar">
      <ul class="plain" aria-label="Decoders">
        {#each saved as stack (stack.id)}
          <li>
            <button class="clip mono" title="Change {stack.spec}" onclick={() => editStack(stack)}>
              {saved.length > 1 ? stack.spec.replace(/:[^,]*/g, '') : stack.spec}
            </button>
            <button
              aria-label="Remove {stack.spec}"
              title="Remove"
              onclick={() => removeStack(session.id, stack)}
            >
              ✕
            </button>
          </li>
        {/each}
      </ul>
      <button onclick={() => editStack()}>Add…</button>
      <span class="grow"></span>
      {#if rows.length > 0}
        <button
          aria-label="Export as CSV…"
          title="Export these lines as CSV"
          onclick={() => exportTable(session, { search, show, radix, row })}
        >
          CSV…
        </button>
      {/if}
    </div>
    {#each decoded as { id, spec, error, rows: own } (id)}
      {#if error}
        <p class="error" role="alert">{error}</p>
      {:else if own.length === 0}
        <p class="warning">Nothing was decoded by {spec.split(':')[0]}. Check its channels and options.</p>
      {/if}
    {/each}
    <div class="grow column">
      {#if chips.value?.length}
        <details open={!session.glass.panel}>
          <summary class="muted">{chips.value.map(({ title }) => title).join(', ')} at the cursor</summary>
          <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
          <aside class="scroll" aria-label="Displays at the cursor" tabindex="0">
            {#each chips.value as chip (chip.id)}<ChipView {chip} />{/each}
          </aside>
        </details>
      {/if}
      {#if rows.length > 0}
        <div class="grow column">
          <div class="bar filters">
            <input
              class="grow"
              type="search"
              aria-label="Search the decoded table"
              placeholder="Search"
              bind:value={search}
            />
            {#if rows.length > 1}
              <select
                aria-label="Row"
                value={row ?? ''}
                onchange={(event) => (chosenRow = event.currentTarget.value)}
              >
                <option value="">Every row</option>
                {#each rows as { id, label } (id)}<option value={id}>{label}</option>{/each}
              </select>
            {/if}
            <select aria-label="List" bind:value={show}>
              {#each Object.entries(LISTS) as [value, title] (value)}<option {value}>{title}</option>{/each}
            </select>
            <select aria-label="Radix" disabled={show === 'text'} bind:value={radix}>
              {#each Object.entries(RADIXES) as [value, title] (value)}<option {value}>{title}</option>{/each}
            </select>
          </div>
          <AnnotationTable
            {session}
            choice={{ search, show, radix, row }}
            note={notes}
            controller={Boolean(chips.value?.length)}
          />
        </div>
      {/if}
    </div>
  </div>
{/if}

<style>
  .empty button {
    margin-top: 10px;
  }
  .pane > .bar {
    flex-wrap: nowrap;
    border-bottom: 1px solid var(--line);
  }
  ul,
  li {
    display: flex;
    min-width: 0;
  }
  ul {
    gap: 6px;
  }
  li button:first-child {
    border-start-end-radius: 0;
    border-end-end-radius: 0;
  }
  li button:last-child {
    flex: none;
    margin-left: -1px;
    border-start-start-radius: 0;
    border-end-start-radius: 0;
  }
  .error,
  .warning {
    margin: 5px 8px 0;
  }
  details {
    flex: none;
    border-bottom: 1px solid var(--line);
  }
  summary {
    padding: 2px 8px;
    cursor: pointer;
    font-size: 12px;
    font-weight: 600;
  }
  aside {
    max-height: 31cqh;
  }
  .filters {
    flex-wrap: nowrap;
    gap: 4px;
  }
  select {
    padding-inline: 2px;
  }
  select[aria-label='Row'] {
    min-width: 0;
    max-width: 26%;
  }
</style>
