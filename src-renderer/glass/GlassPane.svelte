<script lang="ts">
  import type { Panel } from '../../src-main/panel/panel.ts';
  import { DC_LEGEND, dcColour, rmsColour } from '../../src-main/analysis/colours.ts';
  import { describeDrive, describeWaveform } from '../../src-main/analysis/describe.ts';
  import { formatMv, formatQuantity } from '../../src-main/trace/units.ts';
  import { topicOfPane } from '../help/topics.ts';
  import HelpLink from '../help/HelpLink.svelte';
  import { bench } from '../shell/bench.svelte.ts';
  import { runCommand } from '../shell/features.ts';
  import type { SessionView } from '../shell/host.ts';
  import Choice from '../ui/Choice.svelte';
  import Glass from './Glass.svelte';
  import { stepPicture } from './pictures.ts';

  const { session, panel }: { session: SessionView; panel: Panel } = $props();

  let mode = $state<'picture' | 'dc' | 'rms'>('picture');
  const { picture } = $derived(bench);
  /** A grid of crossings, which reads as nothing until its segments are named. */
  const unmapped = $derived(
    session.origin.kind === 'capture' &&
      session.glass.from !== 'user' &&
      !panel.digits?.length &&
      !panel.matrices?.length,
  );
  const topV = $derived(
    Math.max(panel.thresholds.fullV, ...session.check.drives.map(({ swingV }) => swingV)),
  );

  /** The figure that the verdict uses: the worst mean over one window. */
  const results = $derived(new Map(session.check.segments.map((result) => [result.id, result])));

  /** NaN where the record cannot tell whether a segment is lit. */
  const contrast = $derived.by(() => {
    const unknown = new Set(picture?.unknown);
    return picture?.contrast.map((level, index) => (unknown.has(bench.segments[index]?.id) ? NaN : level));
  });

  const fills = $derived.by(() => {
    if (mode === 'picture' || !picture) return undefined;
    const colour =
      mode === 'dc'
        ? (mv: number) => dcColour(mv, session.check.limitMv)
        : (volts: number) => rmsColour(volts, topV);
    return Array.from(
      mode === 'dc' ? bench.segments.map(({ id }) => results.get(id)?.dcMv ?? NaN) : picture.rmsV,
      (value) => (Number.isNaN(value) ? undefined : colour(value)),
    );
  });

  const detail = $derived.by(() => {
    const wanted = bench.hovered.length === 1 ? bench.hovered[0] : bench.selection.segment;
    const index = bench.segments.findIndex(({ id }) => id === wanted);
    const { drives } = session.check;
    if (index < 0 || !picture)
      return (
        bench.segmentTool?.hint ?? drives.map(drives.length > 1 ? describeWaveform : describeDrive).join('\n')
      );
    const segment = bench.segments[index];
    const result = results.get(segment.id);
    const facts = [
      segment.id,
      bench.signalsOf(segment).join(' − '),
      session.glass.controller
        ? 'DC not measured'
        : result && `DC ${formatMv(result.dcMv)}${result.verdict === 'inconclusive' ? ', inconclusive' : ''}`,
    ];
    const state = Number.isNaN(contrast?.[index])
      ? 'unknown'
      : picture.lit.includes(segment.id)
        ? 'lit'
        : 'unlit';
    const now = Number.isNaN(picture.rmsV[index])
      ? `at the cursor: ${state}`
      : `this period: ${state}, ${picture.rmsV[index].toFixed(3)} V RMS, mean ${formatMv(picture.dcMv[index])}`;
    return `${facts.filter(Boolean).join(' · ')}\n${now}`;
  });

  function pick(segment: string): void {
    const { finding } = bench.selection;
    bench.selection = {
      segment,
      finding: bench.selectedFinding?.segments.includes(segment) ? finding : undefined,
    };
    bench.segmentTool?.use(segment);
  }

  function step(event: KeyboardEvent): void {
    const { segments, selection } = bench;
    const by = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1, Enter: 0 }[event.key];
    if (by === undefined || event.altKey || segments.length === 0) return;
    event.preventDefault();
    const index = segments.findIndex(({ id }) => id === selection.segment);
    const { id } = segments[index < 0 ? 0 : (index + by + segments.length) % segments.length];
    if (by === 0) pick(id);
    else bench.selection = { segment: id };
  }
</script>

<div class="column">
  <div class="bar head">
    {#if panel.technology === 'lcd'}
      <Choice
        label="Show the glass as"
        options={[
          ['picture', 'Picture'],
          ['dc', 'DC'],
          ['rms', 'RMS'],
        ]}
        bind:value={mode}
      />
    {/if}
    {#if unmapped}
      <span class="grow map">
        <button class="link" onclick={() => runCommand('map-solver')}>Map this glass…</button>
      </span>
    {:else}
      <output class="grow clip mono" aria-label="The glass reads" aria-live="off" title={picture?.text}>
        {picture?.text.trim().replace(/ *\n/g, ' ⏎ ')}
      </output>{/if}
    <button
      class="quiet"
      aria-label="Previous picture"
      title="Previous picture (Shift+P)"
      onclick={() => stepPicture(-1)}
    >
      ‹
    </button>
    {#if !unmapped}<span class="muted time">{formatQuantity(bench.seconds(bench.cursor), 's')}</span>{/if}
    <button class="quiet" aria-label="Next picture" title="Next picture (P)" onclick={() => stepPicture(1)}>
      ›
    </button>
    <HelpLink topic={topicOfPane('glass')} about="the glass" />
  </div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (an application role takes its own keys) -->
  <div
    class="grow stage"
    role="application"
    tabindex="0"
    aria-label="Glass; arrow keys select a segment"
    onkeydown={step}
  >
    <Glass
      {panel}
      {fills}
      contrast={bench.preview ?? contrast}
      marked={bench.marked}
      hovered={bench.hovered}
      onpick={pick}
      onhover={(segment) => (bench.hovered = segment === undefined ? [] : [segment])}
    />
  </div>
  {#if mode === 'dc'}
    <p class="legend">
      {#each DC_LEGEND as { colour, label } (label)}<span>
          <i style:background={colour}></i>{label}
        </span>{/each}
    </p>
  {:else if mode === 'rms'}
    <p class="legend">
      0 V<i
        class="ramp"
        style:background="linear-gradient(90deg, {[0, 1, 2, 3].map((stop) => rmsColour(stop, 3)).join()})"
      ></i>{formatQuantity(topV, 'V', 3)} RMS in this period
    </p>
  {/if}
  <p class="detail muted" title={detail}>{detail}</p>
</div>

<style>
  .head {
    flex-wrap: nowrap;
    gap: 2px;
    height: 32px;
    padding: 0 4px;
    border-bottom: 1px solid var(--line);
    background: var(--raised);
  }
  output {
    padding: 0 6px;
    text-align: center;
    white-space: pre;
  }
  .map {
    overflow: hidden;
    text-align: center;
  }
  .time {
    flex: none;
  }
  .stage {
    padding: 6px 8px 0;
  }
  .legend {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    justify-content: center;
    gap: 0 10px;
    font-size: 11px;
  }
  .ramp {
    width: 140px;
    margin: 0;
  }
  /* A fixed height, so that the glass does not move under the pointer as this line changes. */
  .detail {
    display: grid;
    flex: none;
    align-content: safe center;
    height: 36px;
    padding: 0 8px;
    overflow: hidden;
    font-size: 12px;
    text-align: center;
    white-space: pre-line;
  }
</style>
