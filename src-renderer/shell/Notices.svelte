<script lang="ts">
  import { untrack } from 'svelte';
  import Message from '../ui/Message.svelte';
  import { activity } from './activity.svelte.ts';
  import { bench } from './bench.svelte.ts';
  import { dialogs } from './dialogs.svelte.ts';
  import Jobs from './Jobs.svelte';

  let home: HTMLElement;
  let tray: HTMLElement;

  const inDialog = $derived(dialogs.stack.length > 0);
  const notices = $derived(
    activity.notices.filter((notice) => !inDialog || !dialogs.earlierNotices.includes(notice)),
  );

  $effect(() => {
    const id = bench.session?.id;
    for (const notice of untrack(() => activity.notices))
      if ((notice.session ?? id) !== id) activity.dismiss(notice);
  });

  // A modal dialog makes all outside it inert, so the tray moves into the topmost one.
  $effect(() => {
    const dialog = inDialog && [...document.querySelectorAll('dialog')].at(dialogs.stack.length - 1);
    (dialog || home).append(tray);
  });
</script>

<!-- The tray takes room of its own below the window or the dialog, so it covers nothing. -->
<div class="home" bind:this={home}>
  <aside aria-label="Notices" bind:this={tray}>
    {#each notices as notice (notice)}
      <div class="card {notice.tone}" role={notice.tone === 'info' ? 'status' : 'alert'}>
        <span class="grow"><Message text={notice.text} /></span>
        {#if notice.action}<button onclick={() => activity.dismiss(notice, true)}>
            {notice.action.title}
          </button>{/if}
        <button class="quiet" aria-label="Dismiss" onclick={() => activity.dismiss(notice)}>✕</button>
      </div>
    {/each}
    {#if inDialog}<Jobs />{/if}
  </aside>
</div>

<style>
  .home {
    grid-column: 1 / -1;
  }
  aside {
    flex: none;
    max-height: 30vh;
    overflow-y: auto;
  }
  .card {
    display: flex;
    align-items: center;
    gap: 8px;
    padding: 2px 6px 2px 12px;
    border-top: 1px solid var(--line);
    border-radius: 0;
  }
  .info {
    background: var(--accent-soft);
  }
</style>
