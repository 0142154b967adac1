<script lang="ts">
  import { panelText } from '../../src-main/panel/editing/panel-text.ts';
  import type { Panel } from '../../src-main/panel/panel.ts';
  import CodeDialog from '../editor/CodeDialog.svelte';
  import { editor } from '../editor/editor.svelte.ts';
  import { openEditor } from '../editor/opening.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import { dialogs } from '../shell/dialogs.svelte.ts';
  import { call } from '../shell/host.ts';
  import { saveContent } from '../shell/opening.ts';
  import { remeasure } from '../shell/running.ts';
  import { work } from './work.svelte.ts';

  interface Props {
    solved: Panel;
    /** Nothing is left to find. */
    whole: boolean;
    disabled: boolean;
    fromCapture: boolean;
    onclose: () => void;
  }

  const { solved, whole, disabled, fromCapture, onclose }: Props = $props();

  const isEditors = $derived(work.glass === 'editor');
  const panel = $derived({ ...solved, name: (isEditors ? '' : work.name.trim()) || solved.name });

  async function save(): Promise<void> {
    const text = panelText(await call('panel', { panel }));
    await saveContent(panel.name, { name: 'Panel', extensions: ['json'] }, text);
  }

  async function use(): Promise<void> {
    await remeasure({ glass: { panel } });
    bench.pane = 'readings';
    onclose();
  }

  async function edit(): Promise<void> {
    // The map of the editor's own panel is an edit like any other, and can be undone.
    if (isEditors) editor.change(() => panel);
    if (await openEditor(isEditors ? undefined : panel, true)) onclose();
  }
</script>

<div class="bar" role="group" aria-label="The panel">
  {#if !isEditors}
    <label class="name">
      Name <input class="grow" maxlength="200" placeholder={solved.name} bind:value={work.name} />
    </label>
  {/if}
  <button class:primary={whole && !fromCapture} {disabled} onclick={save}>Save…</button>
  <button {disabled} onclick={() => dialogs.open(CodeDialog, { panel })}>Export code…</button>
  <button {disabled} onclick={edit}>Open in the editor</button>
  {#if fromCapture}<button class:primary={whole} {disabled} onclick={use}>Use on the capture</button>{/if}
</div>

<style>
  .bar {
    column-gap: 4px;
    border-top: 1px solid var(--line);
  }
  button {
    padding-inline: 6px;
  }
  .name {
    display: flex;
    flex: 1 1 100%;
    align-items: center;
    gap: 8px;
  }
</style>
