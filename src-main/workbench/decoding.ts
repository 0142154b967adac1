import { setImmediate } from 'node:timers/promises';
import type { ControllerState } from '../decoders/decoder.ts';
import { decode, type DecodedLayer } from '../decoders/stack.ts';
import { inspectorOf, labelledRows, Walk, type Filter, type LabelledRow } from '../decoders/table.ts';
import type { Session } from '../sessions/session.ts';
import { lastAtOrBelow } from '../trace/chunk.ts';
import { InputError } from '../trace/errors.ts';
import type { Progress } from '../trace/progress.ts';
import type { Trace } from '../trace/trace.ts';
import { cachedBy } from './cached.ts';
import type { AnnotationBox, AnnotationRow } from './annotations.ts';
import type { QueryContext } from './method.ts';
import { savedStacks, type SavedStack } from './saved-stacks.ts';

export type { SavedStack };

export interface Decoded {
  layers: DecodedLayer[];
  rows: LabelledRow[];
  chipAt?: (tick: number) => ControllerState;
  /** Why there are no layers. */
  error?: string;
}

export type DecodedStack = SavedStack & Decoded;

export interface SessionRow extends AnnotationRow {
  row: LabelledRow;
}

export const fromLayers = (layers: DecodedLayer[]): Decoded => ({
  layers,
  rows: labelledRows(layers),
  chipAt: inspectorOf(layers),
});

/** A saved stack may no longer fit its trace, which must not hide the others. */
function fromError(error: unknown): Decoded {
  if (!(error instanceof InputError)) throw error;
  return { layers: [], rows: [], error: error.message };
}

/** The session's stacks, decoded on this thread: for jobs. */
export function decodeSession(
  session: Pick<Session, 'documents' | 'trace'>,
  progress: Progress,
): DecodedStack[] {
  return savedStacks(session).map((stack) => {
    try {
      return { ...stack, ...fromLayers(decode(session.trace, stack.spec, progress)) };
    } catch (error) {
      return { ...stack, ...fromError(error) };
    }
  });
}

const resultsOf = cachedBy<Trace, Map<string, Promise<Decoded>>>(() => new Map());

/** Decodes in a job, and keeps the result for the queries that follow: for queries. */
export async function decodedSpec(
  id: number,
  spec: string,
  context: QueryContext,
  afresh = false,
): Promise<Decoded> {
  const session = await context.session(id);
  const results = resultsOf(session.trace);
  const kept = results.get(spec);
  if (kept && !afresh) return kept;
  const wanted = savedStacks(session).map((stack) => stack.spec);
  for (const other of results.keys()) if (!wanted.includes(other)) results.delete(other);
  const result = (
    context.call('decode', { input: { session: id }, specs: [spec] }) as Promise<{ stacks: DecodedLayer[][] }>
  ).then(({ stacks }) => fromLayers(stacks[0]), fromError);
  results.set(spec, result);
  result.catch(() => results.delete(spec));
  return result;
}

export async function decodedStacks(id: number, context: QueryContext): Promise<DecodedStack[]> {
  const stacks: DecodedStack[] = [];
  for (const stack of savedStacks(await context.session(id))) {
    stacks.push({ ...stack, ...(await decodedSpec(id, stack.spec, context)) });
  }
  return stacks;
}

/** The rows that hold anything. */
export function rowsOf(stacks: readonly DecodedStack[]): SessionRow[] {
  return stacks.flatMap(({ id, layers, rows }) =>
    rows
      .filter(({ count }) => count > 0)
      .map((row) => ({
        id: `${id}/${row.decoder.id}/${row.spec.id}`,
        label: row.title,
        signals: layers[0].signals,
        row,
      })),
  );
}

export function boxOf(row: LabelledRow, index: number): AnnotationBox {
  const tone = row.tone(index);
  const { fromTick, toTick } = row.data;
  return {
    fromTick: fromTick[index],
    toTick: toTick[index],
    labels: row.labels(index),
    tone: tone === 'address' ? 'control' : tone,
  };
}

/** Narrower annotations that lie this close are drawn as one box. */
const MIN_PIXELS = 3;

/** It steps by pixels where annotations are dense, so it costs what the pixels cost. */
export function boxesOf(row: LabelledRow, fromTick: number, toTick: number, width: number): AnnotationBox[] {
  const { fromTick: starts, toTick: ends } = row.data;
  const leastTicks = (Math.max(0, toTick - fromTick) / width) * MIN_PIXELS;
  const boxes: AnnotationBox[] = [];
  for (let first = lastAtOrBelow(ends, Math.ceil(fromTick) - 1) + 1; starts[first] <= toTick;) {
    let last = first;
    while (starts[last] <= toTick) {
      const next = lastAtOrBelow(ends, (last === first ? starts[first] : ends[last]) + leastTicks, last);
      if (next <= last) break;
      last = next;
    }
    const tone = row.hasWarning(first, last) ? 'warning' : 'data';
    boxes.push(
      last === first ? boxOf(row, first) : { fromTick: starts[first], toTick: ends[last], labels: [], tone },
    );
    first = last + 1;
  }
  return boxes;
}

const STEPS_BETWEEN_BREAKS = 16_384;

/** Visits what passes the filter until `visit` returns true. It takes breaks, since it runs on the main thread. */
export async function walkFiltered(
  rows: readonly LabelledRow[],
  walk: Walk,
  filter: Filter,
  progress: Progress,
  visit: (row: number, index: number) => boolean,
): Promise<void> {
  const total = rows.reduce((sum, { count }) => sum + count, 0);
  for (let steps = 1; walk.next(); steps++) {
    if (filter(rows[walk.row], walk.index) && visit(walk.row, walk.index)) return;
    if (steps % STEPS_BETWEEN_BREAKS !== 0) continue;
    progress(steps / total);
    await setImmediate();
  }
}

/** The lines of a table, each as a row and an index in it. */
export interface TableIndex {
  rows: Uint16Array;
  indexes: Uint32Array;
}

/** The last table of each trace, under its first row so that it goes when its decoder does. */
const tables = new WeakMap<
  LabelledRow,
  { key: string; rows: readonly LabelledRow[]; table: Promise<TableIndex> }
>();

/** `key` stands for the filter. */
export function tableOf(
  rows: readonly LabelledRow[],
  key: string,
  filter: Filter,
  progress: Progress,
): Promise<TableIndex> {
  const kept = tables.get(rows[0]);
  if (kept?.key === key && kept.rows.length === rows.length && kept.rows.every((row, i) => row === rows[i]))
    return kept.table;
  const table = buildTable(rows, filter, progress);
  if (rows.length > 0) tables.set(rows[0], { key, rows, table });
  table.catch(() => tables.delete(rows[0]));
  return table;
}

async function buildTable(
  rows: readonly LabelledRow[],
  filter: Filter,
  progress: Progress,
): Promise<TableIndex> {
  const most = rows.reduce((sum, { count }) => sum + count, 0);
  const table = { rows: new Uint16Array(most), indexes: new Uint32Array(most) };
  let count = 0;
  await walkFiltered(rows, new Walk(rows), filter, progress, (row, index) => {
    table.rows[count] = row;
    table.indexes[count++] = index;
    return false;
  });
  return { rows: table.rows.subarray(0, count), indexes: table.indexes.subarray(0, count) };
}
