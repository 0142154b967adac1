<script lang="ts">
  import { clamp } from '../../src-main/trace/numbers.ts';
  import Splitter from '../ui/Splitter.svelte';
  import { bench } from './bench.svelte.ts';
  import { saveDocument } from './documents.ts';
  import { features } from './features.ts';
  import type { SessionView } from './host.ts';
  import Inspector from './Inspector.svelte';
  import { live } from './live.svelte.ts';
  import { preferences } from './preferences.svelte.ts';

  const { session }: { session: SessionView } = $props();

  /** The inspector takes this part of the width, within limits in pixels, until the user drags it. */
  const INSPECTOR = { share: 0.37, min: 400, max: 660 };
  /** In less width, as beside the manual in a small window, the inspector goes below the diagram. */
  const MIN_WIDTH_SIDE_BY_SIDE = 780;
  let width = $state(0);
  let stackedPercent = $state(52);
  const stacked = $derived(width > 0 && width < MIN_WIDTH_SIDE_BY_SIDE);
  const timingPercent = $derived(
    preferences.timingPercent ??
      100 -
        (100 * clamp(INSPECTOR.share * width, INSPECTOR.min, INSPECTOR.max)) /
          Math.max(width, 2.3 * INSPECTOR.min),
  );
  const picture = live('picture', () =>
    session.glass.panel ? { session: session.id, tick: bench.cursor } : undefined,
  );

  $effect(() => {
    // Just after the glass is changed, the picture is still that of the one before.
    bench.picture = picture.value?.contrast.length === bench.segments.length ? picture.value : undefined;
  });

  $effect(() => {
    const { cursor, secondCursor, selection } = bench;
    saveDocument(session, 'window', { cursor, secondCursor, selection, pane: bench.pane });
  });
</script>

<div class="workspace" class:stacked bind:clientWidth={width}>
  <section class="box" aria-label="Timing" style:flex="0 0 {stacked ? stackedPercent : timingPercent}%">
    {#if features.timing && width > 0}<features.timing {session} />{/if}
  </section>
  {#if stacked}<Splitter
      label="Height of the timing diagram"
      orientation="horizontal"
      bind:percent={stackedPercent}
    />{:else}
    <Splitter
      label="Width of the timing diagram"
      orientation="vertical"
      bind:percent={() => timingPercent, (percent) => (preferences.timingPercent = percent)}
    />{/if}
  <Inspector {session} wide={stacked} />
</div>

<style>
  .workspace {
    display: flex;
    height: 100%;
  }
  .stacked {
    flex-direction: column;
  }
</style>
