import type { TraceNote } from '../../../trace/trace.ts';
import { formatHex } from '../../../trace/units.ts';
import type { Listener } from '../../cpu.ts';
import type { AvrChip, SleepMode } from '../chips/chip.ts';
import { type Code, FLAG } from './instructions.ts';
import { Interrupts } from './interrupts.ts';
import { Io } from './io.ts';
import { Pins } from './pins.ts';
import { State } from './state.ts';
import { Alarm, Time } from './time.ts';

const MAY_DIFFER =
  'From here on, a real chip may drive the glass differently. Build without it, or check a capture of the real board.';

/** The time of each byte's last write is kept in slots of this many ticks, which is enough to find it again. */
export const SLOT_TICKS = 1024;
/** The rest of the register that holds them is settings, on the chips that have any there. */
const RESET_FLAGS = 0x3f;
export const RUNNING = 0;
export const ASLEEP = 1;
export const HALTED = 2;

/** What the CPU needs to know of its firmware. */
export interface Image {
  code: Code;
  eeprom: Uint8Array;
  /** One past the last byte of RAM that holds a variable. */
  variablesEnd: number;
  /** An instruction for a message, by its word address. */
  where(pc: number): string;
}

export interface ClockSpec {
  /** The frequency of its own oscillator; 0 or nothing for the CPU's clock. */
  hz?: () => number;
  /** The sleep modes, besides idle, in which it runs on. */
  runsIn?: () => readonly SleepMode[];
  /** Its bit in the power reduction register. */
  power?: string;
  enabled?: () => boolean;
  /** Called whenever the clock may have stopped, started or changed its rate. */
  updated?: () => void;
}

/** A chip without its instruction set: memory, clocks, interrupts and pins, for the peripherals to attach to. */
export class Machine {
  readonly chip: AvrChip;
  readonly image: Image;
  readonly vdd: number;
  readonly state = new State();
  readonly time: Time;
  /** Data memory. On an XMEGA the working registers follow it. */
  readonly data: Uint8Array;
  readonly registers: Uint8Array;
  readonly eeprom: Uint8Array;
  /** By data address: 1 more than the slot of the last write, or 0 for none. */
  readonly writtenIn: Uint32Array;
  readonly io: Io;
  readonly interrupts: Interrupts;
  readonly pins: Pins;
  readonly sreg: number;
  readonly spl: number;
  listener: Listener | undefined = undefined;

  /** In words. While an instruction reaches a peripheral, this is its own address. */
  pc = 0;
  activity = RUNNING;
  /** The value of the sleep mode bits with which it went to sleep. */
  sleepBits = 0;
  /** Cycles for which a peripheral holds the CPU after this instruction. */
  stall = 0;
  /** The reset flags to set, once a reset is asked for. */
  resetFlags = 0;
  /** A push below this address overruns the stack. */
  stackFloor: number;
  /** Counts what makes a loop more than idle: each access to a register that is not steady. */
  effects = 0;
  /** The register in which the last I/O write ended up, such as PORTB for a write to PINB. */
  readonly lastWrite = { address: -1, earlierSlot: 0 };

  /** Peripherals that an instruction reaches without a register set these. */
  resetWatchdog = (): void => undefined;
  sleep = (): void => undefined;
  /** Memory between the I/O registers and RAM, and what LPM reads in place of flash. */
  mapped:
    { read(address: number): number | undefined; write(address: number, value: number): boolean } | undefined;
  inPlaceOfFlash: (() => number | undefined) | undefined;

  /** Called at power-on and after each reset, once the registers have their reset values. */
  readonly onReset: (() => void)[] = [];

  /** Each casts doubt on all that follows it, so it lasts to the end of the run. */
  readonly findings: TraceNote[] = [];

  readonly #clocks: (() => void)[] = [];
  readonly #reported = new Set<string>();

