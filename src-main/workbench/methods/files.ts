import { readdir, stat } from 'node:fs/promises';
import { dirname, extname, join, resolve } from 'node:path';
import { z } from 'zod';
import { decodeDocument, fileError, readDocument, readHead } from '../../formats/text/document.ts';
import { isFirmware } from '../../formats/firmware/list.ts';
import { replaceFileWith } from '../../formats/replace-file.ts';
import { isSqliteFile } from '../../sessions/signature.ts';
import { job, query } from '../method.ts';
import { panelChoiceSchema } from '../glass-request.ts';
import { resolvePanel } from '../panel-choice.ts';

const file = z.object({ path: z.string().min(1) });

export type FileKind = 'session' | 'firmware' | 'script' | 'panel' | 'capture';

function kindOf(path: string): FileKind {
  const extension = extname(path).toLowerCase();
  if (extension === '.glassbench' || isSqliteFile(path)) return 'session';
  const text = decodeDocument(readHead(path, 4096));
  if (isFirmware(path, text)) return 'firmware';
  if (/^\s*\{\s*"/.test(text)) return 'panel';
  return /^\s*(write|show|wait|key|repeat)\s+[^\s,;]/im.test(text) ? 'script' : 'capture';
}

export const fileMethods = {
  /** What the window should do with a file that it was given. */
  identifyFile: query(file, ({ path }) => kindOf(path)),

  /** For the browser host's file chooser. */
  listFolder: query(z.object({ path: z.string().default('.') }), async ({ path }) => {
    const folder = resolve(path);
    const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
      throw fileError(folder, error);
    });
    const listed = entries
      .filter(({ name }) => !name.startsWith('.'))
      .map(async (entry) => {
        const full = join(folder, entry.name);
        const target = entry.isSymbolicLink() ? await stat(full).catch(() => entry) : entry;
        return { name: entry.name, path: full, isFolder: target.isDirectory() };
      });
    return { path: folder, parent: dirname(folder), entries: await Promise.all(listed) };
  }),

  /** A checked panel, from a file, a device's name or JSON. */
  panel: query(z.object({ panel: panelChoiceSchema }), ({ panel }) => resolvePanel(panel)),

  readText: query(file, ({ path }) => readDocument(path)),

  /** For what the window itself has made: a picture, a panel, a table. */
  writeFile: job(
    file.extend({ content: z.union([z.string(), z.instanceof(Uint8Array)]) }),
    ({ path, content }) => replaceFileWith(path, content),
  ),
};
