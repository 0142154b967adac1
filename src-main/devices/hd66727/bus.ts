import { HIGH, LOW } from '../../trace/levels.ts';
import { toTicks } from '../script/chip.ts';
import type { LcdChip } from '../script/lcd-chip.ts';
import type { Settings } from '../settings.ts';

/** The first byte is 0 1 1 1 ID1 ID0 RS R/W. On the clocked serial bus, ID1 is 0. */
const DEVICE_CODE = 0b0111_0000;

/** The host's side of the I2C or the clocked serial bus. Both send the most significant bit first. */
export class Bus {
  readonly #chip: LcdChip;
  readonly #id: number;
  readonly #quarterTicks: number;
  readonly #scl: (level: number) => void;
  readonly #sda: (level: number) => void;
  /** Absent on I2C. */
  readonly #cs?: (level: number) => void;

  constructor(chip: LcdChip, settings: Settings) {
    const pin = (name: string): ((level: number) => void) =>
      chip.pin({ name, kind: 'logic', highV: settings.number('vcc') }, HIGH);
    this.#chip = chip;
    this.#id = settings.number('id');
    this.#quarterTicks = toTicks(1 / settings.number('clock') / 4);
    this.#scl = pin('SCL');
    this.#sda = pin('SDA');
    if (settings.text('bus') === 'serial') this.#cs = pin('CS');
  }

  /** One transfer of instructions (`rs` 0) or data (1). `received` is called as each byte's last bit is clocked in. */
  send(rs: 0 | 1, bytes: readonly number[], received?: (index: number) => void): void {
    // START on I2C is SDA falling, and STOP is SDA rising, while SCL is high: as CS does on the serial bus.
    const frame = this.#cs ?? this.#sda;
    this.#after(2, frame, LOW);
    this.#byte(DEVICE_CODE | (this.#id << 2) | (rs << 1));
    for (const [index, byte] of bytes.entries()) this.#byte(byte, () => received?.(index));
    if (!this.#cs) this.#bit(LOW);
    this.#after(2, frame, HIGH);
    this.#after(2, this.#sda, HIGH);
  }

  #byte(byte: number, received?: () => void): void {
    for (let bit = 7; bit >= 0; bit--) this.#bit((byte >> bit) & 1);
    received?.();
    // The chip acknowledges by holding SDA low for a ninth clock.
    if (!this.#cs) this.#bit(LOW);
  }

  /** Data changes while SCL is low, and is taken as SCL rises. */
  #bit(level: number): void {
    this.#after(2, this.#scl, LOW);
    this.#after(1, this.#sda, level);
    this.#after(1, this.#scl, HIGH);
  }

  #after(quarters: number, pin: (level: number) => void, level: number): void {
    this.#chip.spend(quarters * this.#quarterTicks);
    pin(level);
  }
}
