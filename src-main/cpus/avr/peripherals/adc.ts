import type { ChipData } from '../chips/chip.ts';
import type { Machine } from '../core/machine.ts';

const ADEN = 0x80;
const ADSC = 0x40;
const ADATE = 0x20;
const ADIF = 0x10;
const ADIE = 0x08;
const FIRST_CONVERSION_CLOCKS = 25;
const CONVERSION_CLOCKS = 13;

/** The 10-bit converter, on single-ended inputs. It is ideal: the result is 1024 × input / reference, rounded down. */
export function attachAdc(
  machine: Machine,
  { references, muxMask, internal }: NonNullable<ChipData['adc']>,
): void {
  const { io, data, pins, chip } = machine;
  const control = io.address('ADCSRA');
  const mux = io.define('ADMUX');
  const result = io.define('ADCL', { writable: 0 });
  io.define('ADCH', { writable: 0 });
  const controlB = io.find('ADCSRB');
  if (controlB !== undefined) io.define(controlB);
  const leftAdjust = io.findBit('ADLAR') ?? { address: mux, mask: 0x20 };
  const referenceBits = [{ address: mux, mask: 0x40 }, { address: mux, mask: 0x80 }, io.findBit('REFS2')];
  const upperChannels = io.findBit('MUX5');
  const state = machine.state.keep({ isWarm: 0, sample: 0 });
  const interrupt = machine.interrupts.add({
    vector: 'ADC',
    enable: { address: control, mask: ADIE },
    flag: { address: control, mask: ADIF },
  });

  function sample(): number {
    const channel = data[mux] & muxMask;
    const isUpper = io.isSet(upperChannels);
    const pin = channel < 8 ? pins.find(`ADC${channel + (isUpper ? 8 : 0)}`) : undefined;
    const volts = pin === undefined ? (isUpper ? undefined : internal[channel]) : pins.volts(pin);
    const choice = references[io.field(referenceBits)];
    const referencePin = choice === 'AREF' ? pins.find('AREF') : undefined;
    // An AREF that is not a port pin is assumed to be tied to the supply.
    const reference =
      typeof choice === 'number'
        ? choice
        : referencePin === undefined
          ? machine.vdd
          : pins.volts(referencePin);
    if (volts !== undefined && !Number.isNaN(reference))
      return Math.max(0, Math.min(1023, Math.floor((1024 * volts) / reference) || 0));
    machine.unmodelled(
      `ADC channel ${channel} with reference setting ${io.field(referenceBits)}`,
      mux,
      'It reads 0.',
    );
    return 0;
  }

  function start(): void {
    data[control] |= ADSC;
    state.sample = sample();
    alarm.after((state.isWarm ? CONVERSION_CLOCKS : FIRST_CONVERSION_CLOCKS) * 2 ** (data[control] & 7 || 1));
    state.isWarm = 1;
  }

  const trigger = (): number =>
    controlB === undefined
      ? chip.ports.length > 3
        ? data[io.address('SFIOR')] >> 5
        : 0
      : data[controlB] & 7;

  const alarm = machine.alarm(
    {
      power: 'PRADC',
      runsIn: () => ['adc'],
      updated() {
        if (machine.sleepMode === 'adc' && (data[control] & (ADEN | ADSC)) === ADEN) start();
      },
    },
    () => {
      io.setWord(result, io.isSet(leftAdjust) ? state.sample << 6 : state.sample);
      data[control] &= ~ADSC;
      if (data[control] & ADATE && trigger() === 0) start();
      interrupt.raise();
    },
  );

  io.define(control, {
    writable: ~ADSC,
    write(value) {
      if (!(value & ADEN)) {
        data[control] &= ~ADSC;
        state.isWarm = 0;
        alarm.cancel();
      } else if (value & ADSC && !(data[control] & ADSC)) start();
      if (value & ADATE && trigger() !== 0)
        machine.unmodelled('an ADC trigger other than free running', control);
    },
  });
}
