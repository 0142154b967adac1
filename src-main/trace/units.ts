import { InputError } from './errors.ts';

export type Unit = 's' | 'V' | 'Hz' | 'Ω' | '%';

export const PREFIX_EXPONENTS: Record<string, number> = {
  f: -15,
  p: -12,
  n: -9,
  u: -6,
  µ: -6,
  μ: -6,
  m: -3,
  '': 0,
  k: 3,
  K: 3,
  M: 6,
  G: 9,
};

const SPELLINGS: Record<Unit, { symbol: RegExp; noun: string; examples: string }> = {
  s: { symbol: /(s|sec)$/i, noun: 'time', examples: '9s or 250ms' },
  V: { symbol: /v$/i, noun: 'voltage', examples: '3.3V or 60mV' },
  Hz: { symbol: /hz$/i, noun: 'frequency', examples: '64Hz or 4.096MHz' },
  Ω: { symbol: /(\u03a9|\u2126|ohms?|R)$/i, noun: 'resistance', examples: '10k or 470ohm' },
  '%': { symbol: /%$/, noun: 'percentage', examples: '5%' },
};

const LONG_TIMES: Record<string, number> = { min: 60, h: 3600 };

/**
 * Reads a quantity such as `5ms` or `9.5k` into base units (percentages stay in percent). `what` names
 * the option or field for the error. A bare number other than zero is refused unless `bare` allows it,
 * since `--duration 9` and `--limit 60` have more than one reading.
 */
export function parseQuantity(text: string, unit: Unit, what: string, bare = false): number {
  const { symbol, noun, examples } = SPELLINGS[unit];
  const match = /^([-+]?(?:\d+\.?\d*|\.\d+))(?:e([-+]?\d+))?\s*(\S*)$/i.exec(text.trim().replace('−', '-'));
  const notOne = (): InputError =>
    new InputError(`${what}: "${text}" is not a ${noun}; write it like ${examples}`);
  if (!match) throw notOne();
  const [, digits, exponent = '0', suffix] = match;
  // Scaling in the text keeps 4.096MHz exactly 4096000.
  const scaled = (by: number): number => Number(`${digits}e${Number(exponent) + by}`);
  const finite = (value: number): number => {
    if (!Number.isFinite(value)) throw notOne();
    return value;
  };
  if (unit === 's' && Object.hasOwn(LONG_TIMES, suffix)) return finite(scaled(0) * LONG_TIMES[suffix]);
  if (!symbol.test(suffix) && !bare && scaled(0) !== 0 && Object.hasOwn(PREFIX_EXPONENTS, suffix)) {
    throw new InputError(`${what}: "${text}" has no unit; write it like ${examples}`);
  }
  const prefix = suffix.replace(symbol, '');
  if (!Object.hasOwn(PREFIX_EXPONENTS, prefix) || (unit === '%' && prefix)) throw notOne();
  return finite(scaled(PREFIX_EXPONENTS[prefix]));
}

const PREFIXES = ['f', 'p', 'n', 'µ', 'm', '', 'k', 'M', 'G'];

/** `0.00512, 's'` gives `5.12 ms`. The result reads back through `parseQuantity`. */
export function formatQuantity(value: number, unit: string, digits = 4): string {
  if (!Number.isFinite(value)) return '–';
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || unit === '%' || (unit === 's' && Math.abs(rounded) >= 1);
  const step = plain ? 0 : Math.max(-5, Math.min(3, Math.floor(Math.log10(Math.abs(rounded)) / 3)));
  const shown = Number((rounded / 1000 ** step).toPrecision(digits));
  return `${String(shown).replace('-', '−')} ${PREFIXES[step + 5]}${unit}`.trimEnd();
}

/** For a message about a limit, where a rounded time could seem to lie within it. */
export const formatExactTime = (seconds: number): string => formatQuantity(seconds, 's', 15);

/** DC offsets are always in millivolts, so that they compare with the limit at a glance. */
export function formatMv(mv: number): string {
  const text = Math.abs(mv).toFixed(Math.abs(mv) >= 100 ? 0 : 1);
  return `${mv < 0 && Number(text) !== 0 ? '−' : ''}${text} mV`;
}

/** Without a prefix, in as many digits as `bits` need. */
export function hexDigits(value: number, bits = 8): string {
  return value
    .toString(16)
    .toUpperCase()
    .padStart(Math.ceil(bits / 4), '0');
}

export const formatHex = (value: number, bits = 8): string => `0x${hexDigits(value, bits)}`;

/** "a, b and c"; past `most` names, "a, b and 12 more". */
export function formatList(names: readonly string[], most = 8): string {
  const shown =
    names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} more`] : names;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** An argument as it can be pasted into a shell, also where a channel is called `Channel 0`. */
export function formatArgument(text: string): string {
  if (/^[\w.,:=+/-]+$/.test(text)) return text;
  // Double quotes work on Windows too, but let a POSIX shell expand these characters.
  return /["$`!\\]/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

/** `12345` gives `12,345`. `toLocaleString` would load ICU's data, at a cost of 13 ms to every command. */
export function formatCount(count: number): string {
  return String(count).replace(/(?<!\.\d*)\B(?=(\d{3})+(\.|$))/g, ',');
}

export function plural(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}
