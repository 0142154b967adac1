<script lang="ts">
  import Dialog from '../ui/Dialog.svelte';
  import { features } from './features.ts';
  import { keyLabel } from './keys.ts';

  const { onclose }: { onclose: () => void } = $props();

  const keyed = features.commands.flatMap(({ title, keys, group }) =>
    keys ? [{ group, does: title.replace('…', ''), keys: keys.map(keyLabel) }] : [],
  );
  const sections = [
    { title: 'Timing diagram', rows: keyed.filter(({ group }) => group === 'Timing') },
    { title: 'Mouse', rows: features.gestures.map(({ gesture, does }) => ({ does, keys: [gesture] })) },
    { title: 'Workbench', rows: keyed.filter(({ group }) => group !== 'Timing') },
  ];
</script>

<Dialog title="Keys and mouse" size="large" {onclose}>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
  <div class="sections" role="group" aria-label="Keys" tabindex="0">
    {#each sections as { title, rows } (title)}
      <h3>{title}</h3>
      {#each rows as row (row)}
        <p>
          <span class="grow">{row.does}</span>{#each row.keys as key (key)}<kbd>{key}</kbd>{/each}
        </p>
      {/each}
    {/each}
  </div>
</Dialog>

<style>
  .sections {
    columns: 2;
    column-gap: 36px;
  }
  h3 {
    padding: 8px 0 2px;
    break-after: avoid;
  }
  p {
    display: flex;
    align-items: center;
    gap: 4px;
    padding: 1px 0;
    border-bottom: 1px solid var(--line);
    break-inside: avoid;
  }
</style>
