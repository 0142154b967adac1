import { readHead } from '../formats/document.ts';

export function isSqliteFile(path: string): boolean {
  return readHead(path, 16).toString('latin1') === 'SQLite format 3\0';
}
