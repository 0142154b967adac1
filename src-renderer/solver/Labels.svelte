<script lang="ts">
  import type { SteadyPicture } from '../../src-main/analysis/solver/pictures.ts';
  import type { PortableReading } from '../../src-main/analysis/solver/portable.ts';
  import { parseQuantity } from '../../src-main/trace/units.ts';
  import Glass from '../glass/Glass.svelte';
  import { bench } from '../shell/bench.svelte.ts';
  import TextField from '../timing/TextField.svelte';
  import type { Label } from './labels.ts';
  import ReadingCells from './ReadingCells.svelte';
  import ReadingForm from './ReadingForm.svelte';
  import type { Typed } from './work.svelte.ts';

  interface Props {
    labels: Label[];
    earlier: PortableReading[];
    pictures: readonly SteadyPicture[];
    /** Indices into the labels, and then into the earlier readings. */
    suspects: readonly number[];
    timeOf: (tick: number) => string;
  }

  let { labels = $bindable(), earlier = $bindable(), pictures, suspects, timeOf }: Props = $props();

  let form = $state<ReturnType<typeof ReadingForm>>();
  let list: HTMLElement;
  const indexAt = (tick: number): number =>
    Math.max(
      0,
      pictures.findLastIndex(({ from }) => bench.ticks(from) <= tick),
    );
  const current = $derived(indexAt(bench.cursor));

  export function goTo(tick: number): void {
    bench.moveCursor(tick);
    form?.focus();
  }

  function step(by: number): void {
    const target = pictures[current + by];
    if (target) goTo(bench.ticks(target.at));
  }

  function add(typed: Typed): void {
    const others = labels.filter(({ tick }) => tick !== bench.cursor);
    labels = [...others, { tick: bench.cursor, ...typed }].sort((a, b) => a.tick - b.tick);
    const labelled = new Set(labels.map(({ tick }) => indexAt(tick)));
    const next = pictures.find((_, index) => index > current && !labelled.has(index));
    if (next) goTo(bench.ticks(next.at));
  }

  $effect(() => void setTimeout(() => form?.focus()));
  $effect(() => {
    const index = labels.findLastIndex(({ tick }) => tick <= bench.cursor);
    list.querySelectorAll('tbody tr')[index]?.scrollIntoView({ block: 'nearest' });
  });
</script>

<div class="glass">
  {#if bench.panel}<Glass panel={bench.panel} contrast={bench.picture?.contrast} />{/if}
</div>
<div class="bar moment">
  <button disabled={current === 0} onclick={() => step(-1)}>‹ Previous</button>
  <span class="number">Picture {Math.min(current + 1, pictures.length)} of {pictures.length}, at</span>
  <TextField
    label="Time"
    text={timeOf(bench.cursor)}
    characters={11}
    accept={(text) => bench.moveCursor(bench.ticks(parseQuantity(text, 's', 'Time')))}
  />
  <button disabled={current >= pictures.length - 1} onclick={() => step(1)}>Skip ›</button>
</div>
<ReadingForm bind:this={form} action="Label" onadd={add} />
<div class="grow scroll" bind:this={list}>
  {#if labels.length + earlier.length > 0}
    <table aria-label="Labels">
      <thead><tr><th>Time</th><th>Showed</th><th colspan="2">Lit symbols</th></tr></thead>
      <tbody>
        {#each labels as label, index (label)}
          {@const name = timeOf(label.tick)}
          <tr aria-current={indexAt(label.tick) === current}>
            <td class="time"><button class="quiet" onclick={() => goTo(label.tick)}>{name}</button></td>
            <ReadingCells
              bind:reading={labels[index]}
              {name}
              suspect={suspects.includes(index)}
              onremove={() => labels.splice(index, 1)}
            />
          </tr>
        {/each}
        {#each earlier as { name, shows, lit }, index (index)}
          <tr class:suspect={suspects.includes(labels.length + index)}>
            <td class="muted">{name}</td><td class="mono">{shows}</td><td class="mono">{lit?.join(' ')}</td>
            <td class="time">
              <button
                class="quiet"
                aria-label="Remove {name}"
                onclick={() => (earlier = earlier.toSpliced(index, 1))}
              >
                ✕
              </button>
            </td>
          </tr>
        {/each}
      </tbody>
    </table>
  {/if}
</div>

<style>
  .glass {
    flex: none;
    height: 26%;
    padding: 8px 8px 0;
  }
  .moment {
    justify-content: center;
  }
  tr {
    scroll-margin-top: 2lh;
  }
  .time {
    padding: 0 2px;
    white-space: nowrap;
  }
  .suspect {
    background: var(--fail-soft);
  }
</style>
