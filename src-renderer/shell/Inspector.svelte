<script lang="ts">
  import { savedStacks } from '../decoders/stacks.ts';
  import GlassPane from '../glass/GlassPane.svelte';
  import { topicOfPane } from '../help/topics.ts';
  import HelpLink from '../help/HelpLink.svelte';
  import { editing } from '../script/editing.svelte.ts';
  import Splitter from '../ui/Splitter.svelte';
  import Tabs from '../ui/Tabs.svelte';
  import { bench } from './bench.svelte.ts';
  import type { SessionView } from './host.ts';
  import { panesOf } from './layout.ts';
  import { preferences } from './preferences.svelte.ts';

  /** `wide` puts the glass beside the panes. */
  const { session, wide }: { session: SessionView; wide: boolean } = $props();

  /** The glass's toolbar, margins and caption. */
  const GLASS_FRAME_PIXELS = 76;
  /** Of the glass's width, what its bezel adds to the height. */
  const BEZEL_SHARE = 0.04;
  const WIDE_GLASS_PERCENT = 48;
  /** With a decoder, more would leave its table fewer than fifteen lines at 1366×768. */
  const maxGlassPercent = $derived(savedStacks(session).length > 0 ? 28 : 40);

  let width = $state(1);
  let height = $state(1);
  const { panel } = $derived(session.glass);
  const panes = $derived(panesOf(session));
  const pane = $derived(panes.find(({ id }) => id === bench.pane) ?? panes[0]);
  const glassPercent = $derived(
    preferences.glassHeightPercent ??
      Math.min(
        maxGlassPercent,
        panel
          ? (100 * (GLASS_FRAME_PIXELS + width * (panel.height / panel.width + BEZEL_SHARE))) / height
          : 0,
      ),
  );

  $effect(() => () => (editing.enabled = false));
</script>

<div class="grow column" class:wide bind:clientWidth={width} bind:clientHeight={height}>
  {#if panel}
    <section class="box" aria-label="Glass" style:flex="0 0 {wide ? WIDE_GLASS_PERCENT : glassPercent}%">
      <GlassPane {session} {panel} />
    </section>
    {#if !wide}<Splitter
        label="Height of the glass"
        orientation="horizontal"
        bind:percent={() => glassPercent, (percent) => (preferences.glassHeightPercent = percent)}
      />{/if}
  {/if}
  <section class="box grow column" aria-label="Panes">
    <Tabs
      label="Panes"
      tabs={panes.map(({ id, title, badge }) => ({ id, title, badge: badge?.(session) }))}
      current={pane.id}
      onselect={(id) => (bench.pane = id)}
    >
      <HelpLink topic={topicOfPane(pane.id)} about="this pane" />
    </Tabs>
    <div class="grow pane" role="tabpanel" aria-label={pane.title}><pane.component {session} /></div>
  </section>
</div>

<style>
  .wide {
    flex-direction: row;
    gap: 5px;
  }
  .pane {
    container-type: size;
  }
</style>
