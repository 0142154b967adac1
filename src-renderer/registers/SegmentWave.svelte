<script lang="ts">
  import { formatQuantity } from '../../src-main/trace/units.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import type { SessionView } from '../shell/host.ts';
  import { live } from '../shell/live.svelte.ts';

  const { session, signals }: { session: SessionView; signals: string[] } = $props();

  /** The period at the cursor; an LED has none, and shows its whole run. */
  const span = $derived.by(() => {
    const { from = 0, to = 0 } = bench.picture ?? {};
    return to > from ? [bench.ticks(from), bench.ticks(to)] : [session.startTick, session.endTick];
  });
  const steps = live('segmentSteps', () =>
    signals.length > 0 && bench.picture
      ? { session: session.id, signals, fromTick: span[0], toTick: span[1] }
      : undefined,
  );

  const drawn = $derived.by(() => {
    const all = steps.value ?? [];
    const [start, end] = [all[0]?.fromTick ?? 0, all.at(-1)?.toTick ?? 1];
    const peakV = Math.max(...all.map(({ volts }) => Math.abs(volts) || 0), 0);
    const x = (tick: number): number => (100 * (tick - start)) / (end - start);
    const parts = all.map(({ fromTick, toTick, volts }, index) => {
      const joined = Number.isFinite(all[index - 1]?.volts);
      return Number.isFinite(volts)
        ? `${joined ? 'L' : 'M'}${x(fromTick)} ${-volts / (peakV || 1)}H${x(toTick)}`
        : '';
    });
    const over = formatQuantity(bench.seconds(end - start), 's');
    return {
      path: parts.join(''),
      title: `${signals.join(' − ')} over ${over}, up to ${formatQuantity(peakV, 'V', 3)}`,
    };
  });
</script>

{#if drawn.path}
  <svg viewBox="0 -1.15 100 2.3" preserveAspectRatio="none" role="img" aria-label={drawn.title}>
    <title>{drawn.title}</title>
    <path class="zero" d="M0 0H100" />
    <path d={drawn.path} />
  </svg>
{/if}

<style>
  svg {
    flex: none;
    width: min(26%, 220px);
    height: 38px;
    border: 1px solid var(--line);
    border-radius: 3px;
    background: var(--surface);
  }
  path {
    fill: none;
    stroke: var(--series-2);
    stroke-width: 1.25;
    vector-effect: non-scaling-stroke;
  }
  .zero {
    stroke: var(--line);
  }
</style>
