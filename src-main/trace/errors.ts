/** A fault in what the user gave us. Its message is shown as it stands; the command line exits with 2. */
export class InputError extends Error {
  override name = 'InputError';

  /** Builds "file:line: cause", the form that editors and CI logs turn into links. */
  static at(file: string, line: number, cause: string): InputError {
    return new InputError(`${file}:${line}: ${cause}`);
  }
}

export class Cancelled extends Error {
  override name = 'Cancelled';

  constructor() {
    super('Cancelled');
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
