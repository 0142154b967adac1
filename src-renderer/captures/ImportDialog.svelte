<script lang="ts">
  import { onDestroy, untrack } from 'svelte';
  import type { CaptureOptions } from '../../src-main/formats/capture-options.ts';
  import { Cancelled, InputError, messageOf, type ErrorData } from '../../src-main/trace/errors.ts';
  import { call } from '../shell/host.ts';
  import { live } from '../shell/live.svelte.ts';
  import { baseName } from '../shell/opening.ts';
  import Dialog from '../ui/Dialog.svelte';
  import Message from '../ui/Message.svelte';
  import { channelOptionsOf, editOf, type ChannelEdit } from './channel-edits.ts';
  import ChannelTable from './ChannelTable.svelte';
  import { chooseCapture, nameOf, type Files } from './files.ts';
  import { readRate } from './rates.ts';
  import ReadingOptions from './ReadingOptions.svelte';

  interface Props {
    files: Files;
    initial?: CaptureOptions;
    /** Why reading the whole file failed, where its start looked fine. */
    fault?: ErrorData;
    onimport: (files: Files, options: CaptureOptions) => Promise<void>;
    onclose: () => void;
  }

  const ROLES = { time: 'time', channel: 'channel', ignored: 'left out' };

  const { files: firstFiles, initial = {}, fault: firstFault, onimport, onclose }: Props = $props();

  let files = $state.raw(untrack(() => firstFiles));
  let options = $state.raw<CaptureOptions>(
    untrack(() => ({ ...initial, channels: undefined, corrections: undefined })),
  );
  let rateText = $state(untrack(() => (initial.sampleRate ? `${initial.sampleRate} Hz` : '')));
  let edits = $state.raw<ReadonlyMap<string, ChannelEdit>>(new Map());
  let fault = $state.raw(untrack(() => firstFault));
  let busy = $state(false);
  let closed = false;
  onDestroy(() => (closed = true));

  const rate = $derived(readRate(rateText, 'Sample rate'));
  const capture = $derived({ ...options, sampleRate: rate.hertz });
  const answer = live('previewCapture', () => ({ ...files, capture }));
  const preview = $derived(answer.value);
  const refusal = $derived<ErrorData | undefined>(
    rate.error ? { reason: rate.error, option: 'sampleRate' } : preview?.refusal,
  );
  const problem = $derived(refusal ?? fault);
  const refused = $derived(rate.error !== undefined || (refusal !== undefined && !answer.stale));

  const editFor = (name: string): ChannelEdit => edits.get(name) ?? editOf(name, initial);

  function edit(names: string[], changes: Partial<ChannelEdit>): void {
    edits = new Map([...edits, ...names.map((name) => [name, { ...editFor(name), ...changes }] as const)]);
  }

  /** The dialog's title names a single file already. */
  function sentenceOf({ file, line, reason = '' }: ErrorData): string {
    const place = [files.others?.length && file && `In ${baseName(file)}`, line && `line ${line}`]
      .filter(Boolean)
      .join(', ');
    const cause = place ? `${place}: ${reason}` : reason;
    return `${cause[0].toUpperCase()}${cause.slice(1).replace(/\.?$/, '.')}`;
  }

  async function addFile(): Promise<void> {
    const path = await chooseCapture('Add a channel or a shot');
    if (path !== null) [files, fault] = [{ ...files, others: [...(files.others ?? []), path] }, undefined];
  }

  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (busy) return;
    [busy, fault] = [true, undefined];
    try {
      const [asked, seen] = [capture, preview?.doubts.map(({ message }) => message) ?? []];
      const read =
        preview && !answer.stale ? preview : await call('previewCapture', { ...files, capture: asked });
      // A refusal or a doubt that is news stays in the dialog. A doubt that has been seen is now accepted.
      if (closed || read.refusal || read.doubts.some(({ message }) => !seen.includes(message))) return;
      const accepted = read.doubts.flatMap(({ option }) =>
        option ? [[option, asked[option] ?? read.options[option]]] : [],
      );
      await onimport(files, {
        ...asked,
        ...Object.fromEntries(accepted),
        ...channelOptionsOf(read.channels, editFor),
      });
      onclose();
    } catch (error) {
      if (!(error instanceof Cancelled))
        fault = { reason: messageOf(error), ...(error instanceof InputError && error.data) };
    } finally {
      busy = false;
    }
  }
</script>

<Dialog title="Import {nameOf(files)}" size="large" {onclose}>
  <form id="import" onsubmit={submit}>
    <ReadingOptions
      bind:options
      bind:rateText
      {preview}
      marked={[problem, ...(preview?.doubts ?? [])].map((one) => one?.option)}
    />
    {#if problem}<p class="error" role="alert"><Message text={sentenceOf(problem)} /></p>{/if}
    {#each preview?.doubts ?? [] as { message } (message)}<p class="warning" role="status">
        {message}.
      </p>{/each}
    {#if preview?.table}
      {@const { columns, rows } = preview.table}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (a region that scrolls must be reachable by keyboard) -->
      <div class="rows scroll" role="region" aria-label="First rows" tabindex="0">
        <table>
          <thead>
            <tr>
              <th class="number">Line</th>
              {#each columns as { heading, role }, index (index)}
                <th class={role}>
                  {heading || `Column ${index + 1}`}<small>{preview.refusal ? '' : ROLES[role]}</small>
                </th>
              {:else}<th>Text</th>{/each}
            </tr>
          </thead>
          <tbody class="mono">
            {#each rows.slice(0, 6) as { line, cells } (line)}
              <tr>
                <td class="number muted">{line}</td>
                {#each cells as cell, index (index)}<td class:muted={columns[index]?.role === 'ignored'}>
                    {cell}
                  </td>{/each}
              </tr>
            {/each}
          </tbody>
        </table>
      </div>
    {/if}
    {#if preview && preview.channels.length > 0}
      <div><ChannelTable channels={preview.channels} {editFor} onedit={edit} /></div>
    {/if}
  </form>
  {#snippet footer()}
    <button title="Another channel of this acquisition, or another shot of this picture" onclick={addFile}>
      Add a file…
    </button>
    <span class="grow"></span>
    <button onclick={onclose}>Cancel</button>
    <button class="primary" form="import" disabled={refused || busy}>Open</button>
  {/snippet}
</Dialog>

<style>
  form {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 10px;
    /* The dialog keeps its place while the preview changes under the user's hands. */
    min-height: min(570px, 100vh - 134px);
  }
  .rows {
    border: 1px solid var(--line);
    border-radius: 4px;
    white-space: pre;
  }
  .number {
    width: 1%;
  }
  th {
    vertical-align: top;
  }
  small {
    display: block;
    font-weight: 400;
  }
  thead .time {
    color: var(--accent);
  }
  thead .channel {
    color: var(--text);
  }
</style>
