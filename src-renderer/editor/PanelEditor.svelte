<script lang="ts">
  import { DIGIT_TYPES, SYMBOLS } from '../../src-main/panel/editing/templates.ts';
  import type { LintIssue } from '../../src-main/panel/lint.ts';
  import type { Digit } from '../../src-main/panel/panel.ts';
  import { activity } from '../shell/activity.svelte.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import { dialogs } from '../shell/dialogs.svelte.ts';
  import { runCommand } from '../shell/features.ts';
  import { chordOf, keyLabel } from '../shell/keys.ts';
  import { live } from '../shell/live.svelte.ts';
  import Dialog from '../ui/Dialog.svelte';
  import Menu from '../ui/Menu.svelte';
  import * as actions from './actions.ts';
  import Assignment from './Assignment.svelte';
  import Canvas from './Canvas.svelte';
  import CodeDialog from './CodeDialog.svelte';
  import { editor } from './editor.svelte.ts';
  import Inspector from './Inspector.svelte';
  import NewPanel from './NewPanel.svelte';
  import PinTableDialog from './PinTableDialog.svelte';

  const { onclose }: { onclose: () => void } = $props();

  const SHORTCUTS: Record<string, (() => unknown) | undefined> = {
    'Mod+Z': () => editor.undo(),
    'Mod+Shift+Z': () => editor.redo(),
    'Mod+Y': () => editor.redo(),
    'Mod+D': actions.duplicateSelected,
    'Mod+O': actions.openFile,
    'Mod+S': actions.save,
    'Mod+Enter': () => leaveAfter(actions.drive()),
    N: () => editor.stepSegment(1),
    'Shift+N': () => editor.stepSegment(-1),
  };
  const additions = [
    ...Object.entries(DIGIT_TYPES).map(([type, title]) => ({
      title: `${title} digit`,
      run: () => actions.placeDigit(type as Digit['type']),
    })),
    ...Object.keys(SYMBOLS).map((title) => ({
      title,
      run: () => actions.placeSymbol(title as keyof typeof SYMBOLS),
    })),
  ];
  const imports = [
    {
      title: 'Pin table…',
      run: () =>
        dialogs.open(PinTableDialog, { base: editor.panel, onapply: (panel) => editor.change(() => panel) }),
    },
    { title: 'SVG drawing…', run: () => void actions.importDrawing('this panel') },
    { title: 'Map from readings…', run: () => runCommand('map-solver') },
  ];

  let starting = $state(!editor.begun);
  const lint = live('panelIssues', () => ({ panel: editor.panel }));
  const issues = $derived(lint.value?.issues ?? []);
  const faulty = $derived(issues.flatMap(({ severity, segments }) => (severity === 'error' ? segments : [])));

  /** A field takes what was typed into it as it loses the focus. */
  function commitField(): void {
    const field = document.activeElement;
    if (!(field instanceof HTMLInputElement)) return;
    field.blur();
    field.focus();
  }

  function close(): void {
    commitField();
    onclose();
    if (editor.unsaved)
      activity.notify({
        tone: 'info',
        text: `“${editor.panel.name}” is in no file yet. The panel editor keeps it for you.`,
      });
  }

  async function leaveAfter(work: Promise<void>): Promise<void> {
    await work;
    close();
  }

  function key(event: KeyboardEvent): void {
    const chord = chordOf(event);
    const typing =
      event.target instanceof Element && event.target.matches('input:not([type=checkbox]), select');
    if (
      starting ||
      dialogs.stack.at(-1)?.props.onclose !== onclose ||
      document.querySelector(':popover-open')
    )
      return;
    if (typing && (chord.endsWith('N') || (chord.endsWith('Z') && event.target instanceof HTMLInputElement)))
      return;
    const run = chord === 'Escape' && editor.item ? () => (editor.selection = {}) : SHORTCUTS[chord];
    if (!run) return;
    event.preventDefault();
    commitField();
    void run();
  }

  function show({ segments, message }: LintIssue): void {
    const digit = /^digit (\d+)/.exec(message)?.[1];
    const font = editor.panel.digits.find(({ font }) => message.startsWith(`font "${font}"`));
    if (segments.length > 0) editor.selection = { segment: segments[0], marked: segments };
    else editor.selection = { digit: digit === undefined ? font?.id : Number(digit) };
  }
