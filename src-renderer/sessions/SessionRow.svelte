<script lang="ts">
  import type { SessionEntry } from '../../src-main/sessions/session.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import { openSession } from '../shell/opening.ts';
  import Menu from '../ui/Menu.svelte';
  import VerdictBadge from '../ui/VerdictBadge.svelte';
  import { duplicate, label, remove } from './actions.ts';

  /** `under` is the latest run of the same file, below which an earlier one takes less room. */
  const { entry, under }: { entry: SessionEntry; under?: SessionEntry } = $props();

  let renaming = $state(false);
  let row = $state<HTMLButtonElement>();
  const created = $derived(new Date(entry.createdAt));
  // Runs of one day are told apart by their time alone.
  const when = $derived(
    under && new Date(under.createdAt).toDateString() === created.toDateString()
      ? created.toLocaleTimeString()
      : created.getFullYear() === new Date().getFullYear()
        ? created.toLocaleString(undefined, {
            month: 'short',
            day: 'numeric',
            hour: 'numeric',
            minute: '2-digit',
          })
        : created.toLocaleDateString(undefined, { dateStyle: 'medium' }),
  );

  function finishRenaming(name: string): void {
    if (!renaming) return;
    renaming = false;
    row?.focus();
    if (name.trim() !== '' && name !== entry.name) void label(entry.id, { name: name.trim() });
  }

  async function annotate(): Promise<void> {
    await openSession(entry.id);
    bench.pane = 'session';
  }
</script>

<li class:earlier={under}>
  <button
    class="item"
    bind:this={row}
    aria-current={bench.session?.id === entry.id}
    title="{entry.name}&#10;session:{entry.id}, {entry.kind}&#10;{entry.summary}"
    onclick={() => openSession(entry.id)}
    onkeydown={(event) => {
      if (event.key === 'F2') renaming = true;
      else if (event.key === 'Delete') void remove(entry);
      else return;
      event.preventDefault();
    }}
  >
    {#if entry.name !== under?.name}<strong>{entry.name}</strong>{/if}
    {#if !under && entry.thumbnail}
      <img src="data:image/svg+xml,{encodeURIComponent(entry.thumbnail)}" alt="The glass" loading="lazy" />
    {:else if !under}
      <svg viewBox="0 0 64 30" aria-hidden="true"><path d="M6 21h9V9h8v12h6V9h14v12h7V9h8" /></svg>
    {/if}
    <span>
      {#if entry.thumbnail}<VerdictBadge verdict={entry.verdict} contrast={entry.contrast} />{:else}<span
          class="muted small"
        >
          Signals only
        </span>{/if}
    </span>
    <time class="muted small clip" datetime={entry.createdAt}>
      {when}
    </time>
    {#if entry.contrast === 'fail'}<span class="part fails small">Contrast fails</span>{/if}
    {#if entry.coverage === 'partial'}<span class="part small">Partial coverage</span>{/if}
    {#if entry.tags.length > 0}<span class="tags small clip">
        {entry.tags.map((tag) => `#${tag}`).join(' ')}
      </span>{/if}
  </button>
  {#if renaming}
    <input
      aria-label="New name"
      value={entry.name}
      maxlength="200"
      {@attach (input) => (input.focus(), input.select())}
      onblur={(event) => finishRenaming(event.currentTarget.value)}
      onkeydown={(event) => {
        if (event.key !== 'Enter' && event.key !== 'Escape') return;
        event.preventDefault();
        finishRenaming(event.key === 'Enter' ? event.currentTarget.value : '');
      }}
    />
  {:else}
    <span class="more">
      <Menu
        title="⋯"
        label="Actions for {entry.name}{entry.name === under?.name ? `, ${when}` : ''}"
        items={[
          { title: 'Rename', hint: 'F2', run: () => (renaming = true) },
          { title: 'Tags and notes', run: annotate },
          { title: 'Duplicate', run: () => duplicate(entry.id) },
          { title: 'Delete', hint: 'Del', run: () => remove(entry) },
        ]}
      />
    </span>
  {/if}
</li>

<style>
  li {
    position: relative;
  }
  li > button.item {
    display: grid;
    grid-template-columns: 60px minmax(0, 1fr);
    gap: 0 8px;
    padding: 5px 8px 7px;
  }
  li.earlier > button.item {
    grid-template-columns: auto minmax(0, 1fr);
    align-items: baseline;
    padding: 4px 26px 4px 20px;
  }
  .earlier strong {
    margin: 0;
    font-weight: normal;
  }
  .part {
    color: var(--warn);
  }
  .fails {
    color: var(--fail);
  }
  strong,
  .part,
  .tags {
    grid-column: 1 / -1;
  }
  strong {
    margin: 0 22px 3px 0;
    font-weight: 600;
    line-height: 1.25;
    overflow-wrap: anywhere;
  }
  img,
  svg {
    grid-row: span 2;
    align-self: center;
    width: 60px;
    height: 30px;
    border: 1px solid var(--line-strong);
    border-radius: 3px;
  }
  svg {
    fill: none;
    stroke: var(--series-3);
    stroke-width: 1.5;
  }
  .small {
    font-size: 11px;
  }
  .tags {
    color: var(--accent);
  }
  .more,
  input {
    position: absolute;
    top: 1px;
    right: 1px;
  }
  input {
    width: calc(100% - 2px);
  }
</style>
