// The `metadata` member of a sigrok session: a GLib key file with a section for each device.

/** Analog samples are single-precision, little-endian. */
export const FLOAT_BYTES = 4;

export interface SigrokChannel {
  /** From 1. Bit `number - 1` of a logic sample, or the number in the name of an analog member. */
  number: number;
  name: string;
}

export interface SigrokMetadata {
  devices: number;
  rateText?: string;
  captureFile: string;
  unitBytes: number;
  logic: SigrokChannel[];
  analog: SigrokChannel[];
}

const ESCAPES: Record<string, string> = { s: ' ', n: '\n', t: '\t', r: '\r' };

export function parseMetadata(text: string): SigrokMetadata {
  const keys = new Map<string, string>();
  let devices = 0;
  let inFirstDevice = false;
  for (const line of text.split('\n').map((raw) => raw.trim())) {
    const equals = line.indexOf('=');
    if (line.startsWith('[')) inFirstDevice = line.startsWith('[device ') && ++devices === 1;
    else if (inFirstDevice && equals > 0) {
      const value = line.slice(equals + 1).trim();
      keys.set(
        line.slice(0, equals).trim(),
        value.replace(/\\(.)/g, (_, letter: string) => ESCAPES[letter] ?? letter),
      );
    }
  }
  const channels = (pattern: RegExp): SigrokChannel[] =>
    [...keys]
      .flatMap(([key, name]) =>
        pattern.test(key) ? { number: Number(key.replace(/\D+/, '')), name: name || key } : [],
      )
      .sort((a, b) => a.number - b.number);
  return {
    devices,
    rateText: keys.get('samplerate'),
    captureFile: keys.get('capturefile') ?? 'logic-1',
    unitBytes: Number(keys.get('unitsize') ?? Math.ceil(Number(keys.get('total probes') ?? 8) / 8)),
    logic: channels(/^probe[1-9]\d*$/),
    analog: channels(/^analog[1-9]\d*$/),
  };
}

/** As libsigrok reads it: the prefix in either case, so `2 mHz` is two megahertz. */
export function parseSampleRate(text: string): number | undefined {
  const match = /^(\d+(?:\.\d+)?)\s*([kmgt]?)(?:hz)?$/i.exec(text.trim());
  if (!match) return undefined;
  const rate = Number(`${match[1]}e${3 * ['', 'k', 'm', 'g', 't'].indexOf(match[2].toLowerCase())}`);
  return rate >= 1e-6 && rate <= 1e18 ? rate : undefined;
}

export function formatMetadata(rate: number, unitBytes: number, logic: string[], analog: string[]): string {
  const escape = (name: string): string =>
    name
      .replace(/\\/g, '\\\\')
      .replace(/\p{Cc}/gu, ' ')
      .replace(/^ | $/g, '\\s');
  const lines = [
    '[global]',
    'sigrok version=0.5.2',
    '',
    '[device 1]',
    ...(logic.length > 0 ? ['capturefile=logic-1', `total probes=${logic.length}`] : []),
    `samplerate=${rate} Hz`,
    `total analog=${analog.length}`,
    ...logic.map((name, index) => `probe${index + 1}=${escape(name)}`),
    ...analog.map((name, index) => `analog${logic.length + index + 1}=${escape(name)}`),
    ...(logic.length > 0 ? [`unitsize=${unitBytes}`] : []),
  ];
  return `${lines.join('\n')}\n`;
}

/** The member in which Glassbench's own exports keep their notes. */
export const NOTES_MEMBER = 'glassbench.json';
