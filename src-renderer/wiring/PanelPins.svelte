<script lang="ts">
  import type { Detection } from '../../src-main/analysis/detect/detection.ts';
  import SignalPicker from '../decoders/SignalPicker.svelte';
  import { bench } from '../shell/bench.svelte.ts';
  import { bridge, type SessionView } from '../shell/host.ts';
  import Message from '../ui/Message.svelte';
  import { changeGlass } from './changes.ts';

  const { session, proposal }: { session: SessionView; proposal: Detection | undefined } = $props();

  const panel = $derived(session.glass.from === 'detection' ? null : session.glass.panel);
  const names = $derived(
    session.signals.filter(({ kind }) => kind === 'logic' || kind === 'analog').map(({ name }) => name),
  );
  const known = $derived(new Set(names));
  const groups = $derived(
    panel
      ? ([
          ['Commons', panel.commons],
          ['Segment pins', panel.segmentPins],
        ] as const)
      : [],
  );
  const segmentsOn = $derived(Map.groupBy(bench.segments, ({ seg }) => seg));

  function channelOf(pin: string): string {
    const [channel] = bench.signalsOf({ id: pin, seg: pin });
    return known.has(channel) ? channel : '';
  }

  async function chooseBuiltIn(select: HTMLSelectElement): Promise<void> {
    const { value } = select;
    select.value = '';
    if (value !== '') await changeGlass(() => ({ panel: value }));
  }

  async function chooseFile(): Promise<void> {
    const path = await bridge.pickFile('Choose a panel', [{ name: 'Panels', extensions: ['json'] }]);
    if (path !== null) await changeGlass(() => ({ panel: path }));
  }

  function fillInOrder(): Promise<void> {
    return changeGlass(() => ({
      wiring: {},
      commons: proposal?.commons.slice(0, panel?.commons.length),
      segmentPins: proposal?.segmentPins.slice(0, panel?.segmentPins.length),
    }));
  }
</script>

<div class="bar">
  <select aria-label="Built-in panel" onchange={(event) => chooseBuiltIn(event.currentTarget)}>
    <option value="">Built-in panel…</option>
    {#each bench.devices.filter(({ hasGlass }) => hasGlass) as { id, title } (id)}<option value={id}>
        {title}
      </option>{/each}
  </select>
  <button onclick={chooseFile}>Panel file…</button>
  {#if panel}
    {#if proposal?.commons.length}
      <button
        title="Give the detected commons and segment pins to the panel's pins, each in their order"
        onclick={fillInOrder}
      >
        Fill in order
      </button>
    {/if}
    <button onclick={() => changeGlass(() => ({ panel: null }))}>Back to the grid</button>
  {/if}
</div>
{#if panel}
  {#each session.glass.findings as { message } (message)}<p class="warning">
      <Message text={message} />.
    </p>{/each}
  {#each groups.filter(([, pins]) => pins.length > 0) as [title, pins] (title)}
    <section aria-label={title}>
      <h2 class="muted">{title}: {pins.filter(channelOf).length} of {pins.length} wired</h2>
      <div class="pins">
        {#each pins as pin (pin)}
          {@const ids = segmentsOn.get(pin)?.map(({ id }) => id) ?? []}
          <div
            class="pin"
            role="presentation"
            onpointerenter={() => (bench.hovered = ids)}
            onpointerleave={() => (bench.hovered = [])}
          >
            <span class="clip" title={[pin, ...ids.slice(0, 8)].join(' ')}>{pin}</span>
            <SignalPicker
              label="Channel on {pin}"
              {names}
              value={channelOf(pin)}
              onpick={(name) => changeGlass(() => ({ wiring: { [pin]: name } }))}
            />
          </div>
        {/each}
      </div>
    </section>
  {/each}
{:else}
  <p class="empty">
    Choose the glass that these channels drive, and say which channel is on which pin. Its picture and text
    then take the place of the grid.
  </p>
{/if}

<style>
  .bar select {
    field-sizing: content;
  }
  .warning {
    margin: 0 8px 5px;
    font-size: 12px;
  }
  h2 {
    font-size: 12px;
  }
  section {
    padding: 3px 8px 6px;
  }
  .pins {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(150px, 1fr));
    gap: 3px 14px;
    margin-top: 3px;
  }
  .pin {
    display: grid;
    grid-template-columns: 52px minmax(0, 1fr);
    align-items: center;
    gap: 4px;
  }
</style>
