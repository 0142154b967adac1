import { SampleBuilder, SignalBuilder } from '../../trace/builder.ts';
import { HIGH, labelOf, LOW, NUMERIC_BUS_BITS, X } from '../../trace/levels.ts';
import { SignalReader } from '../../trace/reader.ts';
import { Signal, type SignalInfo, type SignalKind } from '../../trace/signal.ts';
import { unguarded } from '../text/csv-cell.ts';
import { BUS_VALUE, LEVEL_WORDS, NO_VALUE, PARTIAL_WORD } from './cells.ts';
import type { Channel } from './layout.ts';
import { reverseRows } from './row-order.ts';
import { Slabs } from './slabs.ts';
import type { RowClock } from './times.ts';

const BY_ROW = { firstTick: 0, stepTicks: 1 };
const DIGITS = { 2: /^[01]+$/, 10: /^\d+$/, 16: /^[\da-f]+$/i };
const MAX_BUS_CHARACTERS = 2 ** 20 + 2;

/**
 * The values of one channel by row, since ticks are known only at the end. A column is logic until it
 * shows a value other than 0 and 1.
 */
export class Column {
  readonly channel: Channel;
  kind: SignalKind;
  rows = 0;
  /** Cells that were empty or out of range, and the line of the first. */
  gaps = 0;
  firstGapLine = 0;
  /** The last row whose value differs from the one before. */
  changedRow = 0;
  readonly #expectSamples: boolean;
  #changes: SignalBuilder;
  #samples?: Slabs;
  #level = -1;
  /** Whether a logic column has been 0 or 1. */
  #hasLevels = false;

  constructor(channel: Channel, expectSamples: boolean) {
    this.channel = channel;
    this.kind = channel.kind === 'bus' || channel.kind === 'text' ? channel.kind : 'logic';
    this.#expectSamples = expectSamples;
    this.#changes = new SignalBuilder({ name: channel.name, kind: this.kind });
    if (channel.kind === 'analog' || channel.unit !== undefined || channel.between) this.#becomeAnalog();
  }

