import { formatQuantity } from '../../../trace/units.ts';
import type { Machine } from '../core/machine.ts';
import { TIMED_SEQUENCE_CYCLES } from './system.ts';

const CLKPCE = 0x80;
const MAX_CLKPS = 8;
/** The ATtiny13's slower setting. A lower clock is more likely one that was already divided. */
const SLOWEST_RC_HZ = 4.8e6;
/** Assumed: a factory calibration in the middle of the lower range, and this change of frequency for each step. */
const OSCCAL_AT_RESET = 0x50;
const OSCCAL_STEP = 1.005;

/** Tells the user of a new rate, since the clock that they gave is then no longer the CPU's. */
export function changeClock(machine: Machine, ticksPerCycle: number): void {
  if (ticksPerCycle === machine.time.ticksPerCycle) return;
  machine.setClock(ticksPerCycle);
  const [given, now] = [1, ticksPerCycle].map((ticks) => formatQuantity(machine.time.tickHz / ticks, 'Hz'));
  machine.note(
    'event',
    'clock-change',
    now,
    (at) => `${at} changes the CPU's clock to ${now}; at reset it is ${given}.`,
  );
}

/** Users often give F_CPU, which is the clock after the firmware or the CKDIV8 fuse has divided it. */
function doubtClock(machine: Machine, shift: number): void {
  const [given, now] = [1, 2 ** shift].map((divider) => formatQuantity(machine.time.tickHz / divider, 'Hz'));
  machine.note(
    'finding',
    'clock-prescaled',
    '',
    (at) =>
      `${at} sets the clock prescaler to ${2 ** shift}. The clock of ${given} is taken as the oscillator's, so the CPU runs at ${now}. ` +
      'If the chip runs on its internal oscillator, set "clock" to that, which is 8 MHz on most chips.',
  );
}

/** CLKPR, and the trimming of the RC oscillator through OSCCAL. */
export function attachClockPrescaler(machine: Machine): void {
  const { io, data, time } = machine;
  const state = machine.state.keep({ openUntil: -1, shift: 0, trim: 0 });
  const ticksPerCycle = (): number => 2 ** state.shift / OSCCAL_STEP ** state.trim;
  const prescaler = io.find('CLKPR');
  if (prescaler !== undefined)
    io.define(prescaler, {
      writable: 0,
      write(value) {
        const isOpen = time.cycle <= state.openUntil;
        state.openUntil = value === CLKPCE ? time.cycle + TIMED_SEQUENCE_CYCLES : -1;
        if (!isOpen || value > MAX_CLKPS) return;
        data[prescaler] = state.shift = value;
        changeClock(machine, ticksPerCycle());
        if (time.tickHz < SLOWEST_RC_HZ) doubtClock(machine, value);
      },
    });

  // A loop that calibrates against a watch crystal moves by single steps, and ends only if the frequency follows.
  // Any other value was measured on the author's own chip, to give the nominal frequency.
  io.define('OSCCAL', {
    reset: OSCCAL_AT_RESET,
    write(value, old) {
      if (value === old) return;
      state.trim = Math.abs(value - old) === 1 ? state.trim + value - old : 0;
      machine.setClock(ticksPerCycle());
      machine.note(
        'finding',
        'approximated',
        'OSCCAL',
        (at) =>
          `${at} trims the oscillator (OSCCAL), whose curve differs from chip to chip. ` +
          'A single step is assumed to change the clock by 0.5%, and any other value to give the clock that is set.',
      );
    },
  });
}
