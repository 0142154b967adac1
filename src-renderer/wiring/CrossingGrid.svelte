<script lang="ts">
  import type { Panel } from '../../src-main/panel/panel.ts';
  import { VERDICT_WORDS } from '../../src-main/analysis/colours.ts';
  import { formatMv } from '../../src-main/trace/units.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import type { SessionView } from '../shell/host.ts';
  import { ARROWS } from '../shell/keys.ts';

  const { session, panel }: { session: SessionView; panel: Panel } = $props();

  const { segments } = $derived(session.check);
  const cells = $derived(new Map(segments.map((segment) => [`${segment.com}\n${segment.seg}`, segment])));
  const commons = $derived(panel.commons.filter((name) => segments.some(({ com }) => com === name)));
  const pins = $derived(panel.segmentPins.filter((name) => segments.some(({ seg }) => seg === name)));
  const places = $derived(new Map(bench.segments.map(({ id }, index) => [id, index])));
  const lit = $derived(new Set(bench.picture?.lit));
  const marked = $derived(new Set([...bench.marked, ...bench.hovered]));
  /** The one cell that Tab stops at; the arrow keys reach the others. */
  const entry = $derived((segments.find(({ id }) => id === bench.selection.segment) ?? segments.at(0))?.id);

  function step(event: KeyboardEvent, row: number, column: number): void {
    const arrow = ARROWS[event.key];
    if (!arrow || event.altKey) return;
    const { down, right } = arrow;
    event.preventDefault();
    bench.hovered = [];
    const body = (event.currentTarget as HTMLElement).closest('tbody');
    for (let by = 1; commons[row + by * down] && pins[column + by * right]; by++) {
      const next = body?.rows[row + by * down].cells[1 + column + by * right].querySelector('button');
      if (next) return void [next.focus(), next.click()];
    }
  }
</script>

<table aria-label="Crossings">
  <thead>
    <tr>
      <th><span class="visually-hidden">Common</span></th>
      {#each pins as pin (pin)}<th scope="col">{pin}</th>{/each}
    </tr>
  </thead>
  <tbody>
    {#each commons as com, row (com)}
      <tr>
        <th scope="row">{com}</th>
        {#each pins as pin, column (pin)}
          {@const cell = cells.get(`${com}\n${pin}`)}
          <td>
            {#if cell}
              {@const { id, dcMv, verdict } = cell}
              {@const rms = `${(bench.picture?.rmsV[places.get(id) ?? -1] ?? cell.rmsV).toFixed(2)} V`}
              {@const title = `${id}: ${cell.litUnknown ? 'unknown' : lit.has(id) ? 'lit' : 'unlit'}, ${rms} RMS, ${formatMv(dcMv)} DC, ${VERDICT_WORDS[verdict]}`}
              <button
                class:lit={lit.has(id)}
                class:marked={marked.has(id)}
                aria-label={title}
                {title}
                tabindex={id === entry ? 0 : -1}
                onclick={() => (bench.selection = { segment: id })}
                onkeydown={(event) => step(event, row, column)}
                onpointerenter={() => (bench.hovered = [id])}
                onpointerleave={() => (bench.hovered = [])}
              >
                <span>{cell.litUnknown ? '◌' : lit.has(id) ? '●' : '○'} {rms}</span>
                <span data-verdict={verdict}>
                  {formatMv(dcMv)}{verdict === 'fail' ? ' !' : verdict === 'inconclusive' ? ' ?' : ''}
                </span>
              </button>
            {/if}
          </td>
        {/each}
      </tr>
    {/each}
  </tbody>
</table>
<p class="muted">
  Above: RMS in this period, ● where lit{segments.some(({ litUnknown }) => litUnknown)
    ? ' and ◌ where unknown'
    : ''}. Below: DC, with ! where it fails and ? where it is inconclusive.
</p>

<style>
  table {
    width: auto;
    min-width: 100%;
  }
  thead th {
    z-index: 1;
    padding-inline: 2px;
    font-size: 12px;
    text-align: center;
  }
  tbody th {
    position: sticky;
    left: 0;
    width: 1px;
    background: var(--raised);
    color: var(--muted);
    white-space: nowrap;
  }
  td {
    padding: 1px;
  }
  button {
    display: grid;
    width: 100%;
    padding: 1px 4px;
    border-color: transparent;
    font-size: 12px;
    line-height: 1.3;
  }
  .lit {
    background: var(--hover);
    font-weight: 600;
  }
  .marked {
    border-color: var(--accent);
    box-shadow: inset 0 0 0 1px var(--accent);
  }
  [data-verdict] {
    border-radius: 3px;
    color: var(--muted);
    font-weight: 400;
  }
  [data-verdict='fail'] {
    background: var(--fail-soft);
    color: var(--fail);
    font-weight: 600;
  }
  [data-verdict='inconclusive'] {
    background: var(--warn-soft);
    color: var(--warn);
  }
  p {
    position: sticky;
    left: 0;
    padding: 4px 8px;
    font-size: 12px;
  }
</style>
