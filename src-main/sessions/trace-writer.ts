import { makeOverview } from '../trace/overview.ts';
import type { Progress } from '../trace/progress.ts';
import { NODE_FIELDS } from '../trace/pyramid.ts';
import type { Trace } from '../trace/trace.ts';
import { encodeChunk, encodeNodes } from './codec.ts';
import type { Database } from './database.ts';
import { packBytes } from './packed-bytes.ts';
import { FORMAT } from './schema.ts';

const BATCH_BYTES = 2 ** 20;
const BATCH_ROWS = 1000;

/** Makes the row that a trace's data will hang from. Until a session claims it, it is nobody's and may be swept away. */
export function beginTrace(db: Database, trace: Trace): number {
  const { ticksPerSecond, startTick, endTick, notes, warnings } = trace;
  const info = JSON.stringify({ ticksPerSecond, startTick, endTick, notes, warnings });
  const insert = db.prepare('INSERT INTO traces (info, writer_pid, written_at, format) VALUES (?, ?, ?, ?)');
  return Number(insert.run(info, process.pid, Date.now(), FORMAT).lastInsertRowid);
}

/** Writes in many short transactions, with the encoding outside them, so that other writers never wait for long. */
export function writeTrace(db: Database, traceId: number, trace: Trace, progress: Progress): void {
  const insertSignal = db.prepare('INSERT INTO signals (trace_id, role, info, count) VALUES (?, ?, ?, ?)');
  const insertSummary = db.prepare(
    'INSERT INTO summaries (signal_id, blocks, labels, overview_count, overview) VALUES (?, ?, ?, ?, ?)',
  );
  const insertChunk = db.prepare('INSERT INTO chunks (signal_id, number, data) VALUES (?, ?, ?)');
  const insertAttachment = db.prepare('INSERT INTO attachments (trace_id, name, data) VALUES (?, ?, ?)');
  const touch = db.prepare('UPDATE traces SET written_at = ? WHERE id = ?');

  let batch: (() => unknown)[] = [];
  let batchBytes = 0;
  const flush = (): void => {
    db.transaction(() => {
      for (const insert of batch) insert();
      touch.run(Date.now(), traceId);
    }).immediate();
    [batch, batchBytes] = [[], 0];
  };
  const queue = (bytes: number, insert: () => unknown): void => {
    batch.push(insert);
    if ((batchBytes += bytes) >= BATCH_BYTES || batch.length >= BATCH_ROWS) flush();
  };

  const signals = [
    ...trace.signals.map((signal) => ({ signal, role: 'signal' })),
    ...trace.writes.signals.map((signal) => ({ signal, role: 'register' })),
  ];
  const total = signals.reduce((sum, { signal }) => sum + signal.chunkCount, 0);
  let done = 0;
  for (const { signal, role } of signals) {
    let id: number | bigint = 0;
    const [blocks, labels] = [encodeNodes(signal.pyramid[0]), JSON.stringify(signal.labels)];
    const nodes = makeOverview(signal);
    const overview = nodes ? [nodes.length / NODE_FIELDS, encodeNodes(nodes)] : [null, null];
    queue(blocks.length + labels.length, () => {
      id = insertSignal.run(traceId, role, JSON.stringify(signal.info), signal.count).lastInsertRowid;
      insertSummary.run(id, blocks, labels, ...overview);
    });
    for (let number = 0; number < signal.chunkCount; number++) {
      progress(done++ / total);
      const data = encodeChunk(signal.peek(number));
      queue(data.length, () => insertChunk.run(id, number, data));
    }
  }
  for (const [name, bytes] of Object.entries(trace.attachments)) {
    const data = packBytes(bytes);
    queue(data.length, () => insertAttachment.run(traceId, name, data));
  }
  flush();
}
