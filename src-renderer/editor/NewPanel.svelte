<script lang="ts">
  import { emptyPanel, templatePanel, type Template } from '../../src-main/panel/editing/templates.ts';
  import { allSegments } from '../../src-main/panel/shapes.ts';
  import { plural } from '../../src-main/trace/units.ts';
  import Glass from '../glass/Glass.svelte';
  import { bench } from '../shell/bench.svelte.ts';
  import { dialogs } from '../shell/dialogs.svelte.ts';
  import { call } from '../shell/host.ts';
  import { importDrawing, openFile, replacePanel } from './actions.ts';
  import PinTableDialog from './PinTableDialog.svelte';
  import TemplateFields from './TemplateFields.svelte';

  const { ondone }: { ondone: () => void } = $props();

  let template = $state<Template>({ digits: 4, type: 'seven', commons: 4, points: true, colons: false });
  const panel = $derived(templatePanel(template));

  async function start(work: Promise<boolean>): Promise<void> {
    if (await work) ondone();
  }

  const fromDevice = async (id: string): Promise<boolean> => replacePanel(await call('panel', { panel: id }));

  function fromPinTable(): void {
    dialogs.open(PinTableDialog, {
      base: emptyPanel('Untitled panel'),
      onapply: (made) => start(replacePanel(made, true)),
    });
  }
</script>

<div class="start">
  <h3>From a template</h3>
  <div class="bar">
    <TemplateFields bind:template />
    <select aria-label="Wiring" bind:value={template.commons}>
      {#each [1, 2, 3, 4] as count (count)}<option value={count}>
          Wired on {plural(count, 'common')}
        </option>{/each}
      <option value={0}>Not wired</option>
    </select>
  </div>
  <div class="preview"><Glass {panel} contrast={allSegments(panel).map(() => 1)} /></div>
  <div class="bar">
    <button class="primary" onclick={() => start(replacePanel(panel))}>Use the template</button>
    <span class="muted">Its wiring and thresholds are placeholders, until you give those of your glass.</span>
  </div>
  <h3>From a file or a datasheet</h3>
  <div class="bar">
    <button onclick={() => start(openFile())}>Panel file…</button>
    <button onclick={fromPinTable}>Pin table…</button>
    <button onclick={() => start(importDrawing('a new panel'))}>SVG drawing…</button>
  </div>
  <h3>From a built-in panel</h3>
  <div class="bar">
    {#each bench.devices.filter(({ hasGlass }) => hasGlass) as { id, title } (id)}<button
        onclick={() => start(fromDevice(id))}
      >
        {title}
      </button>{/each}
  </div>
</div>

<style>
  .start {
    max-width: 760px;
    margin: auto;
    padding: 8px 20px;
  }
  h3 {
    margin-top: 18px;
  }
  .bar {
    padding-inline: 0;
  }
  .preview {
    height: 190px;
    margin: 8px 0;
  }
</style>
