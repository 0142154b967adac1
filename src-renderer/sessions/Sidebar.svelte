<script lang="ts">
  import { bench } from '../shell/bench.svelte.ts';
  import { library } from '../shell/library.svelte.ts';
  import { runExample } from '../shell/running.ts';
  import Tabs from '../ui/Tabs.svelte';
  import SessionRow from './SessionRow.svelte';

  const PAGE = 100;

  let chosen = $state<string>();
  let shown = $state(PAGE);
  const tab = $derived(
    chosen ?? (library.entries.length > 0 || library.search !== '' ? 'saved' : 'examples'),
  );
</script>

<!-- The command line may have saved a session meanwhile. -->
<svelte:window onfocus={() => library.refresh()} />

<nav class="column" aria-label="Examples and sessions">
  <Tabs
    label="Sidebar"
    tabs={[
      { id: 'examples', title: 'Examples' },
      { id: 'saved', title: 'Saved', badge: library.entries.length },
    ]}
    current={tab}
    onselect={(id) => (chosen = id)}
  />
  {#if tab === 'examples'}
    <div class="grow scroll" role="tabpanel" aria-label="Examples">
      {#each bench.devices as device (device.id)}
        <h2 title={device.title}>{device.id}</h2>
        {#each device.examples as { name, title, description } (name)}
          <button
            class="item"
            title={description}
            data-example="{device.id}/{name}"
            onclick={() => {
              chosen = 'examples';
              void runExample(device.id, name);
            }}
          >
            {title}
          </button>
        {/each}
      {/each}
    </div>
  {:else}
    <input
      type="search"
      aria-label="Search sessions"
      placeholder="Search names, tags, notes"
      bind:value={library.search}
      oninput={() => library.refresh()}
    />
    <div class="grow scroll" role="tabpanel" aria-label="Saved">
      <ul class="plain">
        {#each library.entries.slice(0, shown) as entry (entry.id)}<SessionRow {entry} />{/each}
      </ul>
      {#if library.entries.length === 0}
        <p class="empty">
          {library.search === '' ? 'Every run and capture is saved here.' : 'No session has those words.'}
        </p>
      {:else if library.entries.length > shown}
        <button class="item muted" onclick={() => (shown += PAGE)}>Show older sessions</button>
      {/if}
    </div>
  {/if}
</nav>

<style>
  nav {
    width: clamp(196px, 15vw, 250px);
    border-right: 1px solid var(--line);
    background: var(--surface);
  }
  h2 {
    padding: 10px 10px 2px;
    color: var(--muted);
    font: 600 11px var(--mono);
  }
  button.item {
    padding: 3px 10px;
  }
  input {
    margin: 6px;
  }
</style>
