import { clamp } from '../../trace/numbers.ts';
import type { Progress } from '../../trace/progress.ts';
import { SignalReader } from '../../trace/reader.ts';
import { voltsOf, type Pin } from './pins.ts';
import { sum } from './statistics.ts';

/** The states that the commons pass through. State i lasts from `starts[i]` to `starts[i + 1]`. */
export interface Phases {
  starts: number[];
  symbols: number[];
  /** For each symbol, the voltage of each common; NaN where it floats. */
  volts: number[][];
}

const FLOATING = -1;
/** V8 keeps a longer empty list as a slow table. */
const MAX_RESERVED = 2 ** 22;
/** Enough states for any statistic of them. */
export const MAX_SCANNED = 20_000;
/** Pins that switch one by one make several glitches for each true state, but not nine. */
const ORDINARY_QUANTILE = 0.9;

/** Walks the ticks at which a pin moves to another of its levels. It must come two thirds of the way, so noise moves nothing. */
class LevelWalk {
  /** The next move; `toTick` or later where there is none. */
  tick: number;
  level: number;
  readonly #reader: SignalReader;
  readonly #highV: number;
  readonly #toTick: number;
  /** For each level, the voltages between which the pin stays at it, and up to which it is the nearest. */
  readonly #below: Float64Array;
  readonly #above: Float64Array;
  readonly #middles: Float64Array;

  constructor({ signal, highV }: Pin, levels: number[], fromTick: number, toTick: number) {
    this.#reader = new SignalReader(signal, fromTick);
    this.#highV = highV;
    this.#toTick = toTick;
    this.#below = Float64Array.from(levels, (volts, i) => (volts + 2 * (levels[i - 1] ?? -Infinity)) / 3);
    this.#above = Float64Array.from(levels, (volts, i) => (volts + 2 * (levels[i + 1] ?? Infinity)) / 3);
    this.#middles = Float64Array.from(levels, (volts, i) => (volts + (levels[i + 1] ?? Infinity)) / 2);
    this.tick = fromTick;
    this.level = this.#nearest(voltsOf(highV, this.#reader.value));
  }

  advance(): void {
    const reader = this.#reader;
    const { level } = this;
    while (reader.nextTick < this.#toTick) {
      reader.advance();
      const volts = voltsOf(this.#highV, reader.value);
      if (level !== FLOATING && volts >= this.#below[level] && volts <= this.#above[level]) continue;
      this.level = this.#nearest(volts);
      this.tick = reader.tick;
      if (this.level !== level) return;
    }
    this.tick = this.#toTick;
  }

  #nearest(volts: number): number {
    if (Number.isNaN(volts) || this.#middles.length === 0) return FLOATING;
    let level = 0;
    while (volts > this.#middles[level]) level++;
    return level;
  }
}

/** Every state that the commons pass through, however short. */
export function readPhases(
  commons: Pin[],
  levels: number[][],
  fromTick: number,
  toTick: number,
  progress: Progress,
): Phases {
  const walks = commons.map((pin, i) => new LevelWalk(pin, levels[i], fromTick, toTick));
  // Growing by `push` would copy these lists many times. Recorded samples hold few moves, so only edges are counted.
  const edges = commons.map(({ signal }) =>
    signal.info.sampling ? 0 : signal.indexAt(toTick) - signal.indexAt(fromTick),
  );
  const room = clamp(sum(edges), 0, MAX_RESERVED);
  const [starts, symbols] = [new Array<number>(room + 2), new Array<number>(room + 1)];
  const volts: number[][] = [];
  const current = new Int32Array(commons.length);
  // A state's key is a sum with one unrelated multiplier a common, so that one change updates it in one step.
  const multipliers = Float64Array.from(commons, (_, i) => Math.floor(Math.abs(Math.sin(i + 1)) * 2 ** 40));
  const known = new Map<number, number>();
  // For each symbol its key, and the symbol that followed it last: a cycle seldom needs the map.
  const [keys, followers]: number[][] = [[], []];
  let count = 0;
  for (let tick = fromTick, key = 0, symbol = -1; tick < toTick; count++) {
    let nextTick = toTick;
    for (let i = 0; i < walks.length; i++) {
      const walk = walks[i];
      for (; walk.tick <= tick; walk.advance()) {
        key += (walk.level - current[i]) * multipliers[i];
        current[i] = walk.level;
      }
      if (walk.tick < nextTick) nextTick = walk.tick;
    }
    if (symbol >= 0 && keys[followers[symbol]] === key) symbol = followers[symbol];
    else {
      if (!known.has(key)) {
        known.set(key, volts.length);
        followers.push(volts.length);
        keys.push(key);
        volts.push(levels.map((own, i) => own[current[i]] ?? NaN));
      }
      const found = known.get(key) ?? 0;
      if (symbol >= 0) followers[symbol] = found;
      symbol = found;
    }
    starts[count] = tick;
    symbols[count] = symbol;
    if (count % 65_536 === 0) progress((tick - fromTick) / (toTick - fromTick));
    tick = nextTick;
  }
  starts[count] = toTick;
  starts.length = count + 1;
  symbols.length = count;
  return { starts, symbols, volts };
}

/** A length that the longer, ordinary states reach: neither a glitch nor one long stop. */
export function ordinaryTicks({ starts, symbols }: Phases): number {
  const count = Math.min(symbols.length, MAX_SCANNED);
  const lengths = Float64Array.from({ length: count }, (_, i) => starts[i + 1] - starts[i]).sort();
  return lengths[Math.floor((count - 1) * ORDINARY_QUANTILE)] ?? 0;
}

/** Gives each state shorter than `leastTicks` to the one after it: pins switch one by one, and edges pass other levels. */
export function withoutGlitches({ starts, symbols, volts }: Phases, leastTicks: number): Phases {
  const last = symbols.length - 1;
  // A state cut short by the end of the range is not a glitch, and must not lengthen the one before it.
  const stays = (i: number): boolean => i === last || starts[i + 1] - starts[i] >= leastTicks;
  let room = 0;
  for (let i = 0; i <= last; i++) if (stays(i)) room++;
  const kept: Phases = { starts: new Array<number>(room + 1), symbols: new Array<number>(room), volts };
  kept.starts[0] = starts[0];
  let count = 0;
  for (let i = 0; i <= last; i++) {
    if (!stays(i)) continue;
    if (count === 0 || symbols[i] !== kept.symbols[count - 1]) kept.symbols[count++] = symbols[i];
    kept.starts[count] = starts[i + 1];
  }
  kept.starts.length = count + 1;
  kept.symbols.length = count;
  return kept;
}
