<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import { Zoom, type Place } from './zoom.svelte.ts';

  interface Props {
    /** What the keys zoom around and what is kept in view, in the window's pixels. */
    focus: () => DOMPoint | undefined;
    /** A drag that it does not take, by `preventDefault`, pans. */
    children: Snippet;
  }

  const KEY_STEP = 1.5;
  const WHEEL_PIXELS_TO_DOUBLE = 300;

  const { focus, children }: Props = $props();

  const zoom = new Zoom();
  let area: HTMLElement;
  let grip: Place | undefined;

  function placeOf({ x, y }: { x: number; y: number }): Place {
    const { left, top, width, height } = area.getBoundingClientRect();
    return { x: (x - left) / width, y: (y - top) / height };
  }

  function step(ratio: number): void {
    const point = focus();
    zoom.by(ratio, point ? placeOf(point) : { x: 0.5, y: 0.5 });
  }

  function wheel(event: WheelEvent): void {
    event.preventDefault();
    zoom.by(2 ** (-event.deltaY / WHEEL_PIXELS_TO_DOUBLE), placeOf(event));
  }

  function press(event: PointerEvent): void {
    if (event.defaultPrevented || event.button > 1 || (event.target as Element).closest('button')) return;
    area.setPointerCapture(event.pointerId);
    grip = placeOf(event);
  }

  function move(event: PointerEvent): void {
    if (!grip) return;
    const place = placeOf(event);
    zoom.pan(place.x - grip.x, place.y - grip.y);
    grip = place;
  }

  function key(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === '+' || event.key === '=') step(KEY_STEP);
    else if (event.key === '-') step(1 / KEY_STEP);
    else if (event.key.toUpperCase() === 'F') zoom.fit();
  }

  $effect(() => {
    const point = focus();
    if (point) untrack(() => zoom.reveal(placeOf(point)));
  });
</script>

<div
  class="area"
  role="presentation"
  bind:this={area}
  onwheel={wheel}
  onpointerdown={press}
  onpointermove={move}
  onlostpointercapture={() => (grip = undefined)}
  onkeydown={key}
>
  <div
    class="sheet"
    style:left="{zoom.corner.x * 100}%"
    style:top="{zoom.corner.y * 100}%"
    style:width="{zoom.factor * 100}%"
    style:height="{zoom.factor * 100}%"
  >
    {@render children()}
  </div>
  <div class="buttons" role="group" aria-label="Zoom">
    <button aria-label="Zoom in" title="Zoom in (+, or the wheel)" onclick={() => step(KEY_STEP)}>+</button>
    <button aria-label="Zoom out" title="Zoom out (−)" onclick={() => step(1 / KEY_STEP)}>−</button>
    <button title="Show all of the glass (F)" onclick={() => zoom.fit()}>Fit</button>
  </div>
</div>

<style>
  .area {
    position: relative;
    height: 100%;
    overflow: clip;
    touch-action: none;
  }
  .sheet,
  .buttons {
    position: absolute;
  }
  .buttons {
    right: 6px;
    bottom: 6px;
    display: grid;
    gap: 2px;
  }
  button {
    padding-inline: 5px;
  }
  /* The drawing's own ring is out of view once it is zoomed. */
  .area:has(:global(.sheet > :focus-visible))::after {
    content: '';
    position: absolute;
    inset: 0;
    border: 2px solid var(--accent);
    pointer-events: none;
  }
</style>
