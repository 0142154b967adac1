<script lang="ts">
  import type { Panel } from '../../src-main/panel/panel.ts';
  import { activity } from '../shell/activity.svelte.ts';
  import { draft } from '../shell/draft.svelte.ts';
  import { saveContent } from '../shell/opening.ts';
  import Choice from '../ui/Choice.svelte';
  import Dialog from '../ui/Dialog.svelte';
  import { answerTo } from './answer.svelte.ts';

  const { panel, onclose }: { panel: Panel; onclose: () => void } = $props();

  const listed = answerTo('dialects', () => ({}));
  const options = $derived(listed.value?.map(({ id, title }) => [id, title] as const) ?? []);
  let format = $derived(listed.value?.[0].id ?? '');
  const dialect = $derived(listed.value?.find(({ id }) => id === format));
  let preview: HTMLTextAreaElement;
  let prefix = $state('lcd');
  let settings = $derived({
    ...Object.fromEntries(dialect?.settings?.map((spec) => [spec.key, spec.default]) ?? []),
    ...(draft.device === dialect?.device && draft.settings),
  });
  const set = (key: string) => (value: string) => (settings = { ...settings, [key]: value });
  const answer = answerTo('exportPanel', () => dialect && { panel, format, prefix, settings });
  const text = $derived(answer.stale ? undefined : answer.value?.text);

  // The newer clipboard API needs a permission, and the desktop window grants none.
  function copy(): void {
    preview.select();
    if (document.execCommand('copy')) activity.notify({ tone: 'info', text: 'Copied' });
  }

  async function save(): Promise<void> {
    const name = panel.name.replace(/\s+/g, '_').toLowerCase();
    if (dialect) await saveContent(name, { name: dialect.title, extensions: dialect.extensions }, text ?? '');
  }
</script>

<Dialog title="Export code" size="large" {onclose}>
  <div class="column">
    <div class="bar">
      <Choice label="Format" {options} bind:value={format} />
      {#if dialect?.prefixed}<label>Names start with <input size="10" bind:value={prefix} /></label>{/if}
      {#each dialect?.settings ?? [] as spec (spec.key)}
        <label title={spec.help}>
          {spec.label}
          {#if spec.type === 'choice'}
            <select bind:value={() => settings[spec.key], set(spec.key)}>
              {#each spec.choices as choice (choice)}<option>{choice}</option>{/each}
            </select>
          {:else}<input
              size="9"
              placeholder="none"
              bind:value={() => settings[spec.key], set(spec.key)}
            />{/if}
        </label>
      {/each}
    </div>
    {#if answer.error}<p class="error" role="alert">{answer.error}</p>{/if}
    {#if answer.value?.warnings.length}<p class="warning scroll">{answer.value.warnings.join('\n')}</p>{/if}
    <textarea
      class="mono grow"
      aria-label="Preview"
      bind:this={preview}
      aria-busy={answer.stale}
      readonly
      value={answer.value?.text ?? ''}></textarea>
  </div>
  {#snippet footer()}
    <button disabled={text === undefined} onclick={copy}>Copy</button>
    <button class="primary" disabled={text === undefined} onclick={save}>Save…</button>
  {/snippet}
</Dialog>

<style>
  .column {
    gap: 8px;
    height: min(640px, 100vh - 150px);
  }
  .bar {
    padding: 0;
  }
  .warning {
    max-height: 90px;
  }
  textarea {
    background: var(--raised);
    white-space: pre;
    resize: none;
  }
</style>
