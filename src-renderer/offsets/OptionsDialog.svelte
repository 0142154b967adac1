<script lang="ts">
  import { Cancelled, messageOf } from '../../src-main/trace/errors.ts';
  import { formatQuantity, parseQuantity } from '../../src-main/trace/units.ts';
  import { thresholdPair } from '../../src-main/workbench/option-values.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import { remeasure } from '../shell/running.ts';
  import Dialog from '../ui/Dialog.svelte';
  import Message from '../ui/Message.svelte';

  const { onclose }: { onclose: () => void } = $props();

  const FIELDS = [
    { key: 'limitMv', label: 'DC limit', unit: 'V', scale: 1000, hint: '60 mV' },
    { key: 'windowSeconds', label: 'Window', unit: 's', scale: 1, hint: '1 s, rounded to whole periods' },
    { key: 'from', label: 'From', unit: 's', scale: 1, hint: 'the start' },
    { key: 'to', label: 'To', unit: 's', scale: 1, hint: 'the end' },
    {
      key: 'probeOffsetMv',
      label: 'Probe offset',
      unit: 'V',
      scale: 1000,
      hint: "how far the instrument's channels may disagree",
    },
    { key: 'logicHighV', label: 'Logic 1', unit: 'V', scale: 1, hint: 'its voltage, for logic channels' },
  ] as const;

  const typed = $state(
    Object.fromEntries(
      FIELDS.map(({ key, unit, scale }) => {
        const value = bench.session?.options[key];
        return [key, value === undefined ? '' : formatQuantity(value / scale, unit, 12)];
      }),
    ),
  );
  const given = bench.session?.options.thresholds;
  let thresholds = $state(
    given ? [given.clearV, given.fullV].map((volts) => formatQuantity(volts, 'V', 12)).join(', ') : '',
  );
  let matchRails = $state(bench.session?.options.matchRails ?? false);
  let error = $state('');

  function useCursors(): void {
    const { range } = bench;
    if (range)
      [typed.from, typed.to] = [range.fromTick, range.toTick].map((tick) =>
        formatQuantity(bench.seconds(tick), 's', 12),
      );
  }

  async function apply(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    try {
      const entries = FIELDS.filter(({ key }) => typed[key].trim() !== '').map(
        ({ key, label, unit, scale }) => {
          const value = Number((parseQuantity(typed[key], unit, label) * scale).toPrecision(12));
          const mustBePositive = key !== 'from' && key !== 'to' && (value < 0 || key !== 'probeOffsetMv');
          if (mustBePositive && value <= 0) throw new Error(`${label}: ${typed[key]} is not above zero`);
          return [key, value];
        },
      );
      const options = {
        ...Object.fromEntries(entries),
        thresholds: thresholds.trim() === '' ? undefined : thresholdPair('Thresholds')(thresholds),
        matchRails: matchRails || undefined,
      };
      await remeasure({ options });
      onclose();
    } catch (cause) {
      if (!(cause instanceof Cancelled)) error = messageOf(cause);
    }
  }
</script>

<Dialog title="Limit and range" {onclose}>
  <form id="check-options" class="fields" onsubmit={apply}>
    {#each FIELDS as { key, label, hint } (key)}
      <label for="option-{key}">{label}</label>
      <input
        id="option-{key}"
        placeholder={hint}
        aria-invalid={error.startsWith(`${label}:`)}
        bind:value={typed[key]}
      />
    {/each}
    <label for="option-thresholds">Thresholds</label>
    <input
      id="option-thresholds"
      placeholder="clear and dark RMS, like 1.1 V, 1.7 V"
      aria-invalid={error.startsWith('Thresholds:')}
      bind:value={thresholds}
    />
    {#if bench.session?.origin.kind === 'capture'}
      <span></span>
      <label>
        <input type="checkbox" bind:checked={matchRails} /> Match rails: correct each channel's gain and offset
      </label>
    {/if}
  </form>
  {#if error}<p class="error" role="alert"><Message text={error} /></p>{/if}
  {#snippet footer()}
    <button disabled={!bench.range} onclick={useCursors}>Between the cursors</button>
    <span class="grow"></span>
    <button onclick={onclose}>Cancel</button>
    <button class="primary" form="check-options">Measure</button>
  {/snippet}
</Dialog>

<style>
  p {
    margin-top: 10px;
  }
</style>
