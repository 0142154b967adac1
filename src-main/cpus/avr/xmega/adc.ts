import type { Machine } from '../core/machine.ts';

const ENABLE = 0x01;
const CH0START = 0x04;
const CHANNEL_START = 0x80;
const SIGNED = 0x10;
const FREE_RUNNING = 0x08;
const EIGHT_BITS = 2;
const LEFT_ADJUSTED = 3;
const INTERNAL = 0;
const SINGLE_ENDED = 1;
const BANDGAP_VOLTS = 1.1;
/** In unsigned mode, this part of the reference is added to the input so that zero can be told. */
const UNSIGNED_OFFSET = 0.05;

/** The 12-bit converter, on single-ended and internal inputs. */
export function attachAdc(machine: Machine): void {
  const { io, data, pins, vdd } = machine;
  const [controlB, references, prescaler, mux] = [
    'CTRLB',
    'REFCTRL',
    'PRESCALER',
    'CH0_MUXCTRL',
    'CALL',
    'CALH',
    'SAMPCTRL',
    'TEMP',
  ].map((name) => io.define(`ADCB_${name}`));
  const results = ['ADCB_CH0RESL', 'ADCB_CH0_RESL'].map((name) => io.address(name));
  for (const address of results) for (const byte of [0, 1]) io.define(address + byte, { writable: 0 });
  const flags = io.address('ADCB_CH0_INTFLAGS');
  const interrupt = machine.interrupts.add({
    vector: 'ADCB_CH0',
    enable: { address: io.address('ADCB_CH0_INTCTRL'), mask: 3 },
    flag: { address: flags, mask: 1 },
  });
  io.define('ADCB_INTFLAGS', {
    steady: true,
    read: () => data[flags],
    peek: () => data[flags],
    write: (value) => machine.write(flags, value),
  });
  const resolution = (): number => (data[controlB] >> 1) & 3;
  const bits = (): number => (resolution() === EIGHT_BITS ? 8 : 12);

  function convert(): number {
    const [mode, input] = [data[channel] & 3, (data[mux] >> 3) & 15];
    const pin = mode === SINGLE_ENDED ? pins.find(`ADC${input}`) : undefined;
    const volts =
      mode === INTERNAL
        ? [undefined, BANDGAP_VOLTS, vdd / 10][input]
        : pin === undefined
          ? pin
          : pins.volts(pin);
    const reference = [1, vdd / 1.6, undefined, pins.volts(pins.pin('AREF')), vdd / 2][
      (data[references] >> 4) & 7
    ];
    if (volts === undefined || reference === undefined) {
      machine.unmodelled(
        "the ADC's differential inputs, temperature sensor or second reference pin",
        mux,
        'It reads 0.',
      );
      return 0;
    }
    const isSigned = (data[controlB] & SIGNED) !== 0;
    const range = 2 ** (bits() - Number(isSigned));
    const result = Math.floor((volts / reference + (isSigned ? 0 : UNSIGNED_OFFSET)) * range) || 0;
    return Math.max(0, Math.min(range - 1, result)) << (resolution() === LEFT_ADJUSTED ? 4 : 0);
  }

  const alarm = machine.alarm({ power: 'PRADC' }, () => {
    const result = convert();
    for (const address of results) io.setWord(address, result);
    interrupt.raise();
    start(false);
  });

  function start(isAsked: boolean): void {
    if (!(data[controlA] & ENABLE)) alarm.cancel();
    else if ((isAsked || data[controlB] & FREE_RUNNING) && alarm.due === Infinity)
      alarm.after((1 + bits() / 2) * (4 << (data[prescaler] & 7)));
  }
  const controlA = io.define('ADCB_CTRLA', {
    writable: ENABLE,
    write: (value) => start((value & CH0START) !== 0),
  });
  const channel = io.define('ADCB_CH0_CTRL', {
    writable: ~CHANNEL_START,
    write: (value) => start((value & CHANNEL_START) !== 0),
  });
  io.define(controlB, { write: () => start(false) });
}
