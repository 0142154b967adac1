<script lang="ts">
  import { formatHex, formatQuantity } from '../../src-main/trace/units.ts';
  import type { RegisterWrite } from '../../src-main/trace/writes.ts';
  import { scriptOf } from '../script/editing.svelte.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import type { SessionView } from '../shell/host.ts';
  import { live } from '../shell/live.svelte.ts';
  import { originName, showOrigin } from './origins.ts';

  const { session }: { session: SessionView } = $props();

  /** On either side of the cursor. Going to the first or last row brings in more. */
  const COUNT = 100;
  let only = $state('');
  let list: HTMLElement;

  const writes = live('registerWrites', () => ({
    session: session.id,
    tick: bench.cursor,
    count: COUNT,
    registers: only ? [only] : undefined,
  }));
  const places = $derived(new Map(session.registers.map(({ name }, index) => [name, index])));
  const placeOf = ({ register }: RegisterWrite): number => places.get(register) ?? 0;
  const rows = $derived((writes.value ?? []).toSorted((a, b) => a.tick - b.tick || placeOf(a) - placeOf(b)));
  const current = $derived(rows.findLastIndex(({ tick }) => tick <= bench.cursor));
  const lines = $derived(scriptOf(session)?.text.split('\n'));

  // Rows slide past as the cursor moves, so the scroll position and the focus follow the current one.
  $effect(() => {
    const button = rows[current] && list.querySelectorAll('tbody tr')[current]?.querySelector('button');
    if (button && document.activeElement?.closest('tbody') === button.closest('tbody'))
      button.focus({ preventScroll: true });
    button?.scrollIntoView({ block: 'nearest' });
  });

  function keydown(event: KeyboardEvent): void {
    const { cursor } = bench;
    const targets = {
      ArrowDown: rows.find(({ tick }) => tick > cursor),
      ArrowUp: rows.findLast(({ tick }) => tick < (rows[current]?.tick ?? cursor)),
    };
    if ((event.key !== 'ArrowDown' && event.key !== 'ArrowUp') || event.altKey) return;
    event.preventDefault();
    bench.moveCursor(targets[event.key]?.tick ?? cursor);
  }
</script>

<div class="grow scroll" bind:this={list}>
  <table aria-label="Write log">
    <thead>
      <tr>
        <th class="number">Time</th>
        <th>
          <select aria-label="Writes to" bind:value={only}>
            <option value="">All registers</option>
            {#each session.registers as { name } (name)}<option>{name}</option>{/each}
          </select>
        </th>
        <th class="number">Value</th>
        <th class="from">From</th>
      </tr>
    </thead>
    <tbody class="mono">
      {#each rows as write, index (index)}
        {@const tabindex = index === Math.max(0, current) ? 0 : -1}
        <tr
          aria-current={index === current}
          class:later={index > current}
          onclick={() => bench.moveCursor(write.tick)}
        >
          <td class="number">
            <button {tabindex} onkeydown={keydown}>
              {formatQuantity(bench.seconds(write.tick), 's', 9)}
            </button>
          </td>
          <td>{write.register}</td>
          <td class="number">{formatHex(write.value, session.registers[placeOf(write)].bits)}</td>
          <td class="from clip">
            {#if originName(write)}<button class="link" {tabindex} onclick={() => showOrigin(write)}>
                {originName(write)}
              </button>{/if}
            {lines?.[write.origin - 1]?.trim()}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
  {#if writes.value?.length === 0}<p class="empty">No write is logged{only && ` for ${only}`}.</p>{/if}
</div>

<style>
  tbody tr {
    cursor: pointer;
  }
  tbody tr:hover:not([aria-current='true']) {
    background: var(--hover);
  }
  .later {
    color: var(--muted);
  }
  .from {
    width: 100%;
    max-width: 0;
  }
  select {
    max-width: 120px;
    min-height: 20px;
    padding: 0;
  }
  button,
  button:hover:enabled {
    min-height: 0;
    padding: 0;
    border: 0;
    background: none;
    scroll-margin: 50px 0;
  }
</style>
