<script lang="ts">
  import { untrack } from 'svelte';
  import type { SessionView } from '../shell/host.ts';
  import { live } from '../shell/live.svelte.ts';
  import Choice from '../ui/Choice.svelte';
  import Message from '../ui/Message.svelte';
  import ChannelErrors from './ChannelErrors.svelte';
  import CrossingGrid from './CrossingGrid.svelte';
  import PanelPins from './PanelPins.svelte';
  import Proposal from './Proposal.svelte';

  const { session }: { session: SessionView } = $props();

  const ownPanel = $derived(session.glass.from !== 'detection');
  let view = $state<'channels' | 'grid' | 'panel'>(untrack(() => (ownPanel ? 'panel' : 'channels')));
  const detection = live('proposal', () => ({ session: session.id }));
  const summary = $derived(
    ownPanel ? `Wired to ${session.glass.panel?.name}` : (detection.value?.proposal.summary ?? ''),
  );
</script>

<div class="column">
  <div class="bar">
    <Choice
      label="Wiring view"
      options={[
        ['channels', 'Channels'],
        ['grid', 'Grid'],
        ['panel', 'Panel'],
      ]}
      bind:value={view}
    />
  </div>
  <div class="grow scroll">
    {#if session.glass.panel && view !== 'grid'}<p class="summary" role="status" aria-label="Detected">
        <Message text={summary} />
      </p>{/if}
    {#if view !== 'grid'}<ChannelErrors {session} />{/if}
    {#if view === 'channels'}
      {#if detection.value !== undefined}<Proposal {session} detection={detection.value} />{/if}
    {:else if view === 'panel'}
      <PanelPins {session} proposal={detection.value?.proposal} />
    {:else if session.glass.panel && session.check.segments.length > 0 && session.check.drives.length > 0}
      <CrossingGrid {session} panel={session.glass.panel} />
    {:else if session.check.differences}
      <p class="empty">
        A math channel has no crossings. Record a common and a segment pin to see their cell.
      </p>
    {:else}
      <p class="empty">
        There are no crossings yet. Name a common under Channels, or wire a panel's pins under Panel.
      </p>
    {/if}
  </div>
</div>

<style>
  .bar {
    padding-block: 3px;
    border-bottom: 1px solid var(--line);
  }
  .summary {
    padding: 4px 8px;
    font-size: 12px;
    line-height: 1.25;
  }
</style>
