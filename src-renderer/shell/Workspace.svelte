<script lang="ts">
  import GlassPane from '../glass/GlassPane.svelte';
  import Splitter from '../ui/Splitter.svelte';
  import Tabs from '../ui/Tabs.svelte';
  import { bench } from './bench.svelte.ts';
  import { saveDocument } from './documents.ts';
  import { features, panesOf } from './features.ts';
  import type { SessionView } from './host.ts';
  import { live } from './live.svelte.ts';
  import { preferences } from './preferences.svelte.ts';

  const { session }: { session: SessionView } = $props();

  const panes = $derived(panesOf(session));
  const pane = $derived(panes.find(({ id }) => id === bench.pane) ?? panes[0]);
  const upperKey = $derived(session.glass.panel ? 'upperPercent' : 'bareUpperPercent');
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

<div class="column">
  <div class="upper" style:flex-basis="{preferences[upperKey]}%">
    {#if session.glass.panel}
      <section class="box glass" aria-label="Glass" style:flex-basis="{preferences.glassPercent}%">
        <GlassPane {session} panel={session.glass.panel} />
      </section>
      <Splitter label="Width of the glass" orientation="vertical" bind:percent={preferences.glassPercent} />
    {/if}
    <section class="box grow column" aria-label="Panes">
      <Tabs
        label="Panes"
        tabs={panes.map(({ id, title, badge }) => ({ id, title, badge: badge?.(session) }))}
        current={pane.id}
        onselect={(id) => (bench.pane = id)}
      />
      <div class="grow" role="tabpanel" aria-label={pane.title}><pane.component {session} /></div>
    </section>
  </div>
  <Splitter
    label="Height of the timing diagram"
    orientation="horizontal"
    bind:percent={preferences[upperKey]}
  />
  <section class="box grow" aria-label="Timing">
    {#if features.timing}<features.timing {session} />{/if}
  </section>
</div>

<style>
  .upper {
    display: flex;
    flex: none;
    min-height: 0;
  }
  .box {
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: 5px;
    background: var(--surface);
  }
  .glass {
    flex: none;
  }
</style>
