import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import type { FileFilter } from '../../workbench/bridge.ts';

/** Left to itself, Electron starts every dialog in Downloads. */
let lastFolder: string | undefined;

export async function pickFile(
  window: BrowserWindow,
  title: string,
  filters: FileFilter[],
): Promise<string | null> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title,
    defaultPath: lastFolder,
    filters: [...filters, { name: 'All files', extensions: ['*'] }],
    properties: ['openFile'],
  });
  if (canceled) return null;
  lastFolder = dirname(filePaths[0]);
  return filePaths[0];
}

export async function pickSavePath(
  window: BrowserWindow,
  suggestedName: string,
  filters: FileFilter[],
): Promise<string | null> {
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: join(lastFolder ?? '', basename(suggestedName)),
    filters,
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  if (canceled) return null;
  lastFolder = dirname(filePath);
  // The extension chooses the format, and Linux's dialog does not add one to a name that the user typed.
  const extensions = filters.flatMap((filter) => filter.extensions);
  if (extensions.length === 0 || extensions.includes(extname(filePath).slice(1).toLowerCase()))
    return filePath;
  const completed = `${filePath}.${extensions[0]}`;
  // Nobody has agreed to replace the file of that name, so ask again.
  return existsSync(completed) ? pickSavePath(window, completed, filters) : completed;
}
