<script lang="ts">
  import { onDestroy } from 'svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import { MAX_FRAMES, type TriggerMatch } from '../../src-main/formats/sigrok/live-options.ts';
  import type { Abilities, Instrument } from '../../src-main/formats/sigrok/instruments.ts';
  import { Cancelled, messageOf } from '../../src-main/trace/errors.ts';
  import { formatQuantity, parseQuantity } from '../../src-main/trace/units.ts';
  import type { CallOptions } from '../../src-main/workbench/api.ts';
  import { call } from '../shell/host.ts';
  import { live } from '../shell/live.svelte.ts';
  import { openSession } from '../shell/opening.ts';
  import Dialog from '../ui/Dialog.svelte';
  import Message from '../ui/Message.svelte';
  import { showWarnings } from './files.ts';
  import SignalChoice from './SignalChoice.svelte';

  const MATCHES: Record<TriggerMatch, string> = {
    0: 'low',
    1: 'high',
    r: 'rising edge',
    f: 'falling edge',
    e: 'either edge',
    o: 'over',
    u: 'under',
  };
  /** Enough for LCD drive and the buses of its controllers, and little enough for any analyzer to stream. */
  const FIRST_RATE = 1e6;

  const { onclose }: { onclose: () => void } = $props();

  const advice = live('sigrokAdvice', () => ({}));
  const leftOut = new SvelteSet<string>();
  let driver = $state('');
  let instruments = $state.raw<Instrument[]>();
  let chosen = $state.raw<Instrument & Abilities>();
  let sampleRate = $state<number>();
  let frames = $state(1);
  let length = $state('1 s');
  let trigger = $state({ channel: '', match: 'r' as TriggerMatch });
  let work = $state<{ stage: string; fraction: number; controller: AbortController }>();
  let error = $state('');
  let badLength = $state(false);

  const channels = $derived(chosen?.channels.filter((name) => !leftOut.has(name)) ?? []);

  onDestroy(() => work?.controller.abort());

  async function attempt(stage: string, run: (options: CallOptions) => Promise<void>): Promise<void> {
    if (work) return;
    const controller = new AbortController();
    [work, error] = [{ stage, fraction: 0, controller }, ''];
    try {
      await run({
        signal: controller.signal,
        onProgress: (fraction, name = stage) => work && Object.assign(work, { fraction, stage: name }),
      });
    } catch (cause) {
      if (!(cause instanceof Cancelled)) error = messageOf(cause);
    } finally {
      work = undefined;
    }
  }

  async function choose(instrument: Instrument, options: CallOptions): Promise<void> {
    chosen = undefined;
    chosen = { ...instrument, ...(await call('describeInstrument', { driver: instrument.driver }, options)) };
    leftOut.clear();
    sampleRate = chosen.sampleRates.find((rate) => rate >= FIRST_RATE) ?? chosen.sampleRates.at(-1);
    trigger = { channel: '', match: chosen.triggers.includes('r') ? 'r' : chosen.triggers[0] };
  }

  async function scan(options: CallOptions): Promise<void> {
    [instruments, chosen] = [undefined, undefined];
    instruments = await call('scanInstruments', { driver: driver.trim() || undefined }, options);
    const first = instruments.find((one) => one.driver !== 'demo') ?? instruments.at(0);
    if (first) await choose(first, options);
  }

  async function record(options: CallOptions): Promise<void> {
    if (!chosen) return;
    badLength = true;
    const amount = chosen.sendsFrames
      ? { frames }
      : { sampleRate, seconds: parseQuantity(length, 's', 'Length') };
    badLength = false;
    const triggers = channels.includes(trigger.channel) ? [trigger] : [];
    const { id, warnings } = await call(
      'record',
      { driver: chosen.driver, channels, ...amount, trigger: triggers },
      options,
    );
    if (id !== null) await openSession(id);
    onclose();
    showWarnings('Recording', warnings);
  }

  const submitting = (stage: string, run: typeof scan) => (event: SubmitEvent) => {
    event.preventDefault();
    void attempt(stage, run);
  };
