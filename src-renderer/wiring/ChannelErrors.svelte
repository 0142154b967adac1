<script lang="ts">
  import type { CheckOptions } from '../../src-main/analysis/result.ts';
  import { formatMv } from '../../src-main/trace/units.ts';
  import type { SessionView } from '../shell/host.ts';
  import { remeasure } from '../shell/running.ts';
  import Message from '../ui/Message.svelte';

  const { session }: { session: SessionView } = $props();

  const { check, options } = $derived(session);
  const mismatch = $derived(check.findings.find(({ code }) => code === 'channel-mismatch'));
  const choose = (choice: CheckOptions): Promise<void> =>
    remeasure({ options: JSON.parse(JSON.stringify({ ...options, ...choice })) as CheckOptions });
  const describe = ({ gain, offsetMv }: { gain: number; offsetMv: number }): string =>
    `× ${gain.toFixed(3)}, ${offsetMv >= 0 ? '+' : ''}${formatMv(offsetMv)}`;
</script>

{#if mismatch || check.railCorrections}
  <section aria-label="Channel errors">
    {#if check.railCorrections}
      <p class="muted">
        The rails are matched: {check.railCorrections.map((one) => `${one.pin} ${describe(one)}`).join('; ')}.
      </p>
    {/if}
    {#if mismatch}<p class="warning"><Message text={mismatch.message} />.</p>{/if}
    {#if options.matchRails}
      <button onclick={() => choose({ matchRails: undefined })}>Use the channels as recorded</button>
    {:else}
      <button onclick={() => choose({ matchRails: true })}>Match the rails</button>
    {/if}
    {#if mismatch}<button onclick={() => choose({ probeOffsetMv: 0 })}>Vouch for the channels</button>{/if}
  </section>
{/if}

<style>
  section {
    margin: 5px 8px;
    font-size: 12px;
  }
  p {
    white-space: normal;
  }
  button {
    margin: 3px 4px 0 0;
  }
</style>
