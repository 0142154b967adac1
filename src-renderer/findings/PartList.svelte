<script lang="ts">
  import { partsOf } from '../../src-main/analysis/verdict/parts.ts';
  import HelpLink from '../help/HelpLink.svelte';
  import { runCommand } from '../shell/features.ts';
  import type { SessionView } from '../shell/host.ts';
  import Message from '../ui/Message.svelte';
  import PartVerdict from './PartVerdict.svelte';

  const { session }: { session: SessionView } = $props();

  const isListed = (summary: string): boolean =>
    session.check.findings.some(({ message }) => message.startsWith(summary));
</script>

<section aria-label="What was checked">
  <h3>What was checked <HelpLink topic="verdict" about="the verdict" /></h3>
  <dl>
    {#each partsOf(session.check) as part (part.title)}
      <dt><PartVerdict {part} /></dt>
      <dd class="muted">
        <Message text={isListed(part.summary) ? 'See the finding above' : part.summary} />.
      </dd>
    {/each}
  </dl>
  <button onclick={() => runCommand('check-options')}>Set limit or thresholds…</button>
</section>

<style>
  section {
    padding: 10px;
  }
  dl {
    margin: 0 0 8px;
  }
  dt {
    margin-top: 6px;
  }
  dd {
    overflow-wrap: anywhere;
  }
</style>
