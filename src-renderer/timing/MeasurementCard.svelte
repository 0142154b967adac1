<script lang="ts">
  import { formatTicks, spanOf } from '../../src-main/plot/scale.ts';
  import { FIGURE_NAMES, figureLabel, formatFigure } from '../../src-main/workbench/timing/figures.ts';
  import type { KeptMeasurement } from '../../src-main/workbench/timing/view.ts';
  import { answered } from '../shell/answered.svelte.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import type { Diagram } from './diagram.svelte.ts';
  import { measureKept, rangeOf } from './measurements.ts';

  interface Props {
    diagram: Diagram;
    kept: KeptMeasurement;
    onrename: (name: string) => void;
    ondelete: () => void;
  }

  const { diagram, kept, onrename, ondelete }: Props = $props();

  // Each is derived by itself, so that a new name or a restyled row measures nothing again.
  const { row: key, from, to } = $derived(kept);
  const row = $derived(diagram.rows.find(key));
  const source = $derived(JSON.stringify(row?.source));
  const range = $derived(rangeOf({ from, to }));
  const figures = answered(
    () => ({ session: diagram.session, row: key, source, from, to }),
    (asked, signal) => measureKept(diagram, asked, { signal }),
    { cancels: true },
  );
  const time = (ticks: number): string => formatTicks(ticks, diagram.session.ticksPerSecond);

  function show(): void {
    bench.secondCursor = range.fromTick;
    bench.moveCursor(range.toTick);
    if (row) diagram.choose(row);
    diagram.showWithMargin(range);
  }
</script>

<li aria-label={kept.name} aria-busy={figures.stale}>
  <div class="bar">
    <input
      aria-label="Name of measurement {kept.name}"
      maxlength="200"
      bind:value={() => kept.name, onrename}
    />
    <button
      class="quiet grow clip"
      title="Show it, from {time(range.fromTick)} to {time(range.toTick)}"
      onclick={show}
    >
      <b>{row?.name ?? key}</b> · Δt {time(spanOf(range))}
    </button>
    <button class="quiet" aria-label="Delete {kept.name}" onclick={ondelete}>✕</button>
  </div>
  {#if row && figures.value?.answer}
    <dl>
      {#each FIGURE_NAMES as name (name)}
        <div>
          <dt class="muted">
            {figureLabel(name, row)}
          </dt>
          <dd>{formatFigure(figures.value.answer[name])}</dd>
        </div>
      {/each}
    </dl>
  {:else}
    <p class="muted">{figures.stale ? 'Measuring…' : 'This session no longer has that row or that range.'}</p>
  {/if}
</li>

<style>
  li {
    border-bottom: 1px solid var(--line);
  }
  .bar {
    flex-wrap: nowrap;
    gap: 2px;
    padding-bottom: 2px;
  }
  input {
    width: 110px;
  }
  .grow {
    text-align: left;
  }
  dl {
    display: grid;
    grid-template-columns: repeat(5, minmax(0, 1fr));
    gap: 2px 4px;
  }
  dl,
  p {
    padding: 0 8px 6px;
    font-size: 12px;
  }
  dt {
    font-size: 11px;
  }
</style>
