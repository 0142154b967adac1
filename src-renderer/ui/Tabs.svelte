<script lang="ts">
  interface Props {
    label: string;
    tabs: readonly { id: string; title: string; badge?: number }[];
    current: string;
    onselect: (id: string) => void;
  }

  const { label, tabs, current, onselect }: Props = $props();

  function step(event: KeyboardEvent, index: number): void {
    const next = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
    if (next === undefined || event.shiftKey || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const target = (next + tabs.length) % tabs.length;
    onselect(tabs[target].id);
    (event.currentTarget as HTMLElement).parentElement?.querySelectorAll('button')[target].focus();
  }
</script>

<div role="tablist" aria-label={label}>
  {#each tabs as { id, title, badge }, index (id)}
    <button
      role="tab"
      aria-selected={id === current}
      tabindex={id === current ? 0 : -1}
      onclick={() => onselect(id)}
      onkeydown={(event) => step(event, index)}
    >
      {title}{#if badge}<span>{badge}</span>{/if}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    background: var(--raised);
    box-shadow: inset 0 -1px var(--line);
  }
  button {
    height: 32px;
    padding: 0 clamp(4px, 2.4vw - 20px, 9px);
    border: 0;
    border-radius: 0;
    background: none;
    color: var(--muted);
  }
  [aria-selected='true'] {
    box-shadow: inset 0 -2px var(--accent);
    color: var(--text);
  }
  span {
    margin-left: 5px;
    padding: 0 5px;
    border-radius: 8px;
    background: var(--line);
    color: var(--text);
    font-size: 11px;
  }
</style>
