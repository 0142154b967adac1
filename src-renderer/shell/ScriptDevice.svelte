<script lang="ts">
  import Dialog from '../ui/Dialog.svelte';
  import { bench } from './bench.svelte.ts';

  const {
    name,
    onchoose,
    onclose,
  }: { name: string; onchoose: (device: string) => void; onclose: () => void } = $props();
</script>

<Dialog title="Which device is {name} for?" {onclose}>
  {#each bench.devices.filter(({ input }) => input === 'script') as { id, title, summary } (id)}
    <button
      class="item"
      onclick={() => {
        onchoose(id);
        onclose();
      }}
    >
      <strong>{title}</strong><br /><span class="muted">{summary}</span>
    </button>
  {/each}
</Dialog>
