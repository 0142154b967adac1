<script lang="ts">
  import {
    FORMATS,
    PAPERS,
    SECTION_IDS,
    SECTIONS,
    type Format,
    type Paper,
  } from '../../src-main/reports/pure/choices.ts';
  import { Cancelled, messageOf } from '../../src-main/trace/errors.ts';
  import { activity, runJob } from '../shell/activity.svelte.ts';
  import type { SessionView } from '../shell/host.ts';
  import { saveAs } from '../shell/opening.ts';
  import Choice from '../ui/Choice.svelte';
  import Dialog from '../ui/Dialog.svelte';
  import Preview from './Preview.svelte';

  const { session, onclose }: { session: SessionView; onclose: () => void } = $props();

  let format = $state<Format>('html');
  let paper = $state<Paper>('a4');
  let sections = $state([...SECTION_IDS]);
  let all = $state(false);
  let saving = $state(false);
  let failure = $state('');

  const request = $derived({ input: { session: session.id }, format, paper, sections: [...sections], all });

  async function save(): Promise<void> {
    [saving, failure] = [true, ''];
    try {
      const saved = await saveAs(
        session.name,
        { name: `${format.toUpperCase()} report`, extensions: [format] },
        async (output) => {
          const { warnings } = await runJob('Writing the report', 'report', { ...request, output });
          for (const text of warnings) activity.notify({ tone: 'warning', text });
        },
      );
      if (saved) onclose();
    } catch (error) {
      if (!(error instanceof Cancelled)) failure = messageOf(error);
    } finally {
      saving = false;
    }
  }
</script>

<Dialog title="Export a report" size="full" {onclose}>
  <div class="split">
    <div class="choices scroll">
      <div class="fields">
        <span>Format</span>
        <Choice
          label="Format"
          options={FORMATS.map((one) => [one, one.toUpperCase()] as const)}
          bind:value={format}
        />
        <span>Paper</span>
        <Choice
          label="Paper"
          options={Object.entries(PAPERS).map(([id, { title }]) => [id as Paper, title] as const)}
          bind:value={paper}
        />
      </div>
      <fieldset>
        <legend><h3>Sections after page one</h3></legend>
        {#each SECTION_IDS as id (id)}
          <label><input type="checkbox" value={id} bind:group={sections} /> {SECTIONS[id]}</label>
        {/each}
        <label><input type="checkbox" bind:checked={all} /> Give long tables whole</label>
      </fieldset>
    </div>
    <Preview {request} />
  </div>
  {#snippet footer()}
    {#if failure}<p class="error grow" role="alert">{failure}</p>{/if}
    <button onclick={onclose}>Cancel</button>
    <button class="primary" disabled={saving} onclick={save}>Export</button>
  {/snippet}
</Dialog>

<style>
  .split {
    display: grid;
    grid-template: minmax(0, 1fr) / 300px minmax(0, 1fr);
    height: 100%;
  }
  .choices {
    display: flex;
    flex-direction: column;
    gap: 12px;
    padding: 12px 14px;
    border-right: 1px solid var(--line);
  }
  fieldset {
    margin: 0;
    padding: 0;
    border: 0;
  }
  label {
    display: block;
  }
</style>
