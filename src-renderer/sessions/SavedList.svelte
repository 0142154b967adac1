<script lang="ts">
  import { messageOf } from '../../src-main/trace/errors.ts';
  import { call } from '../shell/host.ts';
  import { library } from '../shell/library.svelte.ts';
  import { salvage, showTrash } from './actions.ts';
  import SessionGroup from './SessionGroup.svelte';

  const PAGE = 100;

  let shown = $state(PAGE);
  // What a search finds is never folded away.
  const groups = $derived([
    ...Map.groupBy(library.entries, ({ id, group }) => (library.search === '' ? group : id)),
  ]);
</script>

<input
  type="search"
  aria-label="Search sessions"
  placeholder="Name, tag or note"
  bind:value={library.search}
  oninput={() => library.refresh()}
/>
<div class="grow scroll" role="tabpanel" aria-label="Saved">
  {#each groups.slice(0, shown) as [key, runs] (key)}<SessionGroup {runs} />{/each}
  {#if groups.length === 0}
    {#await call('sessions', {}) then}
      <p class="empty">
        {library.search === '' ? 'Every run and capture is saved here.' : 'No session has those words.'}
      </p>
    {:catch error}
      <p class="empty" title={messageOf(error)}>
        The library cannot be read.<br /><button onclick={salvage}>Salvage the library</button>
      </p>
    {/await}
  {:else if groups.length > shown}
    <button class="item muted" onclick={() => (shown += PAGE)}>Show older sessions</button>
  {/if}
</div>
<button class="item trash" onclick={showTrash}>Trash…</button>

<style>
  input {
    margin: 6px;
  }
  button.item {
    flex: none;
    padding: 5px 10px;
  }
  button.trash {
    border-top: 1px solid var(--line);
    color: var(--muted);
  }
  p button {
    margin-top: 8px;
  }
</style>