</script>

<svelte:window onkeydown={key} />

<Dialog
  title={starting ? 'Panel editor' : `Panel editor: ${editor.panel.name}`}
  size="full"
  topic="panels"
  onclose={close}
>
  {#if starting}
    {#if editor.begun}<div class="bar">
        <button onclick={() => (starting = false)}>← Back to {editor.panel.name}</button>
      </div>{/if}
    <NewPanel ondone={() => (starting = false)} />
  {:else}
    <div class="editor">
      <div class="bar tools">
        <button class="quiet" onclick={() => (starting = true)}>New…</button>
        <button class="quiet" title={keyLabel('Mod+O')} onclick={actions.openFile}>Open…</button>
        <button class="quiet" title={keyLabel('Mod+S')} onclick={actions.save}>Save…</button>
        <hr />
        <button
          class="quiet"
          title={keyLabel('Mod+Z')}
          disabled={!editor.canUndo}
          onclick={() => editor.undo()}
        >
          Undo
        </button>
        <button
          class="quiet"
          title={keyLabel('Mod+Shift+Z')}
          disabled={!editor.canRedo}
          onclick={() => editor.redo()}
        >
          Redo
        </button>
        <hr />
        <Menu title="Add ▾" label="Add" items={additions} />
        <Menu title="Import ▾" label="Import" items={imports} />
        <button
          class="quiet"
          title={keyLabel('Mod+D')}
          disabled={!editor.item}
          onclick={actions.duplicateSelected}
        >
          Duplicate
        </button>
        <button class="quiet" disabled={!editor.item} onclick={actions.removeSelected}>Delete</button>
        <span class="grow muted number clip">{editor.unsaved ? 'Not saved' : ''}</span>
        {#if bench.session?.origin.kind === 'capture'}
          <button onclick={() => leaveAfter(actions.useOnCapture())}>Use on the capture</button>
        {/if}
        <button onclick={() => dialogs.open(CodeDialog, { panel: editor.panel })}>Export code…</button>
        <button class="primary" title={keyLabel('Mod+Enter')} onclick={() => leaveAfter(actions.drive())}>
          Drive it
        </button>
      </div>
      <div class="column">
        <div class="grow"><Canvas /></div>
        <p class="keys muted">
          Drag or <kbd>←</kbd> <kbd>→</kbd> move · corners or <kbd>Alt</kbd> resize · <kbd>Shift</kbd> by 10 ·
          <kbd>N</kbd> next segment · <kbd>Esc</kbd> selects nothing
        </p>
        <div class="cells"><Assignment {faulty} /></div>
      </div>
      <div class="column side">
        <section class="scroll" aria-label="Properties"><Inspector /></section>
        <section class="grow scroll lint" aria-label="Lint">
          <h3>Lint</h3>
          {#each issues as issue, index (index)}
            <button class="item" onclick={() => show(issue)}>
              <strong class:fault={issue.severity === 'error'}>
                {issue.severity === 'error' ? 'Fault' : 'To do'}
              </strong>
              {issue.message}
            </button>
          {:else}
            {#if lint.value}<p>No faults.</p>{/if}
          {/each}
        </section>
      </div>
    </div>
  {/if}
</Dialog>

<style>
  .editor {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr) 310px;
    height: 100%;
  }
  .tools {
    grid-column: 1 / -1;
    gap: 4px;
    border-bottom: 1px solid var(--line);
  }
  hr {
    height: 18px;
    margin: 0 2px;
    border: 0;
    border-left: 1px solid var(--line);
  }
  .keys {
    flex: none;
    padding: 0 8px 5px;
    background: var(--bg);
    font-size: 12px;
    text-align: center;
  }
  .cells {
    flex: none;
    height: min(300px, 50%);
  }
  .side {
    border-left: 1px solid var(--line);
  }
  .lint {
    min-height: 130px;
    border-top: 1px solid var(--line);
  }
  .lint > :is(h3, p) {
    padding: 8px 10px 2px;
  }
  .lint button {
    padding: 3px 10px;
    overflow-wrap: anywhere;
  }
  strong {
    color: var(--warn);
  }
  .fault {
    color: var(--fail);
  }
</style>
