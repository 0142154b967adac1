<script lang="ts">
  import { clamp } from '../../src-main/trace/numbers.ts';
  import { formatQuantity } from '../../src-main/trace/units.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import { call } from '../shell/host.ts';
  import { answered } from '../shell/answered.svelte.ts';
  import type { Diagram } from './diagram.svelte.ts';
  import { drag, wheelIntent } from './drag.ts';
  import { jumpTo } from './navigation.ts';
  import { notesIn } from './notes.ts';
  import { OVERVIEW_HEIGHT, paintOverview } from './paint/overview.ts';
  import type { Palette } from './paint/scene.ts';
  import { shareOf, spanOf } from '../../src-main/plot/scale.ts';

  const { diagram, palette }: { diagram: Diagram; palette: Palette } = $props();

  const MAX_FINDINGS = 100;
  const MIN_WINDOW_PIXELS = 7;

  let strip = $state<HTMLElement>();
  let canvas = $state<HTMLCanvasElement>();

  const { session, extent, shownRange: range, grid, plotWidth } = $derived(diagram);
  const xOf = (tick: number): number => clamp(shareOf(extent, tick), 0, 1) * (plotWidth - 1);
  const events = $derived(notesIn(session.events, extent, plotWidth));
  /** The gravest and then the shortest lie on top. */
  const findings = $derived(
    session.check.findings
      .slice(0, MAX_FINDINGS)
      .map((finding, index) => {
        const left = xOf(bench.ticks(finding.from));
        return { ...finding, index, left, width: xOf(bench.ticks(finding.to)) - left };
      })
      .filter(({ severity }) => severity !== 'inconclusive' || session.check.segments.length > 0)
      .sort((a, b) => Number(a.severity === 'fail') - Number(b.severity === 'fail') || b.width - a.width),
  );
  const readings = $derived(
    session.check.timeline.map(({ from, text }) => ({
      share: shareOf(extent, bench.ticks(from)),
      text: /^[?\s]*$/.test(text) ? '' : text,
    })),
  );
  const shown = $derived.by(() => {
    const width = Math.max(MIN_WINDOW_PIXELS, xOf(range.toTick) - xOf(range.fromTick) + 1);
    return {
      width,
      left: clamp(xOf((range.fromTick + range.toTick) / 2) - (width - 1) / 2, 0, plotWidth - width),
    };
  });
  // Glass is summed up by what it reads, and anything else by how busy it is. The waveforms come first.
  const drawn = $derived(diagram.scene !== undefined);
  const activity = answered(
    () => (drawn && readings.length === 0 ? { session: session.id, width: grid.columns } : undefined),
    (args) => call('traceActivity', args),
  );

  $effect(() => {
    if (canvas) paintOverview(canvas, grid, palette, readings, activity.value?.answer);
  });

  function slide(down: PointerEvent): void {
    const x = down.clientX - (strip?.getBoundingClientRect().left ?? 0);
    const inside = x >= shown.left && x <= shown.left + shown.width;
    const tickAt = (at: number): number => extent.fromTick + (at / plotWidth) * spanOf(extent);
    const start = inside ? (range.fromTick + range.toTick) / 2 : tickAt(x);
    drag(down, {
      move: (_, dx) => diagram.centre(start + tickAt(dx) - extent.fromTick),
      click: ({ target }) => target instanceof HTMLButtonElement || jumpTo(diagram, tickAt(x)),
    });
  }

  function wheel(event: WheelEvent): void {
    event.preventDefault();
    const intent = wheelIntent(event);
    if ('pan' in intent) diagram.pan(intent.pan / plotWidth);
    else diagram.zoom(intent.zoom, 0.5);
  }

  const time = (ticks: number): string => formatQuantity(bench.seconds(ticks), 's', 3);
</script>

<div class="overview" role="group" aria-label="Overview" style:height="{OVERVIEW_HEIGHT + 2}px">
  <span class="corner muted clip">
    {time(spanOf(range))} of {time(spanOf(extent))}{#if diagram.rough}<span class="reading">
        , reading…
      </span>{/if}
  </span>
  <div class="strip" role="presentation" bind:this={strip} onpointerdown={slide} onwheel={wheel}>
    <canvas bind:this={canvas}></canvas>
    {#each findings as { index, code, from, severity, message, left, width } (index)}
      <button
        class="finding {severity}"
        tabindex="-1"
        title={message}
        aria-label="{code} from {formatQuantity(from, 's', 3)}"
        style:left="{Math.min(left, plotWidth - 4)}px"
        style:width="{Math.max(4, width)}px"
        onclick={() => bench.showFinding(index)}
      ></button>
    {/each}
    {#each events as { x, tick, title, finding }, i (i)}
      <button
        class="event"
        class:noted={finding}
        tabindex="-1"
        {title}
        aria-label={title}
        style:left="{x}px"
        onclick={() => jumpTo(diagram, tick, title)}
      ></button>
    {/each}
    {#each diagram.markers as { tick }, i (i)}<span class="marker" style:left="{xOf(tick)}px"></span>{/each}
    <span class="window" style:left="{shown.left}px" style:width="{shown.width}px"></span>
    <span class="cursor" style:left="{Math.round(xOf(bench.cursor))}px"></span>
  </div>
</div>

<style>
  .overview {
    display: flex;
    flex: none;
    border-block: 1px solid var(--line);
  }
  .corner {
    flex: none;
    width: var(--labels);
    padding: 2px 9px;
    border-right: 1px solid var(--line-strong);
    background: var(--raised);
  }
  /* Most pictures are whole before this could be read. */
  .reading {
    animation: wait 300ms;
  }
  @keyframes wait {
    from,
    to {
      visibility: hidden;
    }
  }
  .strip {
    position: relative;
    display: flex;
    flex: 1;
    overflow: hidden;
    cursor: pointer;
    touch-action: none;
    user-select: none;
  }
  .strip > :not(canvas) {
    position: absolute;
  }
  .strip span {
    inset-block: 0;
    pointer-events: none;
  }
  .strip button,
  .strip button:hover:enabled {
    min-height: 0;
    padding: 0;
    border: 0;
    border-radius: 0;
    background: var(--tone);
  }
  .finding {
    --tone: var(--warn);
    bottom: 0;
    height: 5px;
  }
  .fail {
    --tone: var(--fail);
  }
  .event {
    --tone: var(--muted);
    top: 0;
    width: 7px;
    height: 6px;
    margin-left: -3px;
    clip-path: polygon(0 0, 100% 0, 50% 100%);
  }
  .noted {
    --tone: var(--warn);
  }
  .window {
    border: 1px solid var(--accent);
    border-radius: 2px;
    background: color-mix(in srgb, var(--accent) 14%, transparent);
  }
  .cursor {
    border-left: 1px solid var(--accent);
  }
  .marker {
    border-left: 1px solid var(--series-6);
  }
</style>
