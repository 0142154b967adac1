<script lang="ts">
  import { help } from './help.svelte.ts';

  /** In a dialog that opens while the manual is showing, the focus belongs to the dialog. */
  const { inDialog = false }: { inDialog?: boolean } = $props();
  const shownAtFirst = help.history;
</script>

{#if help.isOpen}
  <!-- The manual is loaded when it is first asked for, so that it costs the start nothing. -->
  <div>
    {#await import('./HelpPanel.svelte') then { default: HelpPanel }}
      <HelpPanel takesFocus={!inDialog || help.history !== shownAtFirst} />
    {/await}
  </div>
{/if}

<style>
  /* It has its width while the manual loads, so that nothing moves a second time. */
  div {
    display: grid;
    flex: none;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    width: clamp(300px, 28vw, 560px);
    min-height: 0;
  }
</style>