  constructor(image: Image, conditions: { clockHz: number; vdd: number; eeprom?: Uint8Array }) {
    const { state } = this;
    const { chip } = image.code;
    this.chip = chip;
    this.image = image;
    this.vdd = conditions.vdd;
    this.time = new Time(state, conditions.clockHz);
    this.data = state.keepMemory(new Uint8Array(Math.max(chip.ramEnd, chip.r0 + 32)));
    this.registers = this.data.subarray(chip.r0, chip.r0 + 32);
    this.writtenIn = state.keepMemory(new Uint32Array(chip.ramEnd));
    this.eeprom = state.keepMemory(new Uint8Array(chip.data.eepromBytes).fill(0xff));
    this.eeprom.set((conditions.eeprom ?? image.eeprom).subarray(0, this.eeprom.length));
    this.io = new Io(chip, this.data);
    this.interrupts = new Interrupts(chip, this.data, this.io, this.time, state);
    this.pins = new Pins(chip, this.time, state, this.vdd, (port, high, floating, pulledUp) =>
      this.listener?.portChanged(port, high, floating, pulledUp, this.time.tick),
    );
    this.sreg = this.io.define('SREG', {
      write: (value, old) => {
        if (value & ~old & FLAG.I) this.holdInterrupts(0);
      },
    });
    this.spl = this.io.address('SPL');
    this.stackFloor = image.variablesEnd;
    state.keepLasting(this, ['pc', 'activity', 'sleepBits', 'stall', 'resetFlags', 'stackFloor']);
  }

  get sleepMode(): SleepMode | undefined {
    return this.activity === ASLEEP ? this.chip.data.sleepModes[this.sleepBits] : undefined;
  }

