<script lang="ts">
  import { SvelteSet } from 'svelte/reactivity';
  import {
    FORMATS,
    PAPERS,
    SECTION_IDS,
    SECTIONS,
    type Format,
    type Paper,
  } from '../../src-main/reports/choices.ts';
  import { Cancelled, messageOf } from '../../src-main/trace/errors.ts';
  import NameFilter from '../captures/NameFilter.svelte';
  import { activity } from '../shell/activity.svelte.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import { call, type SessionView } from '../shell/host.ts';
  import { saveAs } from '../shell/opening.ts';
  import Choice from '../ui/Choice.svelte';
  import Dialog from '../ui/Dialog.svelte';
  import Preview from './Preview.svelte';
  import RangeChoice from './RangeChoice.svelte';
  import type { Start } from './start.ts';

  const { session, start, onclose }: { session: SessionView; start: Start; onclose: () => void } = $props();

  /** What fits a third of the list's width. */
  const SHORT_NAME_LENGTH = 10;

  let format = $state<Format>('html');
  let paper = $state<Paper>('a4');
  let moment = $state<'auto' | 'cursor'>('auto');
  let range = $state.raw<{ viewFrom: number; viewTo: number }>();
  let sections = $state([...SECTION_IDS]);
  let all = $state(false);
  // svelte-ignore state_referenced_locally (the dialog is made anew each time)
  const chosen = new SvelteSet(start.chosen);
  /** From 0 to 1 while the file is being written. */
  let written = $state<number>();
  let failure = $state('');
  const closing = new AbortController();

  const request = $derived(
    range && {
      input: { session: session.id },
      ...range,
      at: moment === 'cursor' ? bench.seconds(bench.cursor) : undefined,
      rows: start.rows.map(({ key }) => key).filter((key) => chosen.has(key)),
      sections: [...sections],
      format,
      paper,
      all,
    },
  );

  function chooseNamed(names: string[], wanted: boolean): void {
    const named = new Set(names);
    for (const { key, name } of start.rows) if (named.has(name)) chosen[wanted ? 'add' : 'delete'](key);
  }

  async function save(asked: NonNullable<typeof request>): Promise<void> {
    [written, failure] = [0, ''];
    const write = async (output: string): Promise<void> => {
      const options = { signal: closing.signal, onProgress: (fraction: number) => (written = fraction) };
      const { warnings } = await call('report', { ...asked, output }, options);
      activity.warnOfEach(warnings);
    };
    try {
      if (await saveAs(session.name, { name: `${format.toUpperCase()} report`, extensions: [format] }, write))
        onclose();
    } catch (error) {
      if (!(error instanceof Cancelled)) failure = messageOf(error);
    }
    written = undefined;
  }

  $effect(() => () => closing.abort());
</script>

<Dialog title="Export a report" size="full" topic="reports" {onclose}>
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
        {#if session.glass.panel}
          <span>Glass at</span>
          <Choice
            label="Glass at"
            options={[
              ['auto', session.check.verdict === 'fail' ? 'Worst fault' : 'Last picture'],
              ['cursor', 'Cursor'],
            ]}
            bind:value={moment}
          />
        {/if}
      </div>
      <div>
        <RangeChoice
          visible={start.range}
          whole={{ fromTick: session.startTick, toTick: Math.max(session.endTick, session.startTick + 1) }}
          onchange={(next) => (range = next)}
        />
      </div>
      <div role="group" aria-label="Sections">
        <h3>Sections after page one</h3>
        <div class="sections">
          {#each SECTION_IDS as id (id)}
            <label><input type="checkbox" value={id} bind:group={sections} /> {SECTIONS[id]}</label>
          {/each}
        </div>
        <label><input type="checkbox" bind:checked={all} /> Give long tables whole</label>
      </div>
      <div>
        <NameFilter title="Rows" items={start.rows} onchoose={chooseNamed}>
          {#snippet children(shown)}
            <div class="rows" role="group" aria-label="Rows">
              {#each shown as { key, name } (key)}
                <label class="clip" class:long={name.length > SHORT_NAME_LENGTH} title={name}>
                  <input
                    type="checkbox"
                    checked={chosen.has(key)}
                    onchange={() => chosen.delete(key) || chosen.add(key)}
                  />
                  {name}
                </label>
              {/each}
            </div>
          {/snippet}
        </NameFilter>
      </div>
    </div>
    <Preview {request} />
  </div>
  {#snippet footer()}
    {#if failure}<p class="error grow" role="alert">{failure}</p>{/if}
    {#if written !== undefined}<progress aria-label="Writing the report" value={written}></progress>{/if}
    <button onclick={onclose}>Cancel</button>
    <button
      class="primary"
      disabled={!request || written !== undefined}
      onclick={() => request && save(request)}
    >
      Export
    </button>
  {/snippet}
</Dialog>

<style>
  .split {
    display: grid;
    grid-template: minmax(0, 1fr) / 420px minmax(0, 1fr);
    height: 100%;
  }
  .choices {
    display: flex;
    flex-direction: column;
    gap: 12px;
    padding: 12px 14px;
    border-right: 1px solid var(--line);
  }
  .choices :global([type='search']) {
    width: 130px;
  }
  .sections {
    display: grid;
    grid-template-columns: auto auto;
    margin-block: 4px;
    white-space: nowrap;
  }
  .rows {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
  }
  .rows .long {
    grid-column: 1 / -1;
  }
  .rows label {
    padding-right: 8px;
  }
  label {
    line-height: 24px;
  }
</style>
