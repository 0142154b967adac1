import { parentPort, workerData } from 'node:worker_threads';
import { noProgress } from '../../trace/progress.ts';
import { CaptureFile } from '../capture-file.ts';
import { VcdBody } from './body.ts';
import { CodeTable } from './codes.ts';
import type { Tail, TailRequest } from './tail.ts';
import { VcdTrack } from './track.ts';
import { scanValues } from './values.ts';

const request = workerData as TailRequest;
const tracks = request.tracks.map((track) => track && new VcdTrack(track.info, track.isEvent));
const body = new VcdBody(request.path, 0, new CodeTable(request.codes), tracks, request.time);
const cutOff = await scanValues(new CaptureFile(request.path, request.from), body, { from: 0 }, noProgress);

if (!cutOff && !body.rounded && !body.skipped && tracks.every((track) => !track || track.isPlain)) {
  const changes = body.changes.contents();
  const tail: Tail = { firstTick: body.firstTick, lastTick: body.tick, total: body.total, changes };
  parentPort?.postMessage(
    tail,
    changes.slabs.map(({ buffer }) => buffer),
  );
}