  /** Changes or samples that are held. */
  get stored(): number {
    return (this.#samples ?? this.#changes).count;
  }

  push(value: number): void {
    if (this.#samples !== undefined) this.#samples.push(value);
    else if (this.kind !== 'logic') this.#changes.set(this.rows, value);
    else if (value === LOW || value === HIGH) this.#setLevel(value);
    else {
      this.#becomeAnalog();
      return this.push(value);
    }
    this.rows++;
  }

  /** Also sets `changed` at each row in which a logic level changes. */
  pushAll(values: Float64Array, changed: Uint8Array): void {
    const samples = this.#samples;
    if (samples) {
      samples.pushAll(values);
      this.rows += values.length;
      return;
    }
    const firstRow = this.rows;
    for (let row = 0, before = NaN; row < values.length; row++) {
      if (values[row] === before && !this.#samples) continue;
      this.rows = firstRow + row;
      this.push((before = values[row]));
      if (this.changedRow === firstRow + row) changed[row] = 1;
    }
    this.rows = firstRow + values.length;
  }

  /** Takes a cell that is not a number. Returns false where it has no meaning in this column. */
  pushWord(cell: string, line: number): boolean {
    if (this.kind === 'text') {
      if (cell !== '' || this.#changes.count > 0) this.#changes.setLabel(this.rows, unguarded(cell));
      this.rows++;
      return true;
    }
    if (this.kind === 'logic' && !this.#hasLevels && (BUS_VALUE.test(cell) || PARTIAL_WORD.test(cell)))
      this.#becomeBus();
    if (this.kind === 'bus' && this.#pushBusValue(cell)) return true;
    const level = LEVEL_WORDS.get(cell.toLowerCase());
    if (level === undefined && cell !== '' && !NO_VALUE.test(cell)) return false;
    if (level === undefined && cell !== 'NaN' && this.gaps++ === 0) this.firstGapLine = line;
    if (level !== undefined && level <= HIGH) this.push(level);
    else if (this.kind === 'analog') this.push(NaN);
    else {
      if (this.kind === 'logic') this.#setLevel(level ?? X);
      else if (this.#changes.count > 0 || level !== undefined)
        this.#changes.setLabel(this.rows, level === X || level === undefined ? 'x' : 'z');
      this.rows++;
    }
    return true;
  }

  finish(clock: RowClock, linear: boolean, backwards: boolean): Signal {
    const { name, highV } = this.channel;
    const samples = this.#samples;
    if (samples && clock.sampling && !linear && !backwards)
      return sampledSignal(samples, name, clock.sampling);
    const written = samples ? sampledSignal(samples, name, BY_ROW) : this.#changes.finish();
    const byRow = backwards ? reverseRows(written, this.rows) : written;
    const reader = new SignalReader(byRow);
    const info: SignalInfo = { name, kind: this.kind };
    if (this.kind === 'analog' && linear) {
      const points = new SignalBuilder({ ...info, linear });
      for (let row = 0; row < this.rows; row++) points.append(clock.tickOf(row), reader.advanceTo(row));
      return points.finish();
    }
    if (this.kind === 'analog' && clock.sampling) {
      const even = new SampleBuilder();
      for (let row = 0; row < this.rows; row++) even.push(reader.advanceTo(row));
      return even.finish({ name, sampling: clock.sampling });
    }
    if (this.kind === 'logic' && highV !== undefined) info.highV = highV;
    if (this.kind === 'bus') info.width = this.channel.width ?? widthOf(byRow);
    const builder = new SignalBuilder(info);
    for (; reader.nextTick !== Infinity; reader.advance()) {
      const tick = clock.tickOf(reader.nextTick);
      const label = this.kind === 'analog' ? undefined : labelOf(byRow.labels, reader.nextValue);
      if (label === undefined) builder.set(tick, reader.nextValue);
      else builder.setLabel(tick, label.padStart(info.width ?? 0, label.startsWith('1') ? '0' : label[0]));
    }
    return builder.finish();
  }

  #setLevel(level: number): void {
    if (level === this.#level) return;
    this.#changes.append(this.rows, (this.#level = level));
    this.changedRow = this.rows;
    this.#hasLevels ||= level <= HIGH;
  }

  #pushBusValue(cell: string): boolean {
    if (cell.length > MAX_BUS_CHARACTERS) return false;
    const { radix = 10 } = this.channel;
    const [, hex, binary] =
      radix === 16 && DIGITS[16].test(cell) ? [cell, cell] : (BUS_VALUE.exec(cell) ?? []);
    let digits: string | undefined = binary?.toLowerCase();
    if (hex) digits = BigInt(`0x${hex}`).toString(2);
    else if (!binary && DIGITS[radix].test(cell)) digits = radix === 2 ? cell : BigInt(cell).toString(2);
    else if (radix === 10 && /^\+?\d/.test(cell) && Number.isSafeInteger(Number(cell)))
      digits ??= Number(cell).toString(2);
    digits ??= partialDigits(cell);
    if (digits === undefined) return false;
    const value = DIGITS[2].test(digits) ? parseInt(digits, 2) : Infinity;
    if (value < 2 ** NUMERIC_BUS_BITS) this.#changes.set(this.rows, value);
    else this.#changes.setLabel(this.rows, digits);
    this.rows++;
    return true;
  }

  /** A bus may be idle, and so X, for longer than the rows that were looked at. */
  #becomeBus(): void {
    this.kind = 'bus';
    this.#changes = new SignalBuilder({ name: this.channel.name, kind: 'bus' });
    if (this.rows > 0) this.#changes.setLabel(0, 'x');
  }

  #becomeAnalog(): void {
    const levels = new SignalReader(this.#changes.finish());
    const { rows } = this;
    this.kind = 'analog';
    this.#changes = new SignalBuilder({ name: this.channel.name, kind: 'analog' });
    if (this.#expectSamples) this.#samples = new Slabs();
    for (this.rows = 0; this.rows < rows;) {
      const level = levels.advanceTo(this.rows);
      this.push(level > HIGH ? NaN : level);
    }
  }
}

/** Each unknown hex digit is four unknown bits. Of a word that was cut short, no bit's place is known. */
function partialDigits(cell: string): string | undefined {
  const match = PARTIAL_WORD.exec(cell);
  if (!match) return undefined;
  const bitsOf = (digit: string): string =>
    DIGITS[16].test(digit)
      ? parseInt(digit, 16).toString(2).padStart(4, '0')
      : (/z/i.test(digit) ? 'z' : 'x').repeat(4);
  return match[1]?.replace(/./g, bitsOf) ?? 'x';
}

function sampledSignal(samples: Slabs, name: string, sampling: SignalInfo['sampling']): Signal {
  const chunks = samples.chunks().map((values) => ({ ticks: null, values }));
  return new Signal({ name, kind: 'analog', sampling }, samples.count, { chunk: (index) => chunks[index] });
}

function widthOf(bus: Signal): number {
  const numeric = (bus.range()?.max ?? 0).toString(2).length;
  return bus.labels.reduce((widest, label) => Math.max(widest, label.length), Math.max(2, numeric));
}
