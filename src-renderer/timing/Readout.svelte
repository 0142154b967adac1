<script lang="ts">
  import { clamp } from '../../src-main/trace/numbers.ts';
  import { formatQuantity, parseQuantity, plural } from '../../src-main/trace/units.ts';
  import { figureLabel, figuresOf, formatFigure } from '../../src-main/workbench/timing/figures.ts';
  import type { RangeMeasurement } from '../../src-main/workbench/timing/measuring.ts';
  import type { Row } from '../../src-main/workbench/timing/view.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import { runCommand } from '../shell/features.ts';
  import { call } from '../shell/host.ts';
  import { answered } from '../shell/answered.svelte.ts';
  import type { Diagram } from './diagram.svelte.ts';
  import { jumpTo } from './navigation.ts';
  import { formatTicks, spanOf } from '../../src-main/plot/scale.ts';
  import TextField from './TextField.svelte';

  const { diagram }: { diagram: Diagram } = $props();

  /** A cursor that is being dragged starts no jobs. */
  const SETTLE_MS = 60;

  const time = (ticks: number): string => formatTicks(ticks, diagram.session.ticksPerSecond);
  const hertz = (ticks: number): string => formatQuantity(1 / bench.seconds(ticks), 'Hz', 5);
  const tickOf = (text: string): number =>
    clamp(bench.ticks(parseQuantity(text, 's', 'time')), diagram.session.startTick, diagram.session.endTick);

  const row = $derived(diagram.measuredRow);
  const question = $derived(
    row && bench.range && !diagram.playing
      ? { session: diagram.session, row, range: bench.range }
      : undefined,
  );
  const statistics = answered(
    () => question,
    async ({ session, row, range }, signal) => {
      await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
      return call('rangeStatistics', { session: session.id, source: row.source, ...range }, { signal });
    },
    { cancels: true },
  );
  const current = $derived(statistics.value?.question === question ? statistics.value : undefined);

  function describe(row: Row, measured: RangeMeasurement): string[] {
    const figures = figuresOf(row, measured, diagram.session.ticksPerSecond);
    const values = (['mean', 'RMS', 'min', 'max'] as const).map(
      (name) => `${figureLabel(name, row)} ${formatFigure(figures[name])}`,
    );
    const rate =
      row.shape === 'logic' && measured.periodTicks > 0 ? ` (${formatFigure(figures.frequency)})` : '';
    return [plural(measured.edges, 'edge') + rate, ...(Number.isNaN(measured.mean) ? [] : values)];
  }
</script>

<div class="bar readout" role="group" aria-label="Cursors">
  <span class="field">
    <b>A</b>
    <TextField
      label="Cursor"
      characters={11}
      text={time(bench.cursor)}
      accept={(text) => jumpTo(diagram, tickOf(text))}
    />
  </span>
  <span class="field">
    <b>B</b>
    <TextField
      label="Second cursor"
      characters={11}
      text={bench.secondCursor === undefined ? '' : time(bench.secondCursor)}
      accept={(text) => (bench.secondCursor = text.trim() === '' ? undefined : tickOf(text))}
    />
  </span>
  {#if bench.range}
    <span><span class="muted">Δt</span> {time(spanOf(bench.range))}</span>
    <span><span class="muted">1/Δt</span> {hertz(spanOf(bench.range))}</span>
  {/if}
  {#if question}
    <button title="Keep this measurement in the list (R)" onclick={() => runCommand('add-measurement')}>
      Keep
    </button>
    <span class="statistics" role="group" aria-label="Statistics" aria-busy={!current}>
      <b>{question.row.name}</b>
      {#if current?.answer}{describe(question.row, current.answer).join(' · ')}{:else if !current}<span
          class="muted"
        >
          measuring…
        </span>{/if}
    </span>
  {/if}
  <span class="grow clip status" role="status" aria-label="Timing remark">
    {diagram.status?.tick === bench.cursor ? diagram.status.text : ''}
  </span>
  {#if bench.secondCursor === undefined && diagram.status?.tick !== bench.cursor}
    <span class="muted">Shift+drag measures</span>
  {/if}
</div>

<style>
  .readout {
    gap: 0 12px;
    padding: 2px 8px;
    border-top: 1px solid var(--line);
    background: var(--raised);
  }
  .field {
    display: flex;
    align-items: center;
    gap: 5px;
  }
  .field b {
    color: var(--accent);
  }
  button {
    min-height: 20px;
    padding-block: 0;
  }
  .statistics {
    overflow-wrap: anywhere;
  }
  .status {
    flex: 1 1 auto;
    text-align: right;
  }
</style>
