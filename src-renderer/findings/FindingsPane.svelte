<script lang="ts">
  import { bench } from '../shell/bench.svelte.ts';
  import type { SessionView } from '../shell/host.ts';
  import VerdictBadge from '../ui/VerdictBadge.svelte';
  import CauseDetail from './CauseDetail.svelte';

  const { session }: { session: SessionView } = $props();
</script>

<div class="column scroll">
  <ul class="plain" aria-label="Findings">
    {#each session.check.findings as finding, index (index)}
      {@const open = bench.selection.finding === index}
      <li>
        <button
          class="item row"
          aria-current={open}
          onclick={() => bench.showFinding(index)}
          onpointerenter={() => (bench.hovered = open ? [] : finding.segments)}
          onpointerleave={() => (bench.hovered = [])}
          onpointerdown={() => (bench.hovered = [])}
        >
          <VerdictBadge verdict={finding.severity} />
          <span class="grow">{finding.message}</span>
          <code class="muted">{finding.code}</code>
        </button>
        {#if open && finding.cause}<div class="cause"><CauseDetail cause={finding.cause} /></div>{/if}
      </li>
    {/each}
    {#each session.warnings as warning, index (index)}
      <li class="row"><VerdictBadge verdict="warning" /><span class="grow">{warning}</span></li>
    {/each}
  </ul>
  {#if session.check.findings.length === 0}<p class="empty">No findings. {session.check.summary}.</p>{/if}
</div>

<style>
  li {
    border-bottom: 1px solid var(--line);
  }
  .row,
  button.row {
    display: flex;
    align-items: baseline;
    gap: 8px;
    padding: 6px 10px;
    overflow-wrap: anywhere;
  }
  code {
    flex: none;
  }
  .cause {
    padding: 6px 10px 10px;
  }
</style>
