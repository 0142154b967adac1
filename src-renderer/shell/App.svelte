<script lang="ts">
  import { onMount } from 'svelte';
  import Headline from '../findings/Headline.svelte';
  import Help from '../help/Help.svelte';
  import Sidebar from '../sessions/Sidebar.svelte';
  import Menu from '../ui/Menu.svelte';
  import { theme } from '../ui/theme.svelte.ts';
  import { showError } from './activity.svelte.ts';
  import { bench } from './bench.svelte.ts';
  import { dialogs } from './dialogs.svelte.ts';
  import { flushDocuments } from './documents.ts';
  import { features, isEnabled, runCommand } from './features.ts';
  import { bridge, type SessionView } from './host.ts';
  import Jobs from './Jobs.svelte';
  import { handleKey, keyLabel } from './keys.ts';
  import { isBusCapture, showsSidebar } from './layout.ts';
  import Notices from './Notices.svelte';
  import { openDropped } from './opening.ts';
  import { preferences } from './preferences.svelte.ts';
  import RunControls from './RunControls.svelte';
  import { start } from './start.ts';
  import Welcome from './Welcome.svelte';
  import Workspace from './Workspace.svelte';

  /** A host with a menu bar of its own shows them there. */
  const MENUS = bridge.setMenu ? [] : ['File', 'Export', 'Tools', 'View', 'Help'];

  const menuItems = $derived(
    features.commands.map((command) => ({
      id: command.id,
      title: command.title,
      group: command.group,
      key: command.keys?.[0],
      enabled: isEnabled(command),
    })),
  );
  /** A list of one, so that what is being torn down keeps its session to the end. */
  const open = $derived<SessionView[]>(bench.session ? [bench.session] : []);
  let ready = $state(false);
  let dropping = $state(false);

  onMount(() => start(() => (ready = true)));
  $effect(() => theme.apply());
  $effect(() => preferences.keep());
  $effect(() => bridge.setMenu?.(menuItems));
  $effect(() => void document.body.toggleAttribute('data-ready', ready));

  function dragOver(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    // The start page's cards show where a file will land.
    dropping = dialogs.stack.length === 0 && bench.session !== undefined;
  }

  function drop(event: DragEvent): Promise<void> {
    dropping = false;
    return openDropped(event);
  }
</script>

<svelte:head><title>{bench.session ? `${bench.session.name} – ` : ''}Glassbench</title></svelte:head>
<svelte:window
  onkeydown={handleKey}
  ondragover={dragOver}
  ondragleave={(event) => (dropping &&= event.relatedTarget !== null)}
  ondrop={drop}
  onblur={flushDocuments}
  onunhandledrejection={(event) => {
    event.preventDefault();
    showError(event.reason);
  }}
  onerror={(event) =>
    (event as unknown as ErrorEvent).error && showError((event as unknown as ErrorEvent).error)}
/>

<div class="app" class:dropping>
  <header>
    <button
      class="quiet fold"
      aria-label="Sidebar"
      aria-expanded={showsSidebar()}
      title="Show or hide examples and saved sessions ({keyLabel('Mod+B')})"
      onclick={() => runCommand('sidebar')}
    >
      <svg viewBox="0 0 16 16" aria-hidden="true"><path d="M1.5 2.5h13v11h-13zM6 2.5v11" /></svg>
    </button>
    <h1>
      <button class="quiet" title="Go to the start page" onclick={() => runCommand('close')}>
        Glassbench
      </button>
    </h1>
    {#each MENUS as group (group)}
      <Menu
        title={group}
        items={menuItems
          .filter((item) => item.group === group)
          .map(({ id, title, key, enabled }) => ({
            title,
            hint: key && keyLabel(key),
            disabled: !enabled,
            run: () => runCommand(id),
          }))}
      />
    {/each}
    <div class="grow room">
      <p class="clip name" title={bench.session?.name}>{bench.session?.name ?? ''}</p>
    </div>
    {#if dialogs.stack.length === 0}<Jobs />{/if}
    {#if ready && bench.session?.origin.kind !== 'capture'}<RunControls />{/if}
  </header>
  <Help />
  {#if showsSidebar()}<Sidebar />{/if}
  <main>
    {#each open as session (session.id)}
      {#if !isBusCapture(session)}<Headline {session} />{/if}
      <div class="grow session"><Workspace {session} /></div>
    {:else}
      {#if ready}<Welcome />{/if}
    {/each}
  </main>
  <Notices />
</div>

{#each dialogs.stack as dialog (dialog)}
  <dialog.component {...dialog.props} />
{/each}

<style>
  .app {
    display: grid;
    grid-template: auto minmax(0, 1fr) auto / auto minmax(0, 1fr);
    height: 100%;
  }
  .dropping::after {
    position: fixed;
    inset: 8px;
    display: grid;
    place-content: center;
    border: 2px dashed var(--accent);
    border-radius: 8px;
    background: color-mix(in srgb, var(--surface) 85%, transparent);
    font-size: 18px;
    content: 'Drop to open';
    pointer-events: none;
  }
  header {
    display: flex;
    grid-column: 1 / -1;
    align-items: center;
    height: 38px;
    padding: 0 6px;
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }
  h1 {
    font-size: 13px;
  }
  .fold {
    display: grid;
    place-content: center;
    padding: 0 5px;
  }
  .fold svg {
    width: 16px;
    fill: none;
    stroke: var(--muted);
    stroke-linejoin: round;
    stroke-width: 1.4;
  }
  .session:first-child {
    padding-top: 5px;
  }
  .name {
    padding: 0 14px;
    color: var(--muted);
    text-align: right;
  }
  .room {
    container-type: inline-size;
  }
  /* A few letters of a name say nothing, and the title bar has it whole. */
  @container (max-width: 160px) {
    .name {
      display: none;
    }
  }
  main {
    display: flex;
    flex-direction: column;
    grid-column: 2;
    min-height: 0;
    padding: 0 5px 5px;
  }
</style>