</script>

<Dialog title="Record from an instrument" {onclose}>
  {#if advice.value}
    <p class="warning" role="alert">{advice.value}</p>
  {:else}
    <form class="fields" onsubmit={submitting('Scanning', scan)}>
      <label for="live-driver">Driver</label>
      <div class="pair">
        <input
          id="live-driver"
          class="grow"
          placeholder="Any on USB, or such as rigol-ds:conn=tcp-raw/HOST/5555"
          bind:value={driver}
        />
        <button>Scan</button>
      </div>
    </form>
    {#if instruments?.length === 0}
      <p class="warning" role="status">
        No instrument was found. Check the cable and that no other program holds it; the driver "demo" makes
        test signals.
      </p>
    {/if}
    {#if instruments && instruments.length > 0}
      <form id="record" onsubmit={submitting('Recording', record)}>
        <div class="fields">
          <label for="live-device">Device</label>
          <select
            id="live-device"
            disabled={work !== undefined}
            bind:value={
              () => instruments?.find((one) => one.driver === chosen?.driver),
              (one) => one && attempt('Asking sigrok-cli', (options) => choose(one, options))
            }
          >
            {#each instruments as one, index (index)}<option value={one}>
                {one.title} ({one.driver})
              </option>{/each}
          </select>
          {#if chosen}
            {#if chosen.sampleRates.length > 0 && !chosen.sendsFrames}
              <label for="live-rate">Sample rate</label>
              <select id="live-rate" bind:value={sampleRate}>
                {#each chosen.sampleRates as rate, index (index)}<option value={rate}>
                    {formatQuantity(rate, 'Hz')}
                  </option>{/each}
              </select>
            {/if}
            {#if chosen.sendsFrames}
              <label for="live-frames">Frames</label>
              <input id="live-frames" type="number" required min="1" max={MAX_FRAMES} bind:value={frames} />
              <span></span>
              <p class="muted">
                Set the time base, the ranges and the trigger on the scope. Use DC coupling, and show at least
                four periods of the drive.
              </p>
            {:else}
              <label for="live-length">Length</label>
              <input id="live-length" aria-invalid={badLength} bind:value={length} />
            {/if}
            {#if chosen.triggers.length > 0}
              <label for="live-trigger">Trigger</label>
              <div class="pair">
                <select
                  id="live-trigger"
                  class="grow"
                  bind:value={
                    () => (channels.includes(trigger.channel) ? trigger.channel : ''),
                    (name) => (trigger.channel = name)
                  }
                >
                  <option value="">none: start at once</option>
                  {#each channels as name (name)}<option>{name}</option>{/each}
                </select>
                <select
                  aria-label="Trigger condition"
                  class="grow"
                  disabled={!channels.includes(trigger.channel)}
                  bind:value={trigger.match}
                >
                  {#each chosen.triggers as match (match)}<option value={match}>
                      {MATCHES[match]}
                    </option>{/each}
                </select>
              </div>
            {/if}
          {/if}
        </div>
        {#if chosen}<SignalChoice title="Channels" names={chosen.channels} {leftOut} />{/if}
      </form>
    {/if}
    {#if error}<p class="error" role="alert"><Message text={error} /></p>{/if}
  {/if}
  {#snippet footer()}
    {#if work}
      <span class="clip" role="status">{work.stage}…</span>
      <progress class="grow" aria-label={work.stage} value={work.fraction}></progress>
    {/if}
    <button onclick={() => (work ? work.controller.abort() : onclose())}>{work ? 'Cancel' : 'Close'}</button>
    <button class="primary" form="record" disabled={work !== undefined || channels.length === 0}>
      Record
    </button>
  {/snippet}
</Dialog>

<style>
  .fields {
    grid-template-columns: 80px minmax(0, 1fr);
    margin-bottom: 6px;
  }
  .pair {
    display: flex;
    gap: 8px;
  }
  .error {
    margin-top: 8px;
  }
  progress {
    accent-color: var(--accent);
  }
</style>
