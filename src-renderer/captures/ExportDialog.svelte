<script lang="ts">
  import { SvelteSet } from 'svelte/reactivity';
  import { Cancelled, InputError, messageOf } from '../../src-main/trace/errors.ts';
  import { formatQuantity } from '../../src-main/trace/units.ts';
  import { runJob } from '../shell/activity.svelte.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import type { SessionView } from '../shell/host.ts';
  import { live } from '../shell/live.svelte.ts';
  import { baseName, saveAs } from '../shell/opening.ts';
  import Choice from '../ui/Choice.svelte';
  import Dialog from '../ui/Dialog.svelte';
  import Message from '../ui/Message.svelte';
  import { showWarnings } from './files.ts';
  import { readRate } from './rates.ts';
  import SignalChoice from './SignalChoice.svelte';

  const { session, onclose }: { session: SessionView; onclose: () => void } = $props();

  const { range } = bench;
  const leftOut = new SvelteSet<string>();
  let formatId = $state<string>();
  let whole = $state(range === undefined);
  let onlyLogic = $state(false);
  let rateText = $state('');
  let error = $state('');
  let busy = $state(false);

  const known = live('captureFormats', () => ({}));
  const formats = $derived(known.value?.filter(({ exports }) => exports) ?? []);
  const format = $derived(formats.find(({ id }) => id === formatId) ?? formats.at(0));
  const sampled = $derived(format?.exports?.samples ?? false);
  const names = $derived(session.signals.map(({ name }) => name));
  const offersLogic = $derived(
    !sampled &&
      session.signals.some(({ kind }) => kind !== 'logic') &&
      session.signals.some(({ kind }) => kind !== 'analog'),
  );
  const span = (fromTick: number, toTick: number): string =>
    [fromTick, toTick].map((tick) => formatQuantity(bench.seconds(tick), 's', 6)).join(' to ');

  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (!format) return;
    [busy, error] = [true, ''];
    try {
      const rate = readRate(sampled ? rateText : '', 'Sample rate');
      if (rate.error) throw new InputError(rate.error);
      const args = {
        input: { session: session.id },
        ...(range && !whole && { from: bench.seconds(range.fromTick), to: bench.seconds(range.toTick) }),
        signals: leftOut.size > 0 ? names.filter((name) => !leftOut.has(name)) : undefined,
        sampleRate: rate.hertz,
        onlyLogic: offersLogic && onlyLogic,
      };
      const saved = await saveAs(
        session.name,
        { name: format.title, extensions: format.extensions.slice(0, 1) },
        async (output) =>
          showWarnings(
            baseName(output),
            (await runJob('Exporting', 'exportCapture', { ...args, output })).warnings,
          ),
      );
      if (saved) onclose();
    } catch (cause) {
      if (!(cause instanceof Cancelled)) error = messageOf(cause);
    } finally {
      busy = false;
    }
  }
</script>

<Dialog title="Export waveforms" {onclose}>
  <form id="export" onsubmit={submit}>
    <div class="fields">
      <span>Format</span>
      <div>
        <Choice
          label="Format"
          options={formats.map(({ id, title }) => [id, title] as const)}
          bind:value={() => format?.id ?? '', (id) => (formatId = id)}
        />
        <p class="muted">{format?.exports?.about}</p>
        {#if offersLogic}
          <label>
            <input type="checkbox" bind:checked={onlyLogic} />
            Only the logic, with buses as bits
          </label>
        {/if}
      </div>
      <span>Range</span>
      <div role="radiogroup" aria-label="Range">
        <label>
          <input type="radio" name="range" value={true} bind:group={whole} />
          The whole trace <span class="muted">{span(session.startTick, session.endTick)}</span>
        </label>
        <label>
          <input type="radio" name="range" value={false} bind:group={whole} disabled={!range} />
          Between the cursors
          <span class="muted">
            {range ? span(range.fromTick, range.toTick) : 'Alt+click sets the second cursor'}
          </span>
        </label>
      </div>
      {#if sampled}<label for="export-rate">Sample rate</label>
        <input
          id="export-rate"
          placeholder="Keep every edge, or a rate such as 100 kHz"
          bind:value={rateText}
        />{/if}
    </div>
    <SignalChoice title="Signals" {names} {leftOut} />
    {#if error}<p class="error" role="alert"><Message text={error} /></p>{/if}
  </form>
  {#snippet footer()}
    <button onclick={onclose}>Cancel</button>
    <button class="primary" form="export" disabled={busy || leftOut.size === names.length}>Export…</button>
  {/snippet}
</Dialog>

<style>
  .fields {
    margin-bottom: 8px;
  }
  [role='radiogroup'] label {
    display: flex;
    align-items: baseline;
    gap: 6px;
  }
  [type='radio'] {
    align-self: center;
    margin: 0;
  }
  p {
    margin-top: 4px;
  }
  p.muted {
    font-size: 12px;
  }
</style>
