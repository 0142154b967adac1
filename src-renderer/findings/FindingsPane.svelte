<script lang="ts">
  import { shownSeverity } from '../../src-main/analysis/verdict/parts.ts';
  import HelpLink from '../help/HelpLink.svelte';
  import { bench } from '../shell/bench.svelte.ts';
  import type { SessionView } from '../shell/host.ts';
  import Message from '../ui/Message.svelte';
  import VerdictBadge from '../ui/VerdictBadge.svelte';
  import { tryFix } from './actions.ts';
  import CauseDetail from './CauseDetail.svelte';
  import PartList from './PartList.svelte';

  const { session }: { session: SessionView } = $props();
</script>

<div class="column scroll">
  <ul class="plain" aria-label="Findings">
    {#each session.check.findings as finding, index (index)}
      {@const open = bench.selection.finding === index}
      {@const fix = finding.fix}
      <li>
        <div class="line">
          <button
            class="item row"
            aria-current={open}
            onclick={() => bench.showFinding(index)}
            onpointerenter={() => (bench.hovered = open ? [] : finding.segments)}
            onpointerleave={() => (bench.hovered = [])}
            onpointerdown={() => (bench.hovered = [])}
          >
            <VerdictBadge verdict={shownSeverity(finding, session.check)} />
            <Message text={finding.message} /> <code class="muted">{finding.code}</code>
          </button><HelpLink topic={finding.code} />
        </div>
        {#if fix && (open || index === session.check.findings.findIndex((one) => one.fix?.summary === fix.summary))}
          <div class="fix">
            <p><Message text={fix.summary} />.</p>
            <button
              class="primary"
              title="Runs a patched copy and compares it with this run. Your file is not changed"
              onclick={() => tryFix(session, fix)}
            >
              Try this fix
            </button>
          </div>
        {/if}
        {#if open && finding.cause}<div class="cause"><CauseDetail cause={finding.cause} /></div>{/if}
      </li>
    {/each}
    {#each session.warnings as warning, index (index)}
      <li class="row"><VerdictBadge verdict="warning" /> <Message text={warning} /></li>
    {/each}
  </ul>
  {#if session.check.findings.length === 0}<p class="row muted">No findings.</p>{/if}
  {#if session.check.drives.length > 0}<PartList {session} />{/if}
</div>

<style>
  li {
    border-bottom: 1px solid var(--line);
  }
  .row,
  button.row {
    padding: 6px 10px;
    overflow-wrap: anywhere;
  }
  .line {
    display: flex;
    align-items: baseline;
    padding-right: 4px;
  }
  code {
    white-space: nowrap;
  }
  .fix {
    margin: 0 10px 8px;
    padding: 8px 10px;
    border-left: 3px solid var(--accent);
    background: var(--raised);
  }
  .fix p {
    margin-bottom: 6px;
  }
  .cause {
    padding: 6px 10px 10px;
  }
</style>
