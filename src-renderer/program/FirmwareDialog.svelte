<script lang="ts">
  import { Cancelled, messageOf } from '../../src-main/trace/errors.ts';
  import type { ResultOf } from '../../src-main/workbench/api.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import Dialog from '../ui/Dialog.svelte';
  import Message from '../ui/Message.svelte';

  interface Props {
    name: string;
    fits: ResultOf<'identifyFirmware'>;
    onrun: (device: string, settings: Record<string, string>) => Promise<void>;
    onclose: () => void;
  }

  const { name, fits, onrun, onclose }: Props = $props();

  const deviceOf = (id: string): (typeof bench.devices)[number] | undefined =>
    bench.devices.find((one) => one.id === id);

  let chosen = $state(0);
  let values = $state<Record<string, string>>({});
  let error = $state('');
  let running = $state(false);
  const fit = $derived(fits[chosen]);
  const specs = $derived(
    deviceOf(fit.device)?.settings.filter(({ key }) => fit.unstated.includes(key)) ?? [],
  );

  async function run(): Promise<void> {
    [error, running] = ['', true];
    const answers = specs.map((spec) => [spec.key, values[spec.key] || spec.default]);
    try {
      await onrun(fit.device, { ...fit.stated, ...Object.fromEntries(answers) });
      onclose();
    } catch (cause) {
      error = cause instanceof Cancelled ? '' : messageOf(cause);
    }
    running = false;
  }
</script>

<Dialog title="What does {name} run on?" {onclose}>
  <form
    id="firmware"
    onsubmit={(event) => {
      event.preventDefault();
      void run();
    }}
  >
    {#if fits.length > 1}
      <label for="firmware-device">Board</label>
      <select id="firmware-device" bind:value={chosen}>
        {#each fits as { device }, index (device)}<option value={index}>
            {deviceOf(device)?.title}
          </option>{/each}
      </select>
      <span class="muted">{deviceOf(fit.device)?.summary}</span>
    {/if}
    {#each specs as spec (spec.key)}
      <label for="firmware-{spec.key}">{spec.label}</label>
      {#if spec.type === 'choice'}
        <select
          id="firmware-{spec.key}"
          required
          onchange={(event) => (values[spec.key] = event.currentTarget.value)}
        >
          <option value="" selected={!values[spec.key]}>Choose…</option>
          {#each spec.choices.filter((choice) => choice !== spec.default) as choice (choice)}
            <option selected={choice === values[spec.key]}>{choice}</option>
          {/each}
        </select>
      {:else}
        <input id="firmware-{spec.key}" placeholder={spec.default} bind:value={values[spec.key]} />
      {/if}
      <span class="muted">{spec.help}</span>
    {/each}
  </form>
  {#if error}<p class="error" role="alert"><Message text={error} /></p>{/if}
  {#snippet footer()}
    <button onclick={onclose}>Cancel</button>
    <button class="primary" form="firmware" disabled={running}>Run</button>
  {/snippet}
</Dialog>

<style>
  form {
    display: grid;
    grid-template-columns: max-content 1fr;
    align-items: baseline;
    gap: 4px 12px;
  }
  .muted {
    grid-column: 2;
    margin-bottom: 8px;
    font-size: 12px;
  }
</style>
