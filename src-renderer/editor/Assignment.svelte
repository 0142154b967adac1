<script lang="ts">
  import { changeSegments } from '../../src-main/panel/editing/segments.ts';
  import { MAX_REGISTERS } from '../../src-main/panel/memory-map.ts';
  import {
    assign,
    bitOrderOf,
    MAX_PINS,
    NO_BIT,
    NO_CROSSING,
    refollowPins,
    setBitOrder,
    setPinCount,
    wireTheRest,
    type Bit,
    type BitOrder,
    type Crossing,
    type PinList,
  } from '../../src-main/panel/editing/wiring.ts';
  import Choice from '../ui/Choice.svelte';
  import CellGrid from './CellGrid.svelte';
  import { editor } from './editor.svelte.ts';
  import NumberField from './NumberField.svelte';

  const { faulty }: { faulty: readonly string[] } = $props();

  let mode = $state<'pins' | 'bits'>('pins');
  const { panel, segment } = $derived(editor);
  const { registers = 0, bits = 8 } = $derived(panel.memory ?? { registers: undefined, bits: undefined });

  /** Each row and column, with what it gives a segment. */
  const [rows, columns] = $derived.by((): { name: string; gives: Crossing | Bit }[][] => {
    if (mode === 'bits') {
      return [
        Array.from({ length: bits }, (_, bit) => ({ name: `bit ${bit}`, gives: { bit } })),
        Array.from({ length: registers }, (_, register) => ({
          name: `reg ${register}`,
          gives: { register },
        })),
      ];
    }
    // A matrix takes every crossing of its own pins.
    const inMatrix = new Set(panel.matrices?.flatMap((matrix) => [...matrix.commons, ...matrix.segmentPins]));
    const listed = (pin: string): boolean =>
      !inMatrix.has(pin) || panel.segments.some(({ com, seg }) => pin === com || pin === seg);
    const commons = panel.commons.filter(listed).map((com) => ({ name: com, gives: { com } }));
    const direct = panel.technology === 'led' ? [{ name: 'LED', gives: { com: undefined } }] : [];
    return [
      commons.length > 0 ? commons : direct,
      panel.segmentPins.filter(listed).map((seg) => ({ name: seg, gives: { seg } })),
    ];
  });

  const keyOf = ({ com, seg, register, bit }: Crossing & Bit): string =>
    JSON.stringify(mode === 'pins' ? [com, seg] : [register, bit]);
  const cellAt = (row: number, column: number): Crossing | Bit => ({
    ...rows[row].gives,
    ...columns[column].gives,
  });
  const users = $derived(Map.groupBy(panel.segments, keyOf));
  const idsAt = (row: number, column: number): string[] =>
    users.get(keyOf(cellAt(row, column)))?.map(({ id }) => id) ?? [];

  function pick(row: number, column: number, joined: boolean): void {
    const id = segment?.id;
    if (id === undefined) editor.selection = { segment: idsAt(row, column).at(0) };
    else if (editor.change((old) => assign(old, id, cellAt(row, column), joined))) editor.stepSegment(1);
  }

  function clear(): void {
    editor.change((old) =>
      mode === 'pins'
        ? refollowPins(changeSegments(old, () => NO_CROSSING))
        : changeSegments(setBitOrder(old, 'free'), () => NO_BIT),
    );
    editor.selection = { segment: editor.ordered.at(0)?.id };
  }

  const setCount = (list: PinList) => (count: number) =>
    editor.change((old) => setPinCount(old, list, count));
  const setMemory = (size: { registers: number } | { bits: number }): boolean =>
    editor.change((old) =>
      refollowPins({ ...old, memory: { ...old.memory, registers: registers || 1, bits, ...size } }),
    );
</script>

<section class="column" aria-label="Assignment">
  <div class="bar">
    <Choice
      label="Assign"
      options={[
        ['pins', 'COM × SEG'],
        ['bits', 'Register bits'],
      ]}
      bind:value={mode}
    />
    {#if mode === 'pins'}
      <NumberField
        label="Commons"
        value={panel.commons.length}
        min={0}
        max={MAX_PINS.commons}
        whole
        oncommit={setCount('commons')}
      />
      <NumberField
        label="Pins"
        value={panel.segmentPins.length}
        min={0}
        max={MAX_PINS.segmentPins}
        whole
        oncommit={setCount('segmentPins')}
      />
      <button
        title="Give each segment without pins the next free crossing"
        onclick={() => editor.change((old) => wireTheRest(old))}
      >
        Wire the rest
      </button>
    {:else}
      <NumberField
        label="Registers"
        value={registers}
        min={1}
        max={MAX_REGISTERS}
        whole
        oncommit={(count) => setMemory({ registers: count })}
      />
      <NumberField
        label="Bits"
        value={bits}
        min={1}
        max={24}
        whole
        oncommit={(count) => setMemory({ bits: count })}
      />
      <select
        aria-label="Order of the bits"
        bind:value={
          () => bitOrderOf(panel), (order: BitOrder) => editor.change((old) => setBitOrder(old, order))
        }
      >
        <option value="free">Set one by one</option>
        <option value="pin">Pin after pin</option>
        <option value="common">Common after common</option>
      </select>
    {/if}
  </div>
  <div class="grow scroll">
    {#if rows.length > 0 && columns.length > 0}
      <CellGrid
        label={mode === 'pins' ? 'Crossings' : 'Bits'}
        rows={rows.map(({ name }) => name)}
        columns={columns.map(({ name }) => name)}
        {idsAt}
        selected={segment?.id}
        {faulty}
        onpick={pick}
      />
    {:else}
      <p class="empty">
        {mode === 'pins'
          ? 'Say how many commons and pins the glass has, or import its pin table.'
          : 'Say how many registers the display memory has.'}
      </p>
    {/if}
  </div>
  <div class="bar">
    <p class="grow muted" role="status">
      {#if segment}
        Click the cell of <strong>{segment.id}</strong>; the next segment follows. Shift+click joins two.
      {:else}Click a segment on the glass, then its cell.{/if}
    </p>
    <button onclick={clear}>Clear all</button>
  </div>
</section>

<style>
  section {
    border-top: 1px solid var(--line);
  }
  .scroll {
    margin: 0 8px;
  }

  strong {
    color: var(--text);
  }
</style>
