import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The folder with package.json and resources/: the checkout, the installed package, or the packaged app. */
export const packageRoot: string = findRoot(import.meta.dirname);

function findRoot(folder: string): string {
  if (existsSync(join(folder, 'resources', 'panels'))) return folder;
  if (dirname(folder) === folder) throw new Error('This installation of Glassbench has no resources folder.');
  return findRoot(dirname(folder));
}

export function resourcePath(...parts: string[]): string {
  return join(packageRoot, 'resources', ...parts);
}

export function productVersion(): string {
  return (JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')) as { version: string }).version;
}
