import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { MIN_SPLIT_BYTES, startTail } from '../../../src-main/formats/vcd/tail.ts';
import { changesOf, read } from '../../support/captures.ts';
import { ChangeStore } from '../../../src-main/trace/change-store.ts';
import { scratchFolder } from '../../support/needs.ts';
import { integersFrom } from '../../support/random.ts';

const dump = (declarations, body) => `$timescale 1ns $end\n${declarations}\n$enddefinitions $end\n${body}\n`;

describe('dialects', () => {
  it('reads vectors that are Python literals', async () => {
    const trace = await read(dump('$var reg 4 ! n $end', 'b0b0000 !\n#10\nb0b0101 !\n#20\nb0b1x !\n#30'));
    expect(changesOf(trace.signal('n'))).toEqual([
      [0, 0],
      [10, 5],
      [20, '001x'],
    ]);
  });

  it('reads a port with ordinary values, and refuses one with strengths', async () => {
    const trace = await read(dump('$var port 2 " pads $end', '#0\nb00 "\n#10\nb10 "\n#20'));
    expect(changesOf(trace.signal('pads'))).toEqual([
      [0, 0],
      [10, 2],
    ]);
    await expect(read(dump('$var port 1 <0 clk $end', '#0\npD 6 0 <0'))).rejects.toThrow(/:5: .*evcd2vcd/);
    await expect(read(dump('$var port [1:0] <0 d $end', '#0'))).rejects.toThrow(/:2: .*evcd2vcd/);
  });
});

describe('a large dump', () => {
  const DECLARATIONS = '$var wire 1 ! a $end $var wire 1 # b $end $var wire 8 % n $end';
  const STEPS = 30_000;

  /** Blank lines make it large. `extra` gives text for a step. Time stamps have from 1 to 15 digits. */
  function large(extra = () => '') {
    const random = integersFrom(7);
    const padding = ' '.repeat(Math.ceil((4 * MIN_SPLIT_BYTES) / STEPS));
    const expected = { a: [], b: [], n: [] };
    const note = (name, tick, value) =>
      expected[name].at(-1)?.[1] !== value && expected[name].push([tick, value]);
    const steps = Array.from({ length: STEPS }, (_, step) => {
      const tick = step ** 3 * 30 + step;
      const [a, b, n] = [step % 2, random(2), random(256)];
      note('a', tick, a);
      note('b', tick, b);
      if (step % 3 === 0) note('n', tick, n);
      const vector = step % 3 === 0 ? `b${n.toString(2)} %\n` : '';
      return `#${tick}\n${a}!\n${b}#\n${vector}${extra(step)}${step % 4 === 0 ? `${padding}\n` : ''}`;
    });
    return { text: dump(DECLARATIONS, steps.join('')), expected };
  }
  const allChanges = ({ signals }) => Object.fromEntries(signals.map((one) => [one.name, changesOf(one)]));

  it('has the changes that were written, with no repeat where the two threads meet', async () => {
    const { text, expected } = large();
    const trace = await read(text);
    expect(allChanges(trace)).toEqual(expected);
    expect([trace.endTick, trace.warnings]).toEqual([expected.a.at(-1)[0], []]);
  });

  it('passes over a comment that holds the middle', async () => {
    const { text, expected } = large((step) => ({ 10_000: '$comment\n', 20_000: '$end\n' })[step] ?? '');
    expect(changesOf((await read(text)).signal('a'))).toEqual(expected.a.toSpliced(10_001, 10_000));
  });

  it('names the line of a fault in its later part, and keeps an unknown value there', async () => {
    const { text } = large((step) => (step === 29_000 ? 'oops\n' : ''));
    await expect(read(text)).rejects.toThrow(`:${text.split('\n').indexOf('oops') + 1}: "oops"`);
    const unknown = await read(text.replace('oops', 'bx %'));
    expect(changesOf(unknown.signal('n')).filter(([, value]) => value === 'xxxxxxxx')).toHaveLength(1);
  });

  it('gets plain values from the second thread', async () => {
    const path = join(scratchFolder(), 'tail.vcd');
    writeFileSync(path, 'skipped\n#5\n1!\n#9\n0!\n#12\n');
    const tracks = [{ info: { name: 'a', kind: 'logic' }, isEvent: false }];
    const time = { shift: 0, ticksPerUnit: 1, zero: 0 };
    const { changes, ...tail } = await startTail({ path, from: 8, codes: ['!'], tracks, time }).wait(
      () => {},
    );
    expect(tail).toEqual({
      firstTick: 5,
      lastTick: 12,
      total: 2,
    });
    const store = new ChangeStore([false]);
    store.absorb(changes);
    expect(store.signal(0, tracks[0].info).chunk(0)).toEqual({
      ticks: Float64Array.of(5, 9),
      values: Uint8Array.of(1, 0),
    });
  });
});
