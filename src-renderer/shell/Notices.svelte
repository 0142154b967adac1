<script lang="ts">
  import { activity } from './activity.svelte.ts';
  import { dialogs } from './dialogs.svelte.ts';

  let tray: HTMLElement;

  // A modal dialog makes all outside it inert, so the tray moves into the topmost one.
  $effect(() => {
    const host = [...document.querySelectorAll('dialog')].at(dialogs.stack.length - 1) ?? document.body;
    if (dialogs.stack.length > 0) host.append(tray);
    else document.body.append(tray);
  });
</script>

<div>
  <aside aria-label="Notices" bind:this={tray}>
    {#each activity.notices as notice (notice)}
      <div class="card {notice.tone}" role={notice.tone === 'info' ? 'status' : 'alert'}>
        <span class="grow">{notice.text}</span>
        {#if notice.action}<button onclick={() => activity.dismiss(notice, true)}>
            {notice.action.title}
          </button>{/if}
        <button class="quiet" aria-label="Dismiss" onclick={() => activity.dismiss(notice)}>✕</button>
      </div>
    {/each}
    {#each activity.jobs as job (job)}
      <div class="card job">
        <span class="grow clip">
          {job.title}{job.stage && !job.title.startsWith(job.stage) ? `: ${job.stage.toLowerCase()}` : ''}
        </span>
        <progress aria-label={job.title} value={job.fraction}></progress>
        <button onclick={() => job.controller.abort()}>Cancel</button>
      </div>
    {/each}
  </aside>
</div>

<style>
  aside {
    position: fixed;
    right: 14px;
    bottom: 52px;
    z-index: 10;
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 6px;
    width: 440px;
  }
  /* Clear of a dialog's buttons. */
  :global(dialog) aside {
    right: auto;
    left: 14px;
  }
  .card {
    display: flex;
    align-items: center;
    gap: 8px;
    padding: 6px 6px 6px 12px;
    border: 1px solid var(--line-strong);
    border-radius: 6px;
    box-shadow: var(--shadow);
  }
  .info,
  .job {
    background: var(--surface);
  }
  span {
    max-height: 30vh;
    overflow-y: auto;
  }
  /* Most jobs are over before this, and should not flash. */
  .job {
    animation: appear 0.25s step-end;
  }
  @keyframes appear {
    from {
      opacity: 0;
    }
  }
  progress {
    width: 130px;
    accent-color: var(--accent);
  }
</style>
