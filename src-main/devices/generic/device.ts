import { resolveDrive } from '../../panel/best-drive.ts';
import { memoryMap } from '../../panel/memory-map.ts';
import type { Matrix, Segment } from '../../panel/panel.ts';
import { dotId } from '../../panel/shapes.ts';
import { InputError } from '../../trace/errors.ts';
import type { Setup } from '../device.ts';
import { scriptedDevice } from '../script/device.ts';
import { DisplayMemory, refuseOptions } from '../script/display-memory.ts';
import { driveAt } from '../script/lcd-target.ts';
import { MappedLcd, typeBStartTick } from '../script/mapped-lcd.ts';
import { fillCells, glyphRows } from '../script/matrix-text.ts';
import type { Word } from '../script/parse.ts';
import { ScriptTarget, toTicks, type Write } from '../script/target.ts';
import { choice, quantity, text as textSetting } from '../setting-specs.ts';

/** On a panel without digits, text goes to the first matrix that has a font. */
class GenericLcd extends MappedLcd {
  override show(text: string, options: readonly Word[]): Write[] {
    const matrix = this.panel.matrices?.find(({ cell, glyphs }) => cell && glyphs);
    if (!matrix?.cell || this.panel.digits.length > 0) return super.show(text, options);
    refuseOptions(options);
    return this.memory.set(this.#dots(matrix, matrix.cell, text));
  }

  #dots(matrix: Matrix, cell: NonNullable<Matrix['cell']>, text: string): [Segment, boolean][] {
    const columns = Math.floor(matrix.segmentPins.length / cell.columns);
    const cells = fillCells(text, columns, Math.floor(matrix.commons.length / cell.rows));
    const states = new Map<string, boolean>();
    for (const [index, character] of cells.entries()) {
      const rows = glyphRows(matrix, character);
      const [left, top] = [(index % columns) * cell.columns, Math.floor(index / columns) * cell.rows];
      for (let row = 0; row < cell.rows; row++) {
        for (let dot = 0; dot < cell.columns; dot++)
          states.set(
            dotId(matrix, left + dot, top + row),
            ((rows[row] >> (cell.columns - 1 - dot)) & 1) === 1,
          );
      }
    }
    return this.panel.segments
      .filter(({ id }) => states.has(id))
      .map((dot) => [dot, states.get(dot.id) === true]);
  }
}

/** LEDs with a pin each, which follow their bits at once. */
class GenericLeds extends ScriptTarget {
  readonly #memory = new DisplayMemory(this);
  readonly #pins = this.panel.segmentPins.map((name) => ({
    segment: this.panel.segments.find(({ seg }) => seg === name),
    set: this.pin({ name, kind: 'logic', highV: 3.3 }, Number(this.panel.activeLow ?? false)),
  }));

  write(writes: readonly Write[]): void {
    for (const { register, value } of writes) {
      this.tick += toTicks(1e-6);
      this.store(register, value);
      for (const { segment, set } of this.#pins) {
        if (segment?.register === register)
          set(Number(this.#memory.bit(register, segment.bit ?? 0) !== (this.panel.activeLow ?? false)));
      }
    }
  }

  show(text: string, options: readonly Word[]): Write[] {
    return this.#memory.show(text, options);
  }

  toggle(segment: string): Write[] {
    return this.#memory.toggle(segment);
  }
}

function target({ panel, settings }: Setup, cutTick: number): ScriptTarget {
  const { mapped, registers } = memoryMap(panel);
  const { commons, segmentPins } = panel;
  if (panel.technology === 'led') {
    if (commons.length === 0) return new GenericLeds(mapped, registers, cutTick);
    throw new InputError(
      `panel "${panel.name}": multiplexed LEDs are not modelled; give each LED a pin of its own`,
    );
  }
  if (commons.length === 0) throw new InputError(`panel "${panel.name}" has no commons to drive`);
  const frameHz = settings.number('frame');
  const drive = driveAt(frameHz, {
    commons,
    segmentPins,
    ...(settings.text('type') === 'A' ? { type: 'A' } : { type: 'B', startTick: typeBStartTick(frameHz) }),
    ...resolveDrive(panel, settings.text('bias'), settings.text('voltage')),
  });
  const bits = commons.map(() => new Map<string | undefined, { register: number; bit: number }>());
  for (const { com = '', seg, register, bit } of mapped.segments) {
    if (register !== undefined && bit !== undefined) bits[commons.indexOf(com)]?.set(seg, { register, bit });
  }
  return new GenericLcd(mapped, registers, cutTick, drive, (com, seg) => bits[com].get(segmentPins[seg]));
}

export const generic = scriptedDevice({
  id: 'generic',
  title: 'Any panel',
  summary: 'An ideal controller for your own panel, with any bias, waveform type, voltage and frame rate.',
  takesPanel: true,
  drivesAnyPanel: true,
  settings: [
    textSetting(
      'bias',
      'Bias',
      'static, a fraction such as 1/3, or auto for the best for the number of commons.',
      'auto',
    ),
    choice('type', 'Waveform', 'Type A balances within a frame, type B over two.', ['A', 'B']),
    textSetting(
      'voltage',
      'Voltage',
      "The swing of COM and SEG, such as 3.3V, or auto for the best for the glass's thresholds.",
      'auto',
    ),
    quantity('frame', 'Frame rate', 'Scans of all commons in a second.', 'Hz', [1, '64Hz', 1000]),
  ],
  examples: [
    {
      name: 'numerals',
      title: 'Every numeral of the font',
      description: 'Shows 0 to 9 through the font. It suits any panel that has a digit.',
      file: 'numerals.txt',
    },
    {
      name: 'ghosting',
      title: 'Ghosting at 1/2 bias',
      description:
        'Half bias on four commons at too high a voltage: dark segments show through. Try the Drive pane.',
      file: 'ghosting.txt',
      settings: { bias: '1/2', voltage: '3.1V' },
    },
  ],
  assumptions: [
    'The drive is ideal: exact levels, no edges, no load.',
    'A write takes 1 µs, and the controller latches its memory as each frame starts.',
  ],
  registers: ({ panel }) => memoryMap(panel).registers,
  target,
});
