<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Typed } from './work.svelte.ts';

  interface Props {
    /** The title of the button. */
    action: string;
    onadd: (reading: Typed) => void;
    /** Fields that stand before the text. */
    children?: Snippet;
  }

  const { action, onadd, children }: Props = $props();

  let typed = $state({ shows: '', lit: '' });
  let form: HTMLFormElement;

  export function focus(): void {
    form.querySelector('input')?.focus();
  }

  function add(event: SubmitEvent): void {
    event.preventDefault();
    onadd(typed);
    typed = { shows: '', lit: '' };
    focus();
  }
</script>

<form class="bar" bind:this={form} onsubmit={add}>
  {@render children?.()}
  <input
    class="mono grow"
    aria-label="What the glass showed"
    placeholder="Showed: 12.3"
    spellcheck="false"
    bind:value={typed.shows}
  />
  <input
    class="mono grow"
    aria-label="Lit symbols"
    placeholder="Lit: kg BAT"
    spellcheck="false"
    bind:value={typed.lit}
  />
  <button>{action}</button>
</form>

<style>
  form {
    flex-wrap: nowrap;
  }
</style>