  /** An alarm on a clock that stops in sleep and with its power reduction bit. */
  alarm(spec: ClockSpec, act: (due: number) => void): Alarm {
    const alarm = new Alarm(this.time, act);
    const power = this.io.findBit(spec.power ?? '');
    this.#clocks.push(() => {
      const mode = this.sleepMode ?? 'idle';
      const awake = mode === 'idle' || (spec.runsIn?.().includes(mode) ?? false);
      alarm.setClock(spec.hz?.() ?? 0, awake && !this.io.isSet(power) && (spec.enabled?.() ?? true));
      spec.updated?.();
    });
    return alarm;
  }

  updateClocks(): void {
    for (const update of this.#clocks) update();
  }

  holdInterrupts(cycles: number): void {
    this.interrupts.heldUntil = this.time.cycle + cycles;
    if (this.interrupts.pending) this.time.limit = 0;
  }

  holdCpu(cycles: number): void {
    this.stall += cycles;
    this.time.limit = 0;
  }

  askForReset(flags: number): void {
    this.resetFlags = flags;
    this.time.limit = 0;
  }

  /** RAM and the working registers keep their contents, and the register of reset flags gains `resetFlags`. */
  reset(): void {
    const { data, time } = this;
    const status = this.io.address('MCUSR', 'MCUCSR', 'RST_STATUS');
    const flags = (data[status] & RESET_FLAGS) | this.resetFlags;
    this.resetFlags = 0;
    this.activity = RUNNING;
    this.stackFloor = this.image.variablesEnd;
    for (const alarm of time.alarms) alarm.cancel();
    time.setTicksPerCycle(1);
    this.io.reset();
    data[status] = flags;
    this.state.reset();
    this.updateClocks();
    for (const start of this.onReset) start();
    this.pc = 0;
  }

  /** Makes a cycle of the CPU this many ticks long. */
  setClock(ticksPerCycle: number): void {
    if (ticksPerCycle === this.time.ticksPerCycle) return;
    this.time.setTicksPerCycle(ticksPerCycle);
    this.updateClocks();
  }

  /** A load from outside RAM. */
  read(address: number): number {
    const register = this.io.registers[address];
    if (register === undefined) {
      if (address < this.chip.ioStart) return this.data[address];
      return this.mapped?.read(address) ?? this.#stray('reads', address);
    }
    if (register.read === undefined) return this.data[address];
    if (this.time.due <= this.time.cycle) this.time.catchUp();
    if (!register.steady) this.effects++;
    return register.read();
  }

  /** A store to outside RAM. */
  write(address: number, value: number): void {
    const { data, time } = this;
    const register = this.io.registers[address];
    if (register === undefined) {
      this.effects++;
      if (address < this.chip.ioStart) data[address] = value;
      // Zero is how start-up code leaves alone what it does not use.
      else if (!this.mapped?.write(address, value) && (value !== 0 || address >= this.chip.ramEnd))
        this.#stray(`writes ${formatHex(value)} to`, address);
      return;
    }
    if (time.due <= time.cycle) time.catchUp();
    if (!register.steady || register.read !== undefined) this.effects++;
    for (const before of register.before) before();
    const old = data[address];
    data[address] = (old & ~register.writable) | (value & register.writable);
    this.#stamp(address);
    for (const write of register.write) write(value, old);
  }

  /** SBI and CBI. On all but the early chips they leave the register's other flags and strobes alone. */
  writeBit(address: number, mask: number, on: boolean): void {
    if (this.time.due <= this.time.cycle) this.time.catchUp();
    const register = this.io.registers[address];
    const writable = register?.writable ?? 0xff;
    const others = this.chip.data.early ? this.read(address) : writable & (writable ? this.read(address) : 0);
    this.write(address, on ? others | mask : others & ~mask);
  }

  #stamp(address: number): void {
    this.lastWrite.address = address;
    this.lastWrite.earlierSlot = this.writtenIn[address];
    this.writtenIn[address] = 1 + this.time.exactTick / SLOT_TICKS;
  }

  /** Puts a register's new value into the write log. */
  log(name: string, value: number): void {
    this.listener?.wrote(name, value, this.time.tick, 2 * this.pc);
  }

  /** Says once, for each `key`, what happened at the present instruction. */
  note(kind: 'event' | 'finding', code: string, key: string, message: (instruction: string) => string): void {
    if (!this.listener || this.#reported.has(code + key)) return;
    this.#reported.add(code + key);
    const { tick } = this.time;
    const note = { kind, code, message: message(this.image.where(this.pc)), fromTick: tick, toTick: tick };
    if (kind === 'finding') this.findings.push(note);
    this.listener.noted(note);
  }

  /**
   * The present instruction uses `what`, through the register at `address` if there is one. That forbids a pass, unless
   * `instead` tells of a stand-in that some real board would match, such as another reading or another clock.
   */
  unmodelled(what: string, address?: number, instead?: string): void {
    this.note('finding', instead ? 'approximated' : 'unmodelled', what, (instruction) => {
      const through = address === undefined ? '' : ` (${this.io.nameAt(address)})`;
      return `${instruction} uses ${what}${through}, which is not modelled. ${instead ?? MAY_DIFFER}`;
    });
  }

  /** Ends the program, since what a real chip does next cannot be known. */
  halt(code: string, message: (instruction: string) => string): void {
    this.note(
      'finding',
      code,
      'halt',
      (instruction) => `${message(instruction)} The program is stopped here.`,
    );
    this.activity = HALTED;
    this.time.limit = 0;
  }

  #stray(verb: string, address: number): number {
    const inIo = address < this.chip.data.ramStart;
    // A runaway pointer would otherwise give a finding for each address that it passes.
    const name = inIo ? this.io.nameAt(address) : undefined;
    this.note('finding', name ? 'unmodelled' : 'bad-address', name ?? `${inIo}`, (instruction) =>
      name
        ? `${instruction} ${verb} ${name}, which is not modelled. It reads as 0, and writing to it does nothing. ${MAY_DIFFER}`
        : `${instruction} ${verb} ${formatHex(address, 16)}, where the ${this.chip.name} has no ` +
          `${inIo ? 'register' : 'memory'}. Was the firmware built for this chip?`,
    );
    return 0;
  }
}
