<script lang="ts">
  import { formatCount } from '../../src-main/trace/units.ts';
  import { matchesFilter, type Row } from '../../src-main/workbench/timing/view.ts';
  import type { SessionView } from '../shell/host.ts';
  import { open } from './diagram.svelte.ts';
  import { seriesOf } from './paint/scene.ts';

  const { session }: { session: SessionView } = $props();

  /** A simulator's dump may have 100,000 signals; the filter finds the others. */
  const MAX_LISTED = 200;
  const KINDS: Record<Row['shape'], string> = {
    logic: 'logic',
    analog: 'analog',
    bus: 'bus',
    text: 'text',
    decoded: 'decoded',
    difference: 'SEG−COM',
  };

  let filter = $state('');
  const rows = $derived(open.of(session)?.rows);
  const listed = $derived(rows?.all.filter(matchesFilter(filter)) ?? []);

  const show = (chosen: Row[], shown: boolean): void =>
    rows?.restyle(
      chosen.map(({ key }) => key),
      { hidden: !shown },
    );
</script>

{#if rows}
  <div class="column">
    <div class="bar tools">
      <input
        class="grow"
        type="search"
        aria-label="Find channels"
        placeholder="Find channels"
        bind:value={filter}
      />
      <button onclick={() => show(listed, true)}>Show {filter.trim() ? 'these' : 'all'}</button>
      <button onclick={() => show(listed, false)}>Hide {filter.trim() ? 'these' : 'all'}</button>
    </div>
    <ul class="plain grow scroll" aria-label="Channels">
      {#each listed.slice(0, MAX_LISTED) as row (row.key)}
        <li style:border-color="var(--{seriesOf(rows.colourOf(row))})">
          <label class="clip" title={row.ownName}>
            <input
              type="checkbox"
              aria-label="Show {row.ownName}"
              bind:checked={() => !row.hidden, (shown) => show([row], shown)}
            />
            {row.ownName}
          </label>
          <input
            aria-label="Name of {row.ownName}"
            placeholder="Rename"
            maxlength="200"
            value={row.name === row.ownName ? '' : row.name}
            onchange={({ currentTarget }) =>
              rows.restyle([row.key], { name: currentTarget.value.trim() || undefined })}
          />
          <span class="muted">{KINDS[row.shape]}</span>
        </li>
      {/each}
      {#if listed.length > MAX_LISTED}
        <li class="muted more">
          {formatCount(listed.length - MAX_LISTED)} more. Type a name above to find them.
        </li>
      {/if}
    </ul>
  </div>
{/if}

<style>
  .tools {
    flex-wrap: nowrap;
    gap: 4px;
    border-bottom: 1px solid var(--line);
  }
  li:not(.more) {
    display: grid;
    grid-template-columns: minmax(0, 1fr) minmax(0, 1fr) 64px;
    align-items: center;
    gap: 8px;
    margin-top: 1px;
    padding: 0 8px 0 4px;
    border-left: 3px solid;
  }
  li input[maxlength] {
    min-height: 24px;
    border-color: var(--line);
  }
  span {
    font-size: 12px;
  }
  .more {
    padding: 8px;
  }
</style>
