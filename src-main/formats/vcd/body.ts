import { ChangeStore } from '../../trace/change-store.ts';
import { InputError } from '../../trace/errors.ts';
import { HIGH, NUMERIC_BUS_BITS, X } from '../../trace/levels.ts';
import { checkRoom } from '../capture-reader.ts';
import { quote, refusal } from '../diagnostics.ts';
import { NumberScanner, POINT } from '../text/number-scan.ts';
import { LINE_FEED, SPACE, textOf } from '../text/text-scan.ts';
import { extendKey, type CodeTable } from './codes.ts';
import { EXTENDED_VCD } from './header.ts';
import { LEVELS, NOT_A_LEVEL, unescapeText, type VcdTrack } from './track.ts';

const HASH = 0x23;
const DOLLAR = 0x24;
const ZERO = 0x30;
const LOWER_CASE = 0x20;
const [BINARY, REAL, STRING, PORT] = Buffer.from('brsp');
const EXACT_DIGITS = 15;
/** A loop that ends often is compiled whole, and soon. */
const PLAIN_RUN_BYTES = 1024;
/** Adds like 0. V8 would otherwise compile for small integers, and start again once the times outgrow them. */
const DOUBLE_ZERO = -0;
const NUMERIC_LIMIT = 2 ** NUMERIC_BUS_BITS;
const WIDE_BITS = 4096;
const CONVERTED = -1;
const NOT_KEPT = -2;
const ACCEPTED = { logic: X, bus: HIGH, analog: CONVERTED, text: CONVERTED };
const DUMP_COMMANDS = /^\$(end|dump\w*|enddefinitions|upscope)$/;

/** The times do not fit whole ticks below 2^53; the file must be read again with ticks `shift` decades longer. */
export class NeedsShift extends Error {
  readonly shift: number;

  constructor(shift: number) {
    super('The tick must change');
    this.shift = shift;
  }
}

export interface TimeScale {
  shift: number;
  ticksPerUnit: number;
  zero: number;
}

/** Where a vector's digits begin. PyMTL writes a Python literal after the b, as in `b0b0101`. */
function firstDigitOf(bytes: Buffer, from: number): number {
  return bytes[from + 1] === ZERO && bytes[from + 2] === BINARY ? from + 3 : from + 1;
}

/** The value changes of a dump. `parse` is the hot path of an import, so it works on bytes. */
export class VcdBody {
  line: number;
  /** The first and the latest time stamp. Values before the first belong to time 0. */
  firstTick = NaN;
  tick = DOUBLE_ZERO;
  /** By the index of the code. */
  readonly changes: ChangeStore;
  /** The values read so far, repeated ones included. */
  total = 0;
  rounded = false;
  /** The first change that was passed over, and how many were. */
  skipped?: { line: number; cause: string; count: number };
  readonly #path: string;
  readonly #codes: CodeTable;
  /** By the index of the code; undefined for a channel that is not kept. */
  readonly #tracks: readonly (VcdTrack | undefined)[];
  /** For each track, the highest level that it takes as it is: X for logic, HIGH for a bus, which takes any number too. */
  readonly #accepted: Int8Array;
  readonly #shift: number;
  readonly #ticksPerUnit: number;
  readonly #timeZero: number;
  /** A time stamp is a tick, less `#timeZero`. */
  readonly #plainTime: boolean;
  readonly #numbers = new NumberScanner(POINT);
  #inComment = false;

  constructor(
    path: string,
    line: number,
    codes: CodeTable,
    tracks: readonly (VcdTrack | undefined)[],
    time: TimeScale,
  ) {
    this.#path = path;
    this.line = line;
    this.#codes = codes;
    this.#tracks = tracks;
    // An event has no value that could change, and a line needs both its ends.
    this.changes = new ChangeStore(tracks.map((track) => Boolean(track?.isEvent || track?.info.linear)));
    this.#accepted = Int8Array.from(tracks, (track) => (track ? ACCEPTED[track.info.kind] : NOT_KEPT));
    this.#shift = time.shift;
    this.#ticksPerUnit = time.ticksPerUnit;
    this.#timeZero = time.zero || DOUBLE_ZERO;
    this.tick = 0;
    this.#plainTime = time.shift === 0 && time.ticksPerUnit === 1;
  }

