<script lang="ts">
  import { describeOrigin } from '../../src-main/analysis/describe.ts';
  import type { Cause } from '../../src-main/analysis/result.ts';
  import { formatQuantity } from '../../src-main/trace/units.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import Message from '../ui/Message.svelte';

  const { cause }: { cause: Cause } = $props();

  /** Each phase beside the one that should cancel it. */
  const rows = $derived.by(() => {
    const pair = (number: number): number =>
      Math.min(number, cause.phases.find((phase) => phase.number === number)?.mirror ?? number);
    return [...Map.groupBy(cause.origins, ({ phase }) => phase)]
      .sort(([a], [b]) => pair(a) - pair(b) || a - b)
      .map(([phase, origins]) => ({
        phase,
        data: origins.filter(({ role }) => role === 'data'),
        writes: origins.filter(({ role }) => role === 'write'),
      }));
  });
  const hasData = $derived(rows.some(({ data }) => data.length > 0));

  function show({ address, line, at, phase }: Cause['origins'][number]): void {
    const span = cause.phases.find(({ number }) => number === phase);
    bench.moveCursor(bench.ticks(span ? (span.from + span.to) / 2 : at));
    bench.selection = { ...bench.selection, address, line };
    bench.pane = address === undefined ? 'script' : 'program';
  }
</script>

{#snippet links(origins: Cause['origins'], brief: boolean)}
  <td>
    {#each origins as origin (origin)}
      {@const [place, symbol, text] = describeOrigin(origin)}
      <button class="item mono" title="{place} {symbol}: {text}" onclick={() => show(origin)}>
        <span class="place">{place.split(',')[0]}</span>
        {#if brief}{text.split(';')[0]}{:else}<span class="muted">{symbol}</span> {text}{/if}
      </button>
    {/each}
  </td>
{/snippet}

<p>
  <span class="muted">In the period at {formatQuantity(cause.from, 's')}:</span>
  <Message text={cause.message} />
</p>
{#if rows.length > 0}
  <table aria-label="What set the pins">
    <thead>
      <tr>
        <th>Phase</th>{#if hasData}<th>The bit came from</th>{/if}<th>Written by</th>
      </tr>
    </thead>
    <tbody>
      {#each rows as { phase, data, writes } (phase)}
        <tr>
          <td>{phase}</td>
          {#if hasData}{@render links(data, false)}{/if}
          {@render links(writes, hasData)}
        </tr>
      {/each}
    </tbody>
  </table>
{/if}

<style>
  table {
    margin-top: 6px;
  }
  thead th {
    position: static;
  }
  td {
    padding-block: 0;
  }
  button.item {
    min-height: 24px;
    padding: 2px 0;
  }
  td:nth-child(3) button.item {
    white-space: nowrap;
  }
  .place {
    color: var(--accent);
  }
</style>
