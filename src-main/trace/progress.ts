/**
 * Long work calls this every few tens of milliseconds with a fraction from 0 to 1. It is cheap, and it
 * throws `Cancelled` once the user has cancelled, so calling it is all that work needs to be cancellable.
 */
export type Progress = (fraction: number, stage?: string) => void;

export const noProgress: Progress = () => {};

/** Maps the whole of one stage onto the part `from`..`to` of a longer job. */
export function stage(progress: Progress, name: string, from: number, to: number): Progress {
  return (fraction) => progress(from + (to - from) * fraction, name);
}

/** Like `stage`, for work that names its own stages. */
export function part(progress: Progress, from: number, to: number): Progress {
  return (fraction, name) => progress(from + (to - from) * fraction, name);
}