  /** Reads `bytes[start..end)`, which ends between words, and returns where it stopped. */
  parse(bytes: Buffer, start: number, end: number): number {
    const codes = this.#codes;
    const accepted = this.#accepted;
    const { changes } = this;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let at = this.#inComment ? this.#skipComment(bytes, start, end) : start;
    while (at < end) {
      const lead = bytes[at];
      if (lead <= SPACE) {
        if (lead === LINE_FEED) this.line++;
        at++;
        continue;
      }
      const from = at++;
      if (lead === HASH) {
        at = this.#readTime(bytes, at);
        if (this.#plainTime) at = this.#readPlainLines(bytes, view, at, end);
        continue;
      }
      let value = LEVELS[lead];
      const isScalar = value !== NOT_A_LEVEL;
      const form = lead | LOWER_CASE;
      if (!isScalar) {
        value = 0;
        if (form === BINARY) {
          // Four digits at a time: the product gathers the low bit of each byte in its top four bits.
          for (; at + 4 <= end; at += 4) {
            const word = view.getInt32(at, true) ^ 0x30303030;
            if ((word & 0xfefefefe) !== 0) break;
            value = value * 16 + (Math.imul(word, 0x80402010) >>> 28);
          }
          for (let bit = bytes[at] ^ ZERO; bit < 2; bit = bytes[++at] ^ ZERO) value = value * 2 + bit;
        } else if (lead === DOLLAR) {
          at = this.#readCommand(bytes, from, end);
          continue;
        }
        if (bytes[at] > SPACE || form !== BINARY || value >= NUMERIC_LIMIT) value = -1;
        while (bytes[at] > SPACE) at++;
        if (value < 0) value = this.#checkValue(bytes, from, at);
      }
      const valueEnd = at;
      let lineFeeds = 0;
      while (at < end && bytes[at] <= SPACE) if (bytes[at++] === LINE_FEED) lineFeeds++;
      if (at >= end) return from;
      const codeAt = at;
      let key = 0;
      for (let byte = bytes[at]; byte > SPACE; byte = bytes[++at]) key = extendKey(key, byte);
      const index = codes.find(key, bytes, codeAt, at);
      if (index < 0) this.#skip(`no $var declares ${quote(textOf(bytes, codeAt, at))}`);
      this.line += lineFeeds;
      if (index < 0) continue;
      const takes = accepted[index];
      if (isScalar ? value <= takes : takes === HIGH && value >= 0) {
        changes.set(index, this.tick, value);
        this.total++;
      } else if (takes !== NOT_KEPT)
        this.#convert(index, isScalar && value > HIGH ? -1 : value, bytes, from, valueEnd);
      if (at < end && bytes[at] === LINE_FEED) {
        at++;
        this.line++;
      }
    }
    return at;
  }

  /**
   * From the line feed after a time stamp, reads lines that are a later time stamp, or a 0 or 1 for a code of one
   * character, and stops before any other. Dumps of a few wires hold little else.
   */
  #readPlainLines(bytes: Buffer, view: DataView, from: number, end: number): number {
    const { changes } = this;
    const indexes = this.#codes.short;
    const accepted = this.#accepted;
    const zero = this.#timeZero;
    let at = from;
    let tick = +this.tick;
    let lines = 0;
    let total = 0;
    // A time stamp is read in words of four bytes, and the last may reach past it.
    for (
      const last = Math.min(from + PLAIN_RUN_BYTES, end - EXACT_DIGITS - 8);
      at < last && bytes[at] === LINE_FEED;
      lines++
    ) {
      const lead = bytes[at + 1];
      if ((lead ^ ZERO) < 2) {
        const index = indexes[bytes[at + 2]];
        if (bytes[at + 3] !== LINE_FEED || index < 0 || accepted[index] < HIGH) break;
        changes.set(index, tick, lead ^ ZERO);
        total++;
        at += 3;
      } else if (lead === HASH) {
        let next = at + 2;
        let time = DOUBLE_ZERO;
        for (; next <= at + 10; next += 4) {
          const word = view.getInt32(next, true) ^ 0x30303030;
          if (((word | (word + 0x06060606)) & 0xf0f0f0f0) !== 0) break;
          // Pairs of digits first, then the two pairs.
          const pairs = (Math.imul(word, 10) + (word >>> 8)) & 0x00ff00ff;
          time = time * 10_000 + ((pairs & 0xff) * 100 + (pairs >>> 16));
        }
        for (let digit = bytes[next] ^ ZERO; digit < 10; digit = bytes[++next] ^ ZERO)
          time = time * 10 + digit;
        const digits = next - at - 2;
        if (bytes[next] !== LINE_FEED || digits === 0 || digits > EXACT_DIGITS || time + zero < tick) break;
        tick = time + zero;
        at = next;
      } else break;
    }
    this.tick = tick;
    this.line += lines;
    this.total += total;
    return at;
  }

