<script lang="ts">
  import { bench } from '../shell/bench.svelte.ts';
  import type { SessionView } from '../shell/host.ts';
  import { live } from '../shell/live.svelte.ts';

  const { session }: { session: SessionView } = $props();

  const panel = (): { panel: Record<string, unknown> } | undefined =>
    session.glass.panel ? { panel: session.glass.panel } : undefined;
  const derivedTables = live('panelTables', panel);
  const lint = live('panelIssues', panel);
  const wanted = $derived(new Set([...bench.marked, ...bench.hovered]));

  $effect(() => () => (bench.hovered = []));
</script>

<div class="column scroll">
  <ul class="plain" aria-label="Faults in the map">
    {#each lint.value?.issues ?? [] as { severity, message, segments }, index (index)}
      <li
        class={severity}
        onpointerenter={() => (bench.hovered = segments)}
        onpointerleave={() => (bench.hovered = [])}
      >
        <b>{severity === 'error' ? 'Fault' : 'Unfinished'}:</b>
        {message}
      </li>
    {:else}
      {#if lint.value}<li class="muted">The map of “{lint.value.name}” has no faults.</li>{/if}
    {/each}
  </ul>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
  <div class="tables" role="group" aria-label="Tables of the map" tabindex="0">
    {#each derivedTables.value?.tables ?? [] as { title, columns, rows, note } (title)}
      <section>
        <h2>{title}</h2>
        {#if note}
          <p class="muted">{note}</p>
        {:else}
          <table class="mono" aria-label={title}>
            <thead>
              <tr>
                {#each columns as column, index (index)}<th scope="col">{column}</th>{/each}
              </tr>
            </thead>
            <tbody>
              {#each rows as { label, cells }, y (y)}
                <tr>
                  <th scope="row">{label}</th>
                  {#each cells as { text, segments }, x (x)}
                    <td
                      class:linked={segments.some((id) => wanted.has(id))}
                      onpointerenter={() => (bench.hovered = segments)}
                      onpointerleave={() => (bench.hovered = [])}
                      onclick={() => segments.length === 1 && (bench.selection = { segment: segments[0] })}
                    >
                      {text}
                    </td>
                  {/each}
                </tr>
              {/each}
            </tbody>
          </table>
        {/if}
      </section>
    {/each}
  </div>
</div>

<style>
  ul {
    display: grid;
    gap: 3px;
    padding: 6px 8px 0;
  }
  .tables {
    display: flex;
    flex-wrap: wrap;
    align-items: start;
    gap: 10px 18px;
    padding: 8px;
  }
  h2 {
    font-size: 12px;
    min-width: 100%;
    width: 0;
    margin-bottom: 3px;
  }
  section {
    min-width: 200px;
  }
  table {
    font-size: 11px;
  }
  th,
  td {
    padding: 0 5px;
    border: 1px solid var(--line);
    text-align: center;
  }
  th {
    position: static;
    background: var(--raised);
    color: var(--muted);
  }
  .linked {
    background: var(--accent);
    color: var(--on-accent);
  }
</style>
