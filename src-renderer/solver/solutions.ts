import type { Solution } from '../../src-main/analysis/solver/solve.ts';
import { chooseCapture } from '../captures/files.ts';
import { openInput } from '../shell/opening.ts';

/** The indices of the readings that were left out. */
export const suspectsOf = (solution: Solution | undefined): number[] =>
  solution?.findings.flatMap(({ readings }) => readings) ?? [];

/** Gives false where the user chose no file. */
export async function openAnotherCapture(): Promise<boolean> {
  const path = await chooseCapture('Open a capture');
  if (path !== null) await openInput(path);
  return path !== null;
}