  /** Reads what is left at the end of the file, unless it may be only the start of a word. Says whether it did. */
  finish(bytes: Buffer, end: number): boolean {
    const rest = bytes.toString('latin1', 0, end);
    if (this.#inComment || rest.trim() === '') return true;
    const code = /^[brs]/i.test(rest) ? /\s(\S+)$/.exec(rest)?.[1] : rest.slice(1);
    if (!/^[#$]/.test(rest) && (!code || this.#codes.isPrefix(code))) return false;
    try {
      return this.parse(bytes, 0, end) >= end;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  #readTime(bytes: Buffer, from: number): number {
    let at = from;
    let time = DOUBLE_ZERO;
    for (let digit = bytes[at] ^ ZERO; digit < 10; digit = bytes[++at] ^ ZERO) time = time * 10 + digit;
    if (bytes[at] > SPACE || at === from || at - from > EXACT_DIGITS || this.#shift !== 0) {
      while (bytes[at] > SPACE) at++;
      time = this.#shiftedTime(textOf(bytes, from, at));
    }
    const tick =
      this.#ticksPerUnit === 1
        ? time + this.#timeZero
        : Math.round(time * this.#ticksPerUnit) + this.#timeZero;
    if (tick < this.tick && (this.total > 0 || !Number.isNaN(this.firstTick))) {
      throw this.#fault(`the time goes back, to ${quote(textOf(bytes, from - 1, at))}`);
    }
    if (Number.isNaN(this.firstTick)) this.firstTick = this.total > 0 ? 0 : tick;
    this.tick = tick;
    return at;
  }

  /** Times that are negative, very long (GHDL counts femtoseconds) or have a fraction (Migen). */
  #shiftedTime(text: string): number {
    const match = /^([-+]?)(\d{1,30})(?:\.(\d{0,30}))?$/.exec(text);
    if (!match) throw this.#fault(`${quote(`#${text}`)} is not a time`);
    const [, sign, whole, fraction = ''] = match;
    const kept = Math.max(0, whole.length - this.#shift);
    const digits = (whole + fraction).padEnd(kept, '0');
    const time = Number(digits.slice(0, kept));
    if (time >= 2 ** 52) throw new NeedsShift(this.#shift + 3);
    if (/[1-9]/.test(digits.slice(kept))) {
      if (this.#shift === 0 && time < 1e9) throw new NeedsShift(-3);
      this.rounded = true;
    }
    return sign === '-' ? 0 - time : time;
  }

  /** Makes sure that a word is a value, and gives its number if it is a vector of weak and strong 0s and 1s. */
  #checkValue(bytes: Buffer, from: number, to: number): number {
    const form = bytes[from] | LOWER_CASE;
    if (form === REAL || form === STRING) return -1;
    if (form === PORT) throw this.#fault(EXTENDED_VCD);
    let value = 0;
    let valid = form === BINARY;
    for (let at = firstDigitOf(bytes, from); at < to && valid; at++) {
      const level = LEVELS[bytes[at]];
      valid = level !== NOT_A_LEVEL;
      value = level <= HIGH ? value * 2 + level : NaN;
    }
    if (!valid) throw this.#fault(`${quote(textOf(bytes, from, to))} is neither a time nor a value`);
    return value < NUMERIC_LIMIT ? value : -1;
  }

  /** Logs the value `bytes[from..to)`, which is not in the form that its track takes as it is. */
  #convert(index: number, number: number, bytes: Buffer, from: number, to: number): void {
    const track = this.#tracks[index];
    if (!track) return;
    const form = bytes[from] | LOWER_CASE;
    let value: number | undefined;
    if (form === REAL || form === STRING) {
      const kind = form === REAL ? 'analog' : 'text';
      if (track.info.kind !== kind) {
        this.#accepted[index] = CONVERTED;
        if (!this.changes.isEmpty(index))
          return this.#skip(`${quote(textOf(bytes, from, to))} does not fit ${track.info.name}`);
        track.become(kind);
      }
      value =
        form === REAL
          ? this.#readReal(bytes, from + 1, to)
          : track.ofLabel(textOf(unescapeText(bytes.toString('latin1', from + 1, to))));
    } else value = track.ofDigits(number, bytes, form === BINARY ? firstDigitOf(bytes, from) : from, to);
    if (value === undefined) return;
    if (value < 0 && track.isFull) {
      throw refusal(
        this.#path,
        `${track.info.name} takes too many different wide values or texts; leave it out`,
        'channels',
      );
    }
    // A few bytes of the file may stand for a very wide value.
    if ((track.info.width ?? 0) > WIDE_BITS) checkRoom(this.#path, 0);
    this.changes.set(index, this.tick, value);
    this.total++;
  }

  #readReal(bytes: Buffer, from: number, to: number): number {
    const numbers = this.#numbers;
    const scanned = to > from && numbers.scan(bytes, from) === to;
    if (scanned && Math.abs(numbers.digits) < 2 ** 53 && Math.abs(numbers.exponent) <= 22)
      return numbers.value;
    const text = bytes.toString('latin1', from, to);
    if (!scanned && !/nan|inf|ind|^[xz]$/i.test(text))
      throw this.#fault(`${quote(`r${text}`)} is not a real number`);
    return Number.isFinite(Number(text)) ? Number(text) : NaN;
  }

  #readCommand(bytes: Buffer, from: number, end: number): number {
    let at = from;
    while (bytes[at] > SPACE) at++;
    const command = textOf(bytes, from, at);
    if (command === '$var') throw this.#fault('a $var after the first values; are two files joined here?');
    return DUMP_COMMANDS.test(command) ? at : this.#skipComment(bytes, at, end);
  }

  #skipComment(bytes: Buffer, from: number, end: number): number {
    const found = bytes.subarray(0, end).indexOf('$end', from);
    this.#inComment = found < 0;
    const to = found < 0 ? end : found + '$end'.length;
    for (let at = from; at < to; at++) if (bytes[at] === LINE_FEED) this.line++;
    return to;
  }

  /** Whether the file ended inside a comment or another command. */
  get unclosed(): boolean {
    return this.#inComment;
  }

  #skip(cause: string): void {
    (this.skipped ??= { line: this.line, cause, count: 0 }).count++;
  }

  #fault(cause: string): InputError {
    return InputError.at(this.#path, this.line, cause);
  }
}
