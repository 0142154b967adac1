import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { HIGH, LOW, X, Z } from '../../../src-main/trace/levels.ts';
import { changesOf, namesOf, read } from '../../support/captures.ts';

const dump = (declarations, body, timescale = '1 ns') =>
  `$timescale ${timescale} $end\n${declarations}\n$enddefinitions $end\n${body}\n`;
const WIRE = '$var wire 1 ! a $end';
const changes = async (text, name = 'a', options = {}) => changesOf((await read(text, options)).signal(name));

describe('declarations', () => {
  it('names signals by their scopes, and drops a scope that all share', async () => {
    const nested =
      '$scope module top $end $var wire 1 ! a $end $scope module uart $end $var wire 1 " a $end $upscope $end $upscope $end';
    expect(namesOf(await read(dump(nested, '#0')))).toEqual(['top.a', 'top.uart.a']);
    expect(namesOf(await read(dump(`$scope module top $end ${WIRE} $upscope $end`, '#0')))).toEqual(['a']);
  });

  it('keeps a bit select in the name, and a range only where it tells two apart', async () => {
    const references = [
      '1 ! d [3]',
      '8 " q [7:0]',
      '4 # r[3:0]',
      '4 % r[7:4]',
      '1 & same',
      '1 ( same',
      '1 ) \\a+b',
    ];
    const trace = await read(dump(references.map((text) => `$var wire ${text} $end`).join('\n'), '#0'));
    expect(namesOf(trace)).toEqual(['d[3]', 'q', 'r[3:0]', 'r[7:4]', 'same', 'same_2', 'a+b']);
  });

  it('gives aliases the same changes, also when only the second is kept', async () => {
    const text = dump(`${WIRE} $var wire 1 ! b $end`, '#0 0! #4 1!');
    expect(await changes(text, 'b')).toEqual([
      [0, LOW],
      [4, HIGH],
    ]);
    expect(await changes(text, 'b', { channels: ['b'] })).toEqual([
      [0, LOW],
      [4, HIGH],
    ]);
  });

  it.each([
    ['1 s', 1],
    ['10ms', 100],
    ['100 us', 1e4],
    ['1\nps', 1e12],
    ['244 ns', 1e9 / 244],
  ])('reads the timescale %j', async (timescale, rate) => {
    expect((await read(dump(WIRE, '#0 0!', timescale))).ticksPerSecond).toBe(rate);
  });

  it('says what it assumes without a timescale, and takes the unit as an option', async () => {
    const text = `${WIRE}\n#0 1!\n#2 0!\n`;
    expect((await read(text)).warnings).toEqual([
      expect.stringMatching(/no \$timescale; 1 ns .*--time-unit/),
    ]);
    expect(await read(text, { timeUnit: 'ms' })).toMatchObject({ duration: 0.002, warnings: [] });
  });

  it('takes identifier codes that look like commands, times and values', async () => {
    const codes = ['$', '#', '$end', '#1', 'b', '0', 'abcdefghij', 'abcdefghik'];
    const declarations = codes.map((code, i) => `$var wire 4 ${code} s${i} $end`).join('\n');
    const trace = await read(
      dump(declarations, `#0 ${codes.map((code, i) => `b${i.toString(2)} ${code}`).join(' ')}`),
    );
    expect(trace.signals.map((signal) => signal.value(0))).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  });
});

