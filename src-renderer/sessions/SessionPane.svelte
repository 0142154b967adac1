<script lang="ts">
  import { formatQuantity, plural } from '../../src-main/trace/units.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import type { SessionView } from '../shell/host.ts';
  import { label } from './actions.ts';

  const { session }: { session: SessionView } = $props();

  const facts = $derived.by(() => {
    const { origin, id, createdAt, signals, startTick, endTick } = session;
    const simulation = origin.kind === 'simulation';
    return [
      ['Saved', `${new Date(createdAt).toLocaleString()}, as session:${id}`],
      [
        'Trace',
        `${plural(signals.length, 'signal')} over ${formatQuantity(bench.seconds(endTick - startTick), 's', 6)}`,
      ],
      ['Device', bench.device?.title],
      [
        'Settings',
        simulation
          ? Object.entries(origin.settings)
              .filter(([, value]) => value !== '')
              .map((pair) => pair.join('='))
              .join(', ')
          : '',
      ],
      ['Input', origin.path ?? (simulation ? origin.source.name : origin.name)],
      ['SHA-256', origin.sha256],
      ['Glass', session.glass.panel?.name],
    ].filter(([, value]) => value);
  });

  const splitTags = (text: string): string[] =>
    [...new Set(text.split(',').map((tag) => tag.trim().replace(/^#/, '')))].filter(Boolean);

  /** Notes are saved as they are typed, since a window can be closed without the field losing focus. */
  let timer: ReturnType<typeof setTimeout> | undefined;
  function typeNotes(id: number, notes: string): void {
    clearTimeout(timer);
    timer = setTimeout(() => void label(id, { notes }), 200);
  }
</script>

<div class="column scroll">
  <div class="fields">
    <label for="session-name">Name</label>
    <input
      id="session-name"
      maxlength="200"
      value={session.name}
      onchange={(event) => label(session.id, { name: event.currentTarget.value.trim() })}
    />
    <label for="session-tags">Tags</label>
    <input
      id="session-tags"
      placeholder="Separated by commas"
      value={session.tags.join(', ')}
      onchange={(event) => label(session.id, { tags: splitTags(event.currentTarget.value) })}
    />
    <label for="session-notes">Notes</label>
    <textarea
      id="session-notes"
      rows="3"
      placeholder="Printed in reports"
      oninput={(event) => typeNotes(session.id, event.currentTarget.value)}
      {@attach (field) => void (field === document.activeElement || (field.value = session.notes))}
    ></textarea>
    {#each facts as [name, value] (name)}
      <span class="muted">{name}</span><span class="value">{value}</span>
    {/each}
    {#if bench.device?.assumptions.length}
      <span class="muted">Assumed</span>
      <ul>
        {#each bench.device.assumptions as assumption (assumption)}<li>{assumption}</li>{/each}
      </ul>
    {/if}
  </div>
</div>

<style>
  .fields {
    padding: 10px 12px;
  }
  textarea {
    resize: vertical;
  }
  .value {
    overflow-wrap: anywhere;
  }
  ul {
    padding-left: 14px;
  }
</style>
