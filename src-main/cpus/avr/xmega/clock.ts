import type { Machine } from '../core/machine.ts';
import { changeClock } from '../peripherals/clock-prescaler.ts';
import { WATCH_CRYSTAL_HZ } from '../peripherals/timer.ts';
import type { DefineProtected } from './protection.ts';

const RC32M = 1;
const RC32K = 2;
const CRYSTAL = 3;
const PLL = 4;
const WATCH_CRYSTAL_SELECT = 2;
/** The 32 MHz oscillator beside the 2 MHz one, on which the chip starts and whose periods are the ticks. */
const RC32M_RATIO = 16;
const PLL_DIVIDES = 0x20;
/** By PSBCDIV. */
const LAST_DIVIDERS = [1, 2, 4, 4];
/** By RTCSRC: the oscillator, and what the RTC divides it by. The LCD controller takes it undivided. */
const ULP_HZ = 32_000;
const SLOW_CLOCKS = [
  [ULP_HZ, 32],
  [WATCH_CRYSTAL_HZ, 32],
  [WATCH_CRYSTAL_HZ, 32],
];

/** The 32 kHz clock of the RTC and the LCD controller. */
export function slowClock({ io, data }: Machine): { hz(): number; rtcDivider(): number; enabled(): boolean } {
  const control = io.address('CLK_RTCCTRL');
  const source = (): number[] => SLOW_CLOCKS[(data[control] >> 1) & 7] ?? [WATCH_CRYSTAL_HZ, 1];
  return { hz: () => source()[0], rtcDivider: () => source()[1], enabled: () => (data[control] & 1) !== 0 };
}

/** The system clock's sources and prescalers. Every oscillator is ready at once. */
export function attachClock(machine: Machine, defineProtected: DefineProtected): void {
  const { io, data, time } = machine;
  const status = io.define('OSC_STATUS', { reset: 1, writable: 0 });
  io.define('OSC_CTRL', { reset: 1, write: (value) => void (data[status] = value) });
  const [crystal, pll] = ['OSC_XOSCCTRL', 'OSC_PLLCTRL', 'OSC_DFLLCTRL', 'CLK_LOCK'].map((name) =>
    io.define(name),
  );
  io.define('CLK_RTCCTRL', { write: () => machine.updateClocks() });

  /** A source's frequency, in ticks' frequencies. */
  function ratioOf(source: number): number {
    if (source === RC32M) return RC32M_RATIO;
    if (source === RC32K || (source === CRYSTAL && (data[crystal] & 15) === WATCH_CRYSTAL_SELECT))
      return WATCH_CRYSTAL_HZ / time.tickHz;
    if (source === CRYSTAL)
      machine.unmodelled(
        'a crystal of unknown frequency as its clock',
        select,
        'It is taken to run at the rate of the setting "clock".',
      );
    if (source !== PLL) return 1;
    const input = [1, 1, RC32M_RATIO / 4][data[pll] >> 6] ?? ratioOf(CRYSTAL);
    return (input * (data[pll] & 31 || 1)) / (data[pll] & PLL_DIVIDES ? 2 : 1);
  }

  function update(): void {
    const first = 2 ** ((((data[prescalers] >> 2) & 31) + 1) >> 1);
    changeClock(machine, (first * LAST_DIVIDERS[data[prescalers] & 3]) / ratioOf(data[select] & 7));
  }
  const select = defineProtected('CLK_CTRL', update);
  const prescalers = defineProtected('CLK_PSCTRL', update);
}
