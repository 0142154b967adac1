<script lang="ts">
  import { FIRMWARE_EXTENSIONS } from '../../src-main/formats/firmware/list.ts';
  import { formatQuantity } from '../../src-main/trace/units.ts';
  import { bench } from './bench.svelte.ts';
  import { draft } from './draft.svelte.ts';
  import { runCommand } from './features.ts';
  import { bridge } from './host.ts';
  import { baseName } from './opening.ts';

  const device = $derived(bench.devices.find(({ id }) => id === draft.device));
  const noun = $derived(device?.input === 'firmware' ? 'Firmware' : 'Script');
  const sourceName = $derived.by(() => {
    const { from } = draft;
    if (!from) return device?.examples[0]?.file;
    return 'path' in from ? baseName(from.path) : 'source' in from ? from.source.name : from.example;
  });

  async function chooseSource(): Promise<void> {
    const extensions = device?.input === 'firmware' ? FIRMWARE_EXTENSIONS : ['txt', 'script'];
    const path = await bridge.pickFile(`Choose the ${noun.toLowerCase()}`, [{ name: noun, extensions }]);
    if (path !== null) draft.from = { path };
  }
</script>

<form
  aria-label="Run controls"
  onsubmit={(event) => {
    event.preventDefault();
    runCommand('run');
  }}
>
  <select
    aria-label="Device"
    title={device?.title}
    value={draft.device}
    onchange={(event) => draft.reset(event.currentTarget.value)}
  >
    {#each bench.devices as { id, title } (id)}<option value={id}>{title}</option>{/each}
  </select>
  <button
    type="button"
    class="clip source"
    aria-label="{noun}: {sourceName}"
    title={draft.from && 'path' in draft.from
      ? `${draft.from.path} (runs again when it changes)`
      : `Choose a ${noun.toLowerCase()} file`}
    onclick={chooseSource}
  >
    {sourceName}
  </button>
  <input
    aria-label="Duration"
    title="Simulated time, such as 9s or 250ms"
    placeholder={bench.session && bench.device === device
      ? formatQuantity(bench.seconds(bench.session.endTick), 's', 3)
      : 'duration'}
    bind:value={draft.duration}
  />
  <button type="button" onclick={() => runCommand('settings')}>Settings…</button>
  <button class="primary">Run</button>
</form>

<style>
  form {
    display: flex;
    gap: 5px;
    min-width: 0;
  }
  select {
    flex: none;
    field-sizing: content;
  }
  .source {
    max-width: 170px;
  }
  input {
    flex: none;
    width: 76px;
  }
</style>
