import { rmSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { ZodError } from 'zod';
import { InputError } from '../trace/errors.ts';
import { DamagedData } from './chunk-codec.ts';
import { APPLICATION_ID, MIGRATIONS } from './schema.ts';

export type Database = Sqlite.Database;

/** Writers hold the lock for one small batch at a time, so a wait this long means that one of them is stuck. */
const BUSY_TIMEOUT_MS = 20_000;

/** Says what went wrong with a database in the user's terms. An error that is not about the file is left as it is. */
export function storageError(path: string, error: unknown): unknown {
  const damaged = (detail: string): InputError =>
    new InputError(`${path}: the file is damaged (${detail}); it was left as it is`);
  if (error instanceof DamagedData) return damaged(error.message);
  if (error instanceof SyntaxError) return damaged('a record is not JSON');
  if (error instanceof ZodError)
    return damaged(`${error.issues[0].path.join('.') || 'a record'}: ${error.issues[0].message}`);
  if (!(error instanceof Sqlite.SqliteError)) return error;
  const [, code] = error.code.split('_');
  if (code === 'CORRUPT' || code === 'NOTADB') return damaged(error.message);
  const causes: Record<string, string> = {
    FULL: 'the disk is full',
    IOERR: 'the disk refused to read or write; it may be full',
    BUSY: 'another program keeps it locked',
    READONLY: 'it is read-only',
    CANTOPEN: 'it cannot be opened',
  };
  return new InputError(`${path}: ${causes[code] ?? error.message}; saved sessions are unchanged`);
}

export function guarded<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw storageError(path, error);
  }
}

/** The schema version; 0 for an empty database. */
function versionOf(db: Database, path: string, newest: number): number {
  const [version, application, objects] = db.transaction(() => [
    db.pragma('user_version', { simple: true }) as number,
    db.pragma('application_id', { simple: true }),
    db.prepare('SELECT count(*) FROM sqlite_schema').pluck().get(),
  ])() as [number, number, number];
  if (objects === 0 && version === 0) return 0;
  if (application !== APPLICATION_ID || version < 1) {
    throw new InputError(
      `${path}: this is a SQLite database, but not one of Glassbench's; it was left as it is`,
    );
  }
  if (version > newest) {
    throw new InputError(
      `${path}: session format ${version} comes from a newer Glassbench, and this one reads up to ${newest}; ` +
        'update Glassbench to open it. It was left as it is',
    );
  }
  return version;
}

function migrate(db: Database, path: string, migrations: readonly string[]): void {
  db.transaction(() => {
    // Another process may have got here first.
    for (const step of migrations.slice(versionOf(db, path, migrations.length))) db.exec(step);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${migrations.length}`);
  }).immediate();
}

function configured(db: Database, path: string, configure: () => Database): Database {
  try {
    db.pragma('trusted_schema = OFF');
    db.pragma('cell_size_check = ON');
    return configure();
  } catch (error) {
    db.close();
    throw storageError(path, error);
  }
}

/** Opens the library, creating it or migrating it after a backup. Nothing is written until its version is known. */
export function openLibraryDatabase(path: string, migrations = MIGRATIONS): Database {
  const db = guarded(path, () => new Sqlite(path, { timeout: BUSY_TIMEOUT_MS }));
  return configured(db, path, () => {
    const version = versionOf(db, path, migrations.length);
    if (version === 0) {
      db.pragma('page_size = 16384');
      db.pragma('auto_vacuum = INCREMENTAL');
    } else if (version < migrations.length) {
      const backup = `${path}.v${version}.${Date.now()}.backup`;
      try {
        db.prepare('VACUUM INTO ?').run(backup);
      } catch (error) {
        rmSync(backup, { force: true });
        throw error;
      }
    }
    if (version < migrations.length) migrate(db, path, migrations);
    useWriteAheadLog(db);
    db.pragma('synchronous = NORMAL');
    db.pragma(`journal_size_limit = ${2 ** 22}`);
    return db;
  });
}

/** Changing the journal mode does not wait for a lock as other statements do, and two first starts can meet here. */
function useWriteAheadLog(db: Database): void {
  for (let waitedMs = 0; ; waitedMs += 20) {
    try {
      db.pragma('journal_mode = WAL');
      return;
    } catch (error) {
      if (
        !(error instanceof Sqlite.SqliteError) ||
        error.code !== 'SQLITE_BUSY' ||
        waitedMs > BUSY_TIMEOUT_MS
      )
        throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
  }
}

/** A new session file. It is a draft until it is renamed, so it needs no journal of its own on the disk. */
export function createSessionDatabase(path: string): Database {
  const db = new Sqlite(path);
  return configured(db, path, () => {
    db.pragma('journal_mode = MEMORY');
    db.pragma('synchronous = OFF');
    migrate(db, path, MIGRATIONS);
    return db;
  });
}

const schemaOf = (db: Database): string =>
  JSON.stringify(db.prepare('SELECT type, name, sql FROM sqlite_schema ORDER BY name').raw().all());

/**
 * Opens a session file, which may be anyone's, without ever writing to it. Its schema must be exactly ours, so no
 * view, trigger or generated column of its own can run. An older one is migrated in a copy in memory.
 */
export function openSessionDatabase(path: string, migrations = MIGRATIONS): Database {
  const db = guarded(path, () => new Sqlite(path, { readonly: true, fileMustExist: true }));
  return configured(db, path, () => {
    const version = versionOf(db, path, migrations.length);
    const model = new Sqlite(':memory:');
    migrate(model, path, migrations.slice(0, version));
    const expected = schemaOf(model);
    model.close();
    if (version === 0 || schemaOf(db) !== expected) throw new DamagedData("its tables are not Glassbench's");
    if (version === migrations.length) return db;
    const copy = new Sqlite(db.serialize());
    db.close();
    migrate(copy, path, migrations);
    return copy;
  });
}
