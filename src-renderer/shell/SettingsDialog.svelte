<script lang="ts">
  import { Cancelled, messageOf } from '../../src-main/trace/errors.ts';
  import Dialog from '../ui/Dialog.svelte';
  import Message from '../ui/Message.svelte';
  import { bench } from './bench.svelte.ts';
  import { draft } from './draft.svelte.ts';
  import { bridge, call } from './host.ts';
  import { runDraft } from './running.ts';
  import { takeTurns } from './turns.ts';

  const { onclose }: { onclose: () => void } = $props();

  const device = bench.devices.find(({ id }) => id === draft.device);
  const specs = device?.settings ?? [];
  const defaults = (): Record<string, string> =>
    Object.fromEntries(specs.map((spec) => [spec.key, spec.default]));
  let values = $state({ ...defaults(), ...draft.settings });
  let panel = $state.raw(draft.panel);
  let error = $state('');

  /** A run waits for a panel that is still being read. */
  const turns = takeTurns();

  async function attempt(work: () => Promise<void>): Promise<void> {
    error = '';
    await turns(work).catch((cause: unknown) => (error = cause instanceof Cancelled ? '' : messageOf(cause)));
  }

  async function choosePanel(): Promise<void> {
    const path = await bridge.pickFile('Choose a panel', [{ name: 'Panels', extensions: ['json'] }]);
    if (path !== null) panel = await call('panel', { panel: path });
  }

  async function run(): Promise<void> {
    const before = { settings: draft.settings, panel: draft.panel };
    Object.assign(draft, { settings: { ...values }, panel });
    await runDraft().catch((cause: unknown) => {
      Object.assign(draft, before);
      throw cause;
    });
    onclose();
  }
</script>

<Dialog title="Settings: {device?.title}" size="large" {onclose}>
  <form
    id="settings"
    onsubmit={(event) => {
      event.preventDefault();
      void attempt(run);
    }}
  >
    {#each specs as spec (spec.key)}
      <label for="setting-{spec.key}">{spec.label}</label>
      {#if spec.type === 'choice'}
        <select id="setting-{spec.key}" bind:value={values[spec.key]}>
          {#each spec.choices as choice (choice)}<option>{choice}</option>{/each}
        </select>
      {:else}
        <input
          id="setting-{spec.key}"
          aria-invalid={error.includes(`setting ${spec.key}:`)}
          bind:value={values[spec.key]}
        />
      {/if}
      <span class="muted">
        {spec.help}{#if spec.assumed}<em>&ensp;(default assumed)</em>{/if}
      </span>
    {/each}
    {#if device?.takesPanel}
      <span>Glass</span>
      <button type="button" onclick={() => attempt(choosePanel)}>Choose a panel…</button>
      <span class="muted">{panel?.name ?? 'The built-in glass'}</span>
    {/if}
  </form>
  {#if error}<p class="error" role="alert"><Message text={error} /></p>{/if}
  {#snippet footer()}
    <button onclick={() => ([values, panel] = [defaults(), undefined])}>Defaults</button>
    <span class="grow"></span>
    <button onclick={onclose}>Cancel</button>
    <button class="primary" form="settings">Run with these</button>
  {/snippet}
</Dialog>

<style>
  form {
    display: grid;
    grid-template-columns: max-content 250px 1fr;
    align-items: baseline;
    gap: 6px 10px;
  }
  .muted {
    font-size: 12px;
  }
  p {
    margin-top: 10px;
  }
</style>
