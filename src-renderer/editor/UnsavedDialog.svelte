<script lang="ts">
  import Dialog from '../ui/Dialog.svelte';

  type Choice = 'save' | 'discard' | 'keep';
  const {
    name,
    onchoose,
    onclose,
  }: { name: string; onchoose: (choice: Choice) => void; onclose: () => void } = $props();

  function choose(choice: Choice): void {
    onchoose(choice);
    onclose();
  }
</script>

<Dialog title="Unsaved panel" onclose={() => choose('keep')}>
  <p>“{name}” in the panel editor has changes that are in no file. The other panel would replace it.</p>
  {#snippet footer()}
    <button onclick={() => choose('discard')}>Discard the changes</button>
    <span class="grow"></span>
    <button onclick={() => choose('keep')}>Cancel</button>
    <button class="primary" onclick={() => choose('save')}>Save it first…</button>
  {/snippet}
</Dialog>