describe('values', () => {
  it('reads all levels of Verilog and VHDL', async () => {
    expect(await changes(dump(WIRE, '#0 0! #1 Z! #2 H! #3 x! #4 L! #5 U! #6 b1 ! #7 0 !'))).toEqual(
      [LOW, Z, HIGH, X, LOW, X, HIGH, LOW].map((level, tick) => [tick, level]),
    );
  });

  it('extends short vectors as IEEE 1364 table 18-1 does', async () => {
    expect(
      await changes(
        dump('$var reg 4 ! a $end', '#0 b10 ! #1 bX10 ! #2 bZX0 ! #3 b0X10 ! #4 b1z ! #5 bHLLH ! #6 z!'),
      ),
    ).toEqual([2, 'xx10', 'zzx0', '0x10', '001z', 9, 'zzzz'].map((value, tick) => [tick, value]));
  });

  it('loses no bit of a wide vector', async () => {
    const wide = `1${'0'.repeat(62)}1`;
    expect(await changes(dump('$var reg 64 ! a $end', `#0 b${wide} ! #1 b${'1'.repeat(52)} !`))).toEqual([
      [0, wide],
      [1, 2 ** 52 - 1],
    ]);
  });

  it('reads reals, strings and events', async () => {
    const declarations =
      '$var real 64 ! a $end $var string 1 " s $end $var event 1 # e $end $var real 1 % state $end';
    const text = dump(
      declarations,
      '#0 r-1.5e-3 ! sIDLE " sRUN % #1 rnan ! sa\\040\\302\\265 " 1# #2 r0.30000000000000004 ! 1#',
    );
    expect(await changes(text)).toEqual([
      [0, -0.0015],
      [1, NaN],
      [2, 0.1 + 0.2],
    ]);
    expect(await changes(text, 's')).toEqual([
      [0, 'IDLE'],
      [1, 'a µ'],
    ]);
    expect(await changes(text, 'e')).toEqual([
      [1, 'event'],
      [2, 'event'],
    ]);
    expect(await changes(text, 'state')).toEqual([[0, 'RUN']]);
  });

  it('leaves a signal unknown until its first value', async () => {
    const signal = (await read(dump(WIRE, '#0 #5 1! #9'))).signal('a');
    expect([signal.valueAt(4), signal.valueAt(5)]).toEqual([X, HIGH]);
  });

  it('passes over comments, and warns of values for undeclared codes', async () => {
    const trace = await read(dump(WIRE, '$dumpvars 0! $end\n#1 $comment 1! #0 $end\n#2 1? 1!'));
    expect(changesOf(trace.signal('a'))).toEqual([
      [0, LOW],
      [2, HIGH],
    ]);
    expect(trace.warnings).toEqual([
      expect.stringMatching(/1 value, the first in line 6: no \$var declares "\?"/),
    ]);
  });
});

describe('times', () => {
  it('starts at the first time stamp, shifted by $timezero', async () => {
    expect(await read(dump(`$timezero -150 $end ${WIRE}`, '#100 1! #300'))).toMatchObject({
      startTick: -50,
      endTick: 150,
    });
  });

  it('holds twenty seconds of femtoseconds, and says when it has to round', async () => {
    const trace = await read(dump(WIRE, '#0 0! #1000 1! #20000000000000000 0!', '1 fs'));
    expect(trace).toMatchObject({ ticksPerSecond: 1e12, duration: 20, warnings: [] });
    expect(changesOf(trace.signal('a'))[1]).toEqual([1, HIGH]);
    expect((await read(dump(WIRE, '#0 0! #20000000000000001 1!', '1 fs'))).warnings).toEqual([
      'Times are rounded down to 1 ps.',
    ]);
  });

  it('reads fractions of the timescale', async () => {
    expect((await read(dump(WIRE, '#0.0 0! #3.2 1!'))).duration).toBeCloseTo(3.2e-9, 18);
  });

  it('names the line where the time goes back or a word makes no sense', async () => {
    await expect(read(dump(WIRE, '#5\n1!\n#4\n0!'))).rejects.toThrow(/capture.dat:6: the time goes back/);
    await expect(read(dump(WIRE, '#5\nb12 !\n#6'))).rejects.toThrow(/capture.dat:5: "b12" is neither/);
  });
});

describe('files', () => {
  const steps = 60_000;
  const body = Array.from({ length: steps }, (_, i) => `#${i}\n${i & 1}!\nb${i.toString(2)} ab`).join('\n');
  const long = dump(`${WIRE}\n$var reg 16 ab count $end`, body);

  it.each([
    ['one line', long.replaceAll('\n', ' ')],
    ['CRLF with a byte-order mark', `\ufeff${long.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${long}`, 'utf16le')],
    ['gzip', gzipSync(long)],
  ])('reads a file of many blocks as %s', async (_, content) => {
    const trace = await read(content);
    expect(trace.signal('a').count).toBe(steps);
    expect(changesOf(trace.signal('count')).filter(([tick, value]) => tick === value)).toHaveLength(steps);
  });

  it.each(['#12', 'b10', 'b10 ', 'b10 a', '1', '$comment cut'])(
    'keeps what is whole before a cut at %j',
    async (tail) => {
      const trace = await read(
        `${dump('$var reg 2 a first $end $var reg 2 ab second $end', '#100 b1 a #110 b11 ab')}${tail}`,
      );
      expect(trace.signals.map(changesOf)).toEqual([[[100, 1]], [[110, 3]]]);
      expect(trace.warnings).toEqual([expect.stringMatching(/cut off in line 5/)]);
    },
  );

  it('takes a whole last value without a line break', async () => {
    expect(await read(dump(WIRE, '#0 0! #7 1!').trimEnd())).toMatchObject({
      endTick: 7,
      warnings: [],
      signals: [{ count: 2 }],
    });
  });

  it('refuses a file that ends in its declarations', async () => {
    await expect(read(`$timescale 1ns $end\n${WIRE}\n$var wi`)).rejects.toThrow(
      /cut off before its first values/,
    );
  });
});
