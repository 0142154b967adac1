<script lang="ts">
  import { untrack } from 'svelte';
  import { countDifferent, steadyPictures } from '../../src-main/analysis/solver/pictures.ts';
  import type { PortableReading } from '../../src-main/analysis/solver/portable.ts';
  import type { Panel } from '../../src-main/panel/panel.ts';
  import { formatQuantity, plural } from '../../src-main/trace/units.ts';
  import ControllerPane from '../controllers/ControllerPane.svelte';
  import { proposed } from '../controllers/watch.svelte.ts';
  import { answerTo } from '../editor/answer.svelte.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import { saveDocument } from '../shell/documents.ts';
  import type { SessionView } from '../shell/host.ts';
  import WiringPane from '../wiring/WiringPane.svelte';
  import Labels from './Labels.svelte';
  import { savedEarlier, savedLabels } from './labels.ts';
  import Result from './Result.svelte';
  import { openAnotherCapture, suspectsOf } from './solutions.ts';
  import { withNames } from './work.svelte.ts';

  interface Props {
    session: SessionView;
    panel: Panel | undefined;
    /** The readings that the next capture to be opened takes over. */
    carried: PortableReading[] | undefined;
    onclose: () => void;
  }

  let { session, panel, carried = $bindable(), onclose }: Props = $props();
  /** Ten numerals tell a digit's strokes apart with some to spare; with fewer than this, it seldom works. */
  const FEW_PICTURES = 5;

  let labels = $state(untrack(() => savedLabels(session)));
  let earlier = $state.raw(untrack(() => carried ?? savedEarlier(session)));
  let correcting = $state(false);
  let labelView = $state<ReturnType<typeof Labels>>();
  carried = undefined;

  const offered = $derived(!session.glass.controller && (proposed.controllers?.length ?? 0) > 0);
  const hasGlass = $derived(session.glass.panel !== null && !offered);
  const pictures = $derived(steadyPictures(session.check));
  const timeOf = (tick: number): string => formatQuantity(bench.seconds(tick), 's', 5);

  const answer = answerTo('solveCapture', () =>
    labels.length + earlier.length > 0 && hasGlass
      ? {
          input: { session: session.id },
          // A panel has only the crossings that are known already; the grid has them all.
          glass: session.glass.from === 'user' ? { panel: null } : undefined,
          panel,
          earlier,
          labels: withNames(labels).map((label) => ({
            ...label,
            name: timeOf(label.tick),
            at: bench.seconds(label.tick),
          })),
        }
      : undefined,
  );

  const instruction = $derived.by(() => {
    if (offered) return "This is a display controller's bus. Accept the chip to see its memory as a grid.";
    if (!hasGlass)
      return 'No glass was found in this capture. Say which channels are commons and which are segment pins. For a bus, name its controller in the Controller pane.';
    if (labels.length + earlier.length > 0) return undefined;
    const count = countDifferent(pictures);
    const few =
      count < FEW_PICTURES ? ' That is too few for a whole map, so you will be asked for more captures.' : '';
    return `Type what the glass showed in this picture, and press Enter. The capture has ${plural(count, 'different picture')}.${few}`;
  });

  $effect(() => {
    if (labels.length > 0 || session.documents.labels) saveDocument(session, 'labels', labels);
    if (earlier.length > 0 || session.documents.earlierLabels)
      saveDocument(session, 'earlierLabels', earlier);
  });
  // A capture opens at its end, and people label from the start.
  $effect(() => {
    const first = pictures.at(0);
    if (first) untrack(() => labels.length === 0 && bench.moveCursor(bench.ticks(first.at)));
  });

  async function addCapture(): Promise<void> {
    carried = answer.value?.readings.map((reading, index) =>
      index < labels.length ? { ...reading, name: `${session.name} at ${reading.name}` } : reading,
    );
    if (!(await openAnotherCapture())) carried = undefined;
  }
</script>

<div class="column">
  {#if hasGlass && !correcting}
    <Labels
      bind:this={labelView}
      bind:labels
      bind:earlier
      {pictures}
      {timeOf}
      suspects={suspectsOf(answer.value)}
    />
  {:else if offered || session.glass.controller}
    <div class="grow"><ControllerPane {session} /></div>
  {:else}
    <div class="grow"><WiringPane {session} /></div>
  {/if}
  {#if hasGlass}
    <div class="bar">
      <button onclick={() => (correcting = !correcting)}>
        {correcting ? 'Back to the labels' : 'Correct the channels'}
      </button>
      <!-- What the glass showed is often written down there. -->
      <p class="notes muted">{session.notes}</p>
    </div>
  {/if}
</div>
<Result {answer} {instruction} hasSignals={hasGlass} fromCapture {onclose}>
  {#snippet actions({ code, at })}
    {#if at !== undefined}
      <button class="primary" disabled={answer.stale} onclick={() => labelView?.goTo(bench.ticks(at))}>
        Go to that picture
      </button>
    {:else if code === 'record'}
      <button class="primary" disabled={answer.stale} onclick={addCapture}>Add a capture…</button>
    {/if}
  {/snippet}
</Result>

<style>
  .notes {
    flex: 1 1 260px;
    max-height: 5lh;
    overflow: auto;
    white-space: pre-line;
  }
</style>
