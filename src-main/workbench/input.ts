import { basename, resolve } from 'node:path';
import { z } from 'zod';
import { CaptureFile } from '../formats/capture-file.ts';
import { captureOptionsSchema, type CaptureOptions } from '../formats/capture-options.ts';
import { readCapture } from '../formats/capture.ts';
import { checkOptionsSchema } from '../analysis/result.ts';
import { isSqliteFile } from '../sessions/signature.ts';
import type { Session, SessionOrigin } from '../sessions/session.ts';
import { InputError } from '../trace/errors.ts';
import { part, stage, type Progress } from '../trace/progress.ts';
import type { Trace } from '../trace/trace.ts';
import { formatList } from '../trace/units.ts';
import type { Unmeasured } from './analysis.ts';
import { glassRequestSchema } from './glass-request.ts';
import type { Context } from './method.ts';

/** More than any glass has pins. */
const MAX_OTHER_FILES = 999;

/** A file, with the `others` that make one capture with it. */
export const filesSchema = z.object({
  path: z.string().min(1),
  others: z.array(z.string().min(1)).max(MAX_OTHER_FILES).optional(),
  capture: captureOptionsSchema.optional(),
});

/** A session of the library, or capture files, or a session file. */
export const inputSchema = z.union([z.object({ session: z.int() }), filesSchema]);

/** What a call may set differently from the session. */
export const overridesSchema = z.object({
  glass: glassRequestSchema.optional(),
  options: checkOptionsSchema.optional(),
});

export type Input = z.output<typeof inputSchema>;
export type Overrides = z.output<typeof overridesSchema>;

/** A trace, with as much of a session as came with it. */
export type Opened = Omit<Unmeasured, 'glass'> & Partial<Pick<Session, 'glass' | 'measurement'>>;

export function newSession(name: string, origin: SessionOrigin, trace: Trace): Opened {
  const createdAt = new Date().toISOString();
  return {
    name: name.trim().slice(0, 200) || 'Untitled',
    tags: [],
    notes: '',
    createdAt,
    origin,
    trace,
    options: {},
    documents: {},
  };
}

async function openSeveral(paths: string[], options: CaptureOptions, progress: Progress): Promise<Opened> {
  const session = paths.find(isSqliteFile);
  if (session)
    throw InputError.at(
      session,
      undefined,
      'a session cannot be joined with other files; give captures only',
    );
  const trace = await (await import('../formats/several/files.ts')).readCaptures(paths, options, progress);
  const name = formatList(
    paths.map((path) => basename(path)),
    4,
  );
  const [path, ...otherPaths] = paths.map((one) => resolve(one));
  return newSession(name, { kind: 'capture', name, path, otherPaths, options }, trace);
}

/** Reads an input and no more, for work that needs no glass. */
export async function openTrace(
  input: Input,
  context: Context,
  progress: Progress = context.progress,
): Promise<Opened> {
  if ('session' in input) return context.session(input.session);
  const { path, others = [], capture = {} } = input;
  const reading = stage(progress, 'Reading', 0, 1);
  if (others.length > 0) return openSeveral([path, ...others], capture, reading);
  if (isSqliteFile(path)) {
    const { session, close } = (await import('../sessions/session-file.ts')).readSessionFile(path, reading);
    context.defer(close);
    return session;
  }
  if (path.toLowerCase().endsWith('.glassbench')) {
    throw new InputError(
      `${path}: the file is damaged, or not a session file (it has no SQLite header); it was left as it is`,
    );
  }
  const name = basename(path);
  return newSession(
    name,
    { kind: 'capture', name, path: resolve(path), options: capture },
    await readCapture(path, capture, reading),
  );
}

/** Finds the glass and measures it, unless the session has that already and nothing is to be different. */
export async function completeSession(
  opened: Opened,
  { glass: request = {}, options = {} }: Overrides,
  progress: Progress,
): Promise<Session> {
  // Work that needs no glass is spared the loading of the analysis and the devices.
  const { measureSession, withAllParts } = await import('./analysis.ts');
  const { setUpSession } = await import('./bus-setup.ts');
  const given = <T extends object>(fields: T): Partial<T> =>
    Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Partial<T>;
  const newGlass = Object.keys(given(request)).length > 0;
  if (opened.glass && opened.measurement && !newGlass && Object.keys(given(options)).length === 0)
    return withAllParts(opened as Session);
  const merged = { ...opened.options, ...given(options) };
  const setUp =
    opened.glass && !newGlass
      ? { glass: opened.glass }
      : setUpSession(opened, request, merged, stage(progress, 'Looking for glass', 0, 0.3));
  return measureSession({ ...opened, ...setUp, options: merged }, stage(progress, 'Measuring', 0.3, 1));
}

/** An input as a whole session, with its glass and its measurement. */
export async function openSession(input: Input, overrides: Overrides, context: Context): Promise<Session> {
  const opened = await openTrace(input, context, part(context.progress, 0, 0.6));
  return completeSession(opened, overrides, part(context.progress, 0.6, 1));
}

/** Like `openSession`, for one that is saved or reported: a capture is read a second time, for its hash. */
export async function openHashedSession(
  input: Input,
  overrides: Overrides,
  context: Context,
  progress: Progress,
): Promise<Session> {
  const opened = await openTrace(input, context, part(progress, 0, 0.6));
  const { origin } = opened;
  if ('path' in input && origin.kind === 'capture' && origin.path !== undefined) {
    const hashes = [origin.path, ...(origin.otherPaths ?? [])].map((path) =>
      hashFile(path, stage(progress, 'Reading', 0.6, 0.6)),
    );
    const bytes = hashes.reduce((sum, one) => sum + one.bytes, 0);
    opened.origin = { ...origin, sha256: hashes.map(({ sha256 }) => sha256).join(' '), bytes };
  }
  return completeSession(opened, overrides, part(progress, 0.6, 1));
}

function hashFile(path: string, progress: Progress): { sha256: string; bytes: number } {
  // Loading it takes 5 ms, which most commands can spare.
  const hash = process.getBuiltinModule('node:crypto').createHash('sha256');
  const file = new CaptureFile(path);
  try {
    for (const block of file.scan(progress)) hash.update(block);
  } finally {
    file.close();
  }
  return { sha256: hash.digest('hex'), bytes: file.size };
}
