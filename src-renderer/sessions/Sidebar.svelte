<script lang="ts">
  import { bench } from '../shell/bench.svelte.ts';
  import { library } from '../shell/library.svelte.ts';
  import { runExample } from '../shell/running.ts';
  import Tabs from '../ui/Tabs.svelte';
  import SavedList from './SavedList.svelte';

  let chosen = $state<string>();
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
        <h2 title={device.id}>{device.title}</h2>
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
    <SavedList />
  {/if}
</nav>

<style>
  nav {
    width: clamp(210px, 16vw, 270px);
    border-right: 1px solid var(--line);
    background: var(--surface);
  }
  h2 {
    padding: 10px 10px 2px;
    color: var(--muted);
    font-size: 11px;
    font-weight: 600;
  }
  button.item {
    padding: 4px 10px;
    line-height: 1.2;
    text-wrap: pretty;
  }
</style>
