<script lang="ts">
  import { bench } from '../shell/bench.svelte.ts';
  import { runCommand } from '../shell/features.ts';
  import type { Diagram } from './diagram.svelte.ts';
  import { drag, wheelIntent } from './drag.ts';
  import { editMarker, jumpTo, inTurn, snap } from './navigation.ts';
  import { notesIn } from './notes.ts';
  import { paintRuler, RULER_HEIGHT } from './paint/diagram.ts';
  import type { Palette } from './paint/scene.ts';

  const { diagram, palette }: { diagram: Diagram; palette: Palette } = $props();

  let canvas = $state<HTMLCanvasElement>();
  let ruler = $state<HTMLElement>();

  const events = $derived(notesIn(diagram.session.events, diagram.shownRange, diagram.plotWidth));
  const cursorX = $derived(diagram.xOf(bench.cursor));
  const secondX = $derived(diagram.xOf(bench.secondCursor ?? Infinity));

  $effect(() => {
    if (canvas && diagram.scene) paintRuler(canvas, diagram.scene, palette);
  });

  const xAt = ({ clientX }: MouseEvent): number => clientX - (ruler?.getBoundingClientRect().left ?? 0);

  /** Makes a handler that puts something at the pointer, or at an edge of the current row near it. */
  function placer(put: (tick: number) => void): (event: PointerEvent) => void {
    let latest: PointerEvent;
    return (event) => {
      const tick = diagram.tickAt(xAt((latest = event)));
      void inTurn(
        diagram,
        async () => void (event === latest && put(await snap(diagram, diagram.rows.current, tick))),
      );
    };
  }

  const placeCursor = placer((tick) => bench.moveCursor(tick));
  const placeSecond = placer((tick) => (bench.secondCursor = tick));

  function scrub(down: PointerEvent, place = down.altKey ? placeSecond : placeCursor): void {
    drag(down, { move: place, drop: place, click: down.target === canvas ? place : undefined });
  }

  function dragMarker(down: PointerEvent, index: number): void {
    let marker = diagram.markers[index];
    const place = placer((tick) => {
      const others = diagram.markers.filter((other) => other !== marker);
      marker = { ...marker, tick };
      diagram.markers = [...others, marker].sort((a, b) => a.tick - b.tick);
    });
    drag(down, { move: place, drop: place, click: () => jumpTo(diagram, marker.tick, marker.note) });
  }

  function wheel(event: WheelEvent): void {
    event.preventDefault();
    const intent = wheelIntent(event);
    if ('pan' in intent) diagram.pan(intent.pan / diagram.plotWidth);
    else diagram.zoom(intent.zoom, xAt(event) / diagram.plotWidth);
  }

  /** The width of a cursor's flag. */
  const FLAG_PIXELS = 16;
  /** A flag near the right edge hangs to the left of its line. */
  const flipped = (x: number, room: number): boolean => x > diagram.plotWidth - room;
</script>

<div class="head" style:height="{RULER_HEIGHT}px">
  <div class="corner">
    <input
      id="timing-filter"
      type="search"
      aria-label="Filter rows"
      placeholder="Filter rows"
      bind:value={diagram.rows.filter}
      onkeydown={({ key, currentTarget }) => (key === 'Enter' || key === 'Escape') && currentTarget.blur()}
    />
    {#if diagram.rows.hidden.length > 0}
      <button class="link" title="Show, hide and rename channels" onclick={() => runCommand('channels')}>
        {diagram.rows.hidden.length} hidden
      </button>
    {/if}
  </div>
  <div
    class="ruler"
    role="presentation"
    bind:this={ruler}
    onpointerdown={(event) => scrub(event)}
    ondblclick={(event) =>
      event.target === canvas && inTurn(diagram, async () => diagram.addMarker(bench.cursor))}
    onwheel={wheel}
  >
    <canvas bind:this={canvas} hidden={!diagram.scene}></canvas>
    {#each events as { x, tick, title, finding }, i (i)}
      <span
        class="event"
        class:finding
        role="presentation"
        {title}
        style:left="{x}px"
        onpointerdown={(event) =>
          drag(event, { move: placeCursor, click: () => jumpTo(diagram, tick, title) })}
      ></span>
    {/each}
    {#each diagram.markers as { name, tick, note }, i (i)}
      {@const x = diagram.xOf(tick)}
      {#if x !== undefined}
        <span
          class="flag marker clip"
          class:flipped={flipped(x, 80)}
          class:covered={(x === cursorX || x === secondX) && x > FLAG_PIXELS === flipped(x, 80)}
          role="presentation"
          title={note ? `${name}: ${note}` : name}
          style:left="{x}px"
          onpointerdown={(event) => dragMarker(event, i)}
          ondblclick={() => editMarker(i)}
        >
          {name}
        </span>
      {/if}
    {/each}
    {#if secondX !== undefined}
      <span
        class="flag cursor"
        class:flipped={secondX > FLAG_PIXELS}
        role="presentation"
        style:left="{secondX}px"
        onpointerdown={(event) => scrub(event, placeSecond)}
      >
        B
      </span>
    {/if}
    {#if cursorX !== undefined}
      <span
        class="flag cursor"
        class:flipped={cursorX > FLAG_PIXELS}
        role="presentation"
        style:left="{cursorX}px"
        onpointerdown={(event) => scrub(event, placeCursor)}
      >
        A
      </span>
    {/if}
  </div>
</div>

<style>
  .head {
    display: flex;
    flex: none;
    box-shadow: inset 0 -1px var(--line-strong);
  }
  .corner {
    display: flex;
    flex: none;
    gap: 5px;
    width: var(--labels);
    padding: 2px 4px;
    border: solid var(--line-strong);
    border-width: 0 1px 1px 0;
    background: var(--raised);
  }
  .corner button {
    font-size: 11px;
  }
  .corner input {
    width: 100%;
    min-height: 0;
    padding: 1px 6px;
    border-color: var(--line);
  }
  .ruler {
    position: relative;
    display: flex;
    flex: 1;
    align-items: start;
    overflow: hidden;
    cursor: ew-resize;
    touch-action: none;
    user-select: none;
  }
  .flag {
    position: absolute;
    bottom: 0;
    max-width: 160px;
    padding: 0 4px;
    border-radius: 0 3px 3px 0;
    color: var(--on-accent);
    font-size: 10px;
    font-weight: 700;
    line-height: 13px;
  }
  .flipped {
    border-radius: 3px 0 0 3px;
    translate: calc(1px - 100%);
  }
  .cursor {
    background: var(--accent);
  }
  .marker {
    background: var(--series-6);
  }
  /* Near the edges, the flag of a cursor on a marker hangs to the same side. */
  .covered {
    padding-left: 20px;
  }
  .covered.flipped {
    padding-inline: 4px 20px;
  }
  .event {
    position: absolute;
    bottom: 1px;
    width: 9px;
    height: 9px;
    margin-left: -4px;
    background: var(--muted);
    clip-path: polygon(0 0, 100% 0, 50% 100%);
    cursor: pointer;
  }
  .finding {
    background: var(--warn);
  }
</style>
