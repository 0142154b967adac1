<script lang="ts">
  import { describeOrigin } from '../../src-main/analysis/describe.ts';
  import { formatQuantity, hexDigits } from '../../src-main/trace/units.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import type { SessionView } from '../shell/host.ts';
  import { live } from '../shell/live.svelte.ts';

  const { session }: { session: SessionView } = $props();

  const ROW_PX = 18;
  const SPARE_ROWS = 10;

  const signals = $derived.by(() => {
    const { selectedSegment, selection } = bench;
    const names = selectedSegment ? bench.signalsOf(selectedSegment) : [selection.signal];
    return session.signals
      .map(({ name }) => name)
      .filter((name) => names.includes(name))
      .sort((a, b) => names.indexOf(a) - names.indexOf(b));
  });
  const program = live('program', () => ({ session: session.id }));
  const moment = live('explain', () => ({ session: session.id, tick: bench.cursor, signals }));

  const lines = $derived(program.value ?? []);
  /** The columns are as wide as the program's largest address, word and line number. */
  const widths = $derived.by(() => {
    const digits = (key: 'address' | 'word' | 'line', radix: number): number =>
      lines.reduce((most, line) => Math.max(most, line[key] ?? 0), 0).toString(radix).length;
    const hasSource = lines.some(({ line }) => line !== undefined);
    return {
      address: Math.max(3, digits('address', 16)),
      word: digits('word', 16),
      line: hasSource ? digits('line', 10) : 0,
    };
  });
  const origins = $derived(
    moment.value?.signals.flatMap(({ name, origins: list }) =>
      list.map((origin) => ({ ...origin, signal: name })),
    ) ?? [],
  );
  const focus = $derived(
    bench.selection.address ??
      origins.find(({ address }) => address !== undefined)?.address ??
      moment.value?.address,
  );

  let listing = $state<HTMLElement>();
  let heightPx = $state(0);
  let scrollPx = $state(0);
  const first = $derived(Math.max(0, Math.floor(scrollPx / ROW_PX) - SPARE_ROWS));
  const visible = $derived(lines.slice(first, first + Math.ceil(heightPx / ROW_PX) + 2 * SPARE_ROWS));

  $effect(() => {
    const topPx = ROW_PX * lines.findIndex(({ address }) => address !== undefined && address === focus);
    if (!listing || topPx < 0) return;
    if (topPx < listing.scrollTop || topPx > listing.scrollTop + heightPx - 2 * ROW_PX)
      listing.scrollTop = topPx - heightPx / 2;
  });
</script>

<div class="column">
  <ul class="plain why scroll" aria-label="Behind the selected pins">
    {#each origins as origin, index (index)}
      {@const [place, symbol, text] = describeOrigin(origin)}
      <li>
        <button
          class="item"
          title="{formatQuantity(bench.seconds(origin.tick), 's', 7)}  {place}  {symbol}  {text}"
          aria-current={origin.address !== undefined && origin.address === focus}
          onclick={() => (bench.selection = { ...bench.selection, address: origin.address })}
        >
          <strong>{origin.signal}</strong>
          {#if origin.address !== undefined}
            <span class="muted">{origin.role === 'write' ? 'set by' : 'from'}</span>
            <span class="mono place">{symbol || place.split(',')[0]}</span>
          {/if}
          <span class="mono">{text}</span>
        </button>
      </li>
    {:else}
      {#if signals.length === 0}<li class="muted hint">Select a segment or an edge to see its code.</li>{/if}
    {/each}
  </ul>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
  <div
    class="grow scroll mono"
    role="region"
    aria-label="Listing"
    tabindex="0"
    bind:this={listing}
    bind:clientHeight={heightPx}
    onscroll={(event) => (scrollPx = event.currentTarget.scrollTop)}
  >
    <div class="sheet" style:height="{lines.length * ROW_PX}px" style:padding-top="{first * ROW_PX}px">
      {#each visible as { address, word, line, text }, offset (first + offset)}
        {@const isCode = address !== undefined && word !== undefined}
        {@const comment = text.includes(';') ? text.indexOf(';') : text.length}
        <div
          class="line"
          class:origin={isCode && origins.some((origin) => origin.address === address)}
          aria-current={isCode && address === focus}
          style:height="{ROW_PX}px"
        >
          <span class="pointer" title="Executing at the cursor">
            {isCode && address === moment.value?.address ? '▶' : ''}
          </span>
          <span class="muted" style:width="{widths.address + 1 + widths.word}ch">
            {isCode ? `${hexDigits(address, 4 * widths.address)} ${hexDigits(word, 4 * widths.word)}` : ''}
          </span>
          {#if widths.line > 0}<span class="muted source-line" style:width="{widths.line}ch">
              {line}
            </span>{/if}
          <span class="text">{text.slice(0, comment)}<span class="muted">{text.slice(comment)}</span></span>
        </div>
      {/each}
    </div>
  </div>
</div>

<style>
  .why {
    flex: none;
    max-height: 40%;
    border-bottom: 1px solid var(--line);
    background: var(--raised);
  }
  button.item,
  .hint {
    min-height: 24px;
    padding: 3px 10px;
    overflow-wrap: anywhere;
  }
  .place {
    color: var(--accent);
  }
  .sheet {
    width: max-content;
    min-width: 100%;
  }
  .line {
    display: flex;
    align-items: center;
    gap: 1ch;
    padding-right: 10px;
  }
  .origin {
    box-shadow: inset 3px 0 #ff9500;
    background: var(--warn-soft);
  }
  .line[aria-current='true'] {
    background: var(--accent-soft);
  }
  .pointer {
    width: 2ch;
    color: var(--accent);
    text-align: right;
  }
  .source-line {
    text-align: right;
  }
  .text {
    margin-left: 1ch;
    white-space: pre;
  }
</style>
