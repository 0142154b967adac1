<script lang="ts">
  import { headlineOf, partsOf } from '../../src-main/analysis/verdict/parts.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import type { SessionView } from '../shell/host.ts';
  import Message from '../ui/Message.svelte';
  import VerdictBadge from '../ui/VerdictBadge.svelte';
  import { runUntilCovered } from './actions.ts';
  import PartVerdict from './PartVerdict.svelte';

  const { session }: { session: SessionView } = $props();

  const { check } = $derived(session);
  const headline = $derived(headlineOf(check));
  const measured = $derived(check.drives.length > 0);
  const noGlass = $derived(!session.glass.panel && check.findings[0]?.code === 'no-glass');

  function show(summary: string): void {
    bench.pane = 'findings';
    bench.showFinding(
      check.findings.findIndex(({ message }) => message.startsWith(summary) || summary.startsWith(message)),
    );
  }
</script>

<div role="status" aria-label="Verdict">
  <button class="item lead" title={headline.summary} onclick={() => show(headline.summary)}>
    <VerdictBadge verdict={noGlass ? 'no-glass' : headline.verdict} large />
    <span class="summary" class:muted={noGlass}>
      <Message text={headline.summary} />
      {#if measured && headline.verdict === check.verdict && check.verdict !== 'inconclusive'}
        <span class="muted limit">(limit ±{check.limitMv} mV)</span>
      {/if}
    </span>
  </button>
  {#if measured}<div>
      {#each partsOf(check) as part (part.title)}
        <button class="quiet" title={part.summary} onclick={() => show(part.summary)}>
          <PartVerdict {part} />
        </button>
      {/each}
      {#if check.coverage.unread}<button onclick={() => runUntilCovered(session)}>
          Run until covered
        </button>{/if}
    </div>
  {/if}
</div>

<style>
  div {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 2px;
  }
  button {
    flex: none;
    white-space: nowrap;
  }
  button.quiet {
    padding-inline: 6px;
  }
  button.lead {
    display: flex;
    flex: 1 1 400px;
    align-items: center;
    gap: 10px;
    min-width: 0;
    min-height: 36px;
    padding: 2px 6px 2px 2px;
    font-weight: 600;
  }
  /* The Findings pane has the whole of a summary that is longer still. */
  .summary {
    display: -webkit-box;
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 3;
    line-clamp: 3;
    line-height: 16px;
    white-space: normal;
  }
  .limit {
    white-space: nowrap;
    font-weight: 400;
  }
</style>
