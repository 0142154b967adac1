<script lang="ts">
  import { showError } from '../shell/activity.svelte.ts';

  interface Props {
    label: string;
    text: string;
    characters: number;
    /** Takes what the user typed, or throws. */
    accept: (text: string) => unknown;
  }

  const { label, text, characters, accept }: Props = $props();

  function commit({ currentTarget: input }: Event & { currentTarget: HTMLInputElement }): void {
    try {
      accept(input.value);
    } catch (error) {
      showError(error);
    }
    input.value = text;
  }

  /** Enter and Escape give the keys back to the diagram. */
  function leave({ key, currentTarget: input }: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (key === 'Escape') input.value = text;
    if (key === 'Enter' || key === 'Escape') input.blur();
  }
</script>

<input
  aria-label={label}
  title={label}
  spellcheck="false"
  value={text}
  style:width="calc({Math.max(characters, text.length)}ch + 12px)"
  onfocus={({ currentTarget }) => currentTarget.select()}
  onchange={commit}
  onkeydown={leave}
/>

<style>
  input[aria-label] {
    flex: none;
    min-height: 20px;
    padding: 0 4px;
    border-color: var(--line);
  }
</style>
