<script lang="ts">
  import { plural } from '../../src-main/trace/units.ts';
  import { activity } from '../shell/activity.svelte.ts';
  import { bridge, call } from '../shell/host.ts';
  import ReadingCells from './ReadingCells.svelte';
  import ReadingForm from './ReadingForm.svelte';
  import { work, type Typed } from './work.svelte.ts';

  const { suspects }: { suspects: readonly number[] } = $props();

  let memory = $state('');

  function add(typed: Typed): void {
    work.readings.push({ memory, ...typed });
    memory = '';
  }

  async function load(): Promise<void> {
    const path = await bridge.pickFile('Load readings', [
      { name: 'Tables', extensions: ['csv', 'tsv', 'txt'] },
    ]);
    if (path === null) return;
    const rows = await call('readObservations', { path, key: 'memory' });
    work.readings.push(
      ...rows.map(({ key, shows, lit = [] }) => ({ memory: key, shows, lit: lit.join(' ') })),
    );
  }

  function remove(from: number, count: number): void {
    const gone = work.readings.splice(from, count);
    const run = (): void => void work.readings.splice(from, 0, ...gone);
    activity.notify({
      tone: 'info',
      text: `Removed ${plural(count, 'reading')}`,
      action: { title: 'Undo', run },
    });
  }
</script>

<div class="column">
  <ReadingForm action="Add" onadd={add}>
    <input
      class="mono wide"
      aria-label="Memory"
      placeholder="Memory: 3F 06 5B"
      required
      spellcheck="false"
      bind:value={memory}
    />
  </ReadingForm>
  <div class="grow scroll">
    {#if work.readings.length > 0}
      <table aria-label="Readings">
        <thead>
          <tr>
            <th class="number">No.</th><th class="half">Memory</th><th>Showed</th><th colspan="2">
              Lit symbols
            </th>
          </tr>
        </thead>
        <tbody>
          {#each work.readings as reading, index (reading)}
            {@const name = `reading ${index + 1}`}
            <tr>
              <td class="number muted">{index + 1}</td>
              <td class="half">
                <input
                  class="mono"
                  aria-label="Memory of {name}"
                  spellcheck="false"
                  bind:value={reading.memory}
                />
              </td>
              <ReadingCells
                bind:reading={work.readings[index]}
                {name}
                suspect={suspects.includes(index)}
                onremove={() => remove(index, 1)}
              />
            </tr>
          {/each}
        </tbody>
      </table>
    {:else}
      <p class="empty">
        Type the display memory in hex, register 0 first, and what the glass read. The last character is digit
        0. Write ? for a digit that you could not read.
      </p>
    {/if}
  </div>
  <div class="bar">
    <button onclick={load}>Load a CSV…</button>
    <button disabled={work.readings.length === 0} onclick={() => remove(0, work.readings.length)}>
      Remove all
    </button>
  </div>
</div>

<style>
  .wide {
    flex: 1.5;
  }
  .half {
    width: 48%;
  }
  td.half {
    padding: 2px;
  }
  td input {
    width: 100%;
  }
</style>
