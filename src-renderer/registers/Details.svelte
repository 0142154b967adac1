<script lang="ts">
  import type { RegisterSpec } from '../../src-main/devices/device.ts';
  import { formatHex, formatList, formatQuantity } from '../../src-main/trace/units.ts';
  import type { RegisterWrite } from '../../src-main/trace/writes.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import type { SessionView } from '../shell/host.ts';
  import { bitsOf, hasBit, type Links } from './links.ts';
  import { originName, showOrigin } from './origins.ts';
  import SegmentWave from './SegmentWave.svelte';

  interface Props {
    session: SessionView;
    specs: readonly RegisterSpec[];
    links: Links;
    /** The last write to each of `specs`. */
    writes: readonly (RegisterWrite | undefined)[];
  }

  const { session, specs, links, writes }: Props = $props();

  const segment = $derived(bench.selectedSegment);
  const bit = $derived(bench.selection.bit);
  const masks = $derived(
    bit ? new Map([[bit.register, 2 ** bit.bit]]) : links.masksOf(segment ? [segment.id] : []),
  );
  const involved = $derived([...specs.keys()].filter((index) => masks.has(specs[index].name)));
  const last = $derived(
    involved
      .flatMap((index) => writes[index] ?? [])
      .sort((a, b) => b.tick - a.tick)
      .at(0),
  );

  const places = $derived(
    involved.map((index) => {
      const spec = specs[index];
      const bits = bitsOf(spec).filter((each) => hasBit(masks.get(spec.name) ?? 0, each));
      return bits.length === spec.bits
        ? spec.name
        : `${spec.name} bit${bits.length > 1 ? 's' : ''} ${bits.join(',')}`;
    }),
  );
  const subject = $derived(
    segment?.id ?? (bit && (formatList(links.segmentsOf(bit), 4) || bench.selection.signal)),
  );
</script>

<section aria-label="Selected bit or segment">
  {#if segment || involved.length > 0}
    <div class="grow">
      <p title={places.join('; ')}>
        {#if subject}<b>{subject}</b> ·{/if}
        {#if segment}{bench.signalsOf(segment).join(' − ')} ·{/if}
        {formatList(places, 2) || 'no register bit'}
        {#if !segment}<span class="muted">{specs[involved[0]].label}</span>{/if}
      </p>
      <p class="muted">
        {#if last}
          {@const bits = specs.find(({ name }) => name === last.register)?.bits}
          Last write:
          <button class="link" onclick={() => bench.moveCursor(last.tick)}>
            {formatQuantity(bench.seconds(last.tick), 's', 7)}
          </button>
          {#if originName(last)}· <button class="link" onclick={() => showOrigin(last)}>
              {originName(last)}
            </button>{/if}
          · <span class="number">{last.register} = {formatHex(last.value, bits)}</span>
        {:else if writes.length > 0}
          No write is logged before the cursor.
        {/if}
      </p>
    </div>
    {#if segment}<SegmentWave {session} signals={bench.signalsOf(segment)} />{/if}
  {:else}
    <p class="muted">
      {#if bench.panel}Select a bit or a segment to see its pins, waveform and last write.{/if} A folded corner
      marks a bit that has just changed.
    </p>
  {/if}
</section>

<style>
  section {
    display: flex;
    flex: none;
    align-items: center;
    gap: 8px;
    min-height: 46px;
    padding: 2px 8px;
    border-top: 1px solid var(--line);
    background: var(--raised);
    font-size: 12px;
  }
</style>
