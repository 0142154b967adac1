import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { goodwatch } from '../../src-main/devices/goodwatch/device.ts';
import { GOODWATCH_PUBLISHED } from '../fixtures/panels/maps.ts';
import { needs, shared } from '../support/needs.ts';
import {
  changesOf,
  formula,
  simulate,
  simulateExample,
  textsOf,
  worstDcMv,
  worstRmsError,
} from './script/bench.ts';

const FRAME = 6 / 512;
const watch = (script, settings) => simulate(goodwatch, script, { settings });
const reads = (run, ...times) => times.map((seconds) => run.at(seconds).text.trim());

describe('the glass', () => {
  test.each(['lcdm', 'lcdbm'])(
    'each bit of %s lights exactly its cell of the corrected map, or nothing',
    (memory) => {
      const symbols = {
        COLON: 0x0320,
        AM: 0x0004,
        PM: 0x0140,
        MULTIPLY: 0x0440,
        MINUS: 0x0604,
        PLUS: 0x0740,
        DIVIDE: 0x0c04,
      };
      const lights = new Map([
        ...GOODWATCH_PUBLISHED.map(({ id, word }) => [id === '7DP' ? 0x0101 : word, id]),
        ...Object.entries(symbols).map(([id, word]) => [word, id]),
      ]);
      const words = Array.from({ length: 13 * 8 }, (_, index) => ((index >> 3) << 8) | (1 << (index % 8)));
      const steps = words.map(
        (word) => `write ${memory}[${word >> 8}] ${word & 0xff}\nwait 50ms\nwrite ${memory}[${word >> 8}] 0`,
      );
      const run = watch([`write LCDBMEMCTL ${Number(memory === 'lcdbm')}`, ...steps].join('\n'));
      const lit = words.map((_, index) => run.at(0.05 * index + 0.04).lit);
      expect(lit).toEqual(words.map((word) => [lights.get(word)].filter(Boolean)));
      expect(lit.flat()).toHaveLength(71);
    },
  );

  test("the fixture's map and the panel's hex font are those of the source document", (context) => {
    needs(context, 'shared');
    const source = readFileSync(shared('sources', 'goodwatch-lcd.txt'), 'utf8');
    expect(GOODWATCH_PUBLISHED.map(({ word }) => word)).toEqual(source.match(/0x[\da-f]{4}/g).map(Number));
    const glyphs = [...source.matchAll(/^ {2}([A-G|]+),? *\/\/(\w)$/gm)];
    expect(glyphs).toHaveLength(16);
    for (const [, strokes, character] of glyphs)
      expect(watch(`show "${character}"\nwait 50ms`).at(0).lit).toEqual(
        strokes
          .split('|')
          .sort()
          .map((stroke) => `0${stroke}`),
      );
  });

  test('the hex font reads back, with digit 0 on the right', () => {
    const run = watch('show "01234567"\nwait 50ms\nshow "89abcdef"\nwait 50ms\nshow "1"');
    expect(reads(run, 0.03, 0.09)).toEqual(['01234567', '89ABCDEF']);
    expect(run.at(0.5).lit).toEqual(['0B', '0C']);
  });

  test('the colon lies in digit 5, which a time leaves blank unless it needs every digit', () => {
    expect(
      watch('show "12:34 56"')
        .at(0)
        .lit.filter((id) => /^5|COLON/.test(id)),
    ).toEqual(['COLON']);
    expect(watch('show "12:345678"').at(0).text).toBe('12:345678');
  });

  test('the drive is 1/2 bias, type A, 3.44 V and 512 steps a second, within 0.1% of the formula', () => {
    const { check } = watch('show "12:34 56"\nwait 1s');
    expect(check.drive).toMatchObject({ bias: '1/2', type: 'A', swingV: 3.44, balancePeriod: FRAME });
    expect(worstRmsError(check.segments, formula(3, 2, 3.44))).toBeLessThan(0.001);
    expect(worstDcMv(check)).toBeLessThan(1);
    expect(check.findings).toEqual([]);
  });
});

describe('the controller', () => {
  const BOTH = 'show "11"\nshow "22" in lcdbm\n';

  test('LCDDISP selects the memory on show', () => {
    const run = watch(`${BOTH}wait 100ms\nwrite LCDBMEMCTL 1\nwait 100ms\nwrite LCDBMEMCTL 0\nwait 100ms`);
    expect(reads(run, 0.05, 0.15, 0.25)).toEqual(['11', '22', '11']);
  });

  test.each([
    [2, 'lcdm', 'lcdbm'],
    [4, 'lcdbm', 'lcdm'],
  ])('LCDBMEMCTL %i clears %s at the next frame, and resets itself', (bit, cleared, kept) => {
    const run = watch(
      `write lcdm[3] 0x11\nwrite lcdbm[3] 0x11\nwait 100ms\nwrite LCDBMEMCTL ${bit}\nwait 100ms`,
    );
    const state = (seconds) =>
      [`${cleared}[0x03]`, `${kept}[0x03]`, 'LCDBMEMCTL'].map((name) => run.register(name, seconds));
    expect(state(9 * FRAME - 1e-6)).toEqual([0x11, 0x11, bit]);
    expect(state(9 * FRAME)).toEqual([0, 0x11, 0]);
    expect(run.trace.writes.last(`${cleared}[0x03]`, Infinity).origin).toBe(4);
  });

  test('a write that a waiting clear will wipe is a finding', () => {
    const run = watch('wait 1ms\nwrite LCDBMEMCTL 2\nshow "8"\nwait 100ms');
    expect(run.findings()).toEqual(['write-lost']);
    expect(run.at(0.05).lit).toEqual([]);
  });

  test.each([
    [0, ['18', '18', '18']],
    [1, ['18', '1', '18']],
    [2, ['18', '', '18']],
    [3, ['18', '8', '18']],
  ])('blink mode %i shows %j in turn', (mode, expected) => {
    const run = watch(`show "18"\nshow "8" in lcdbm\nwrite LCDBBLKCTL ${mode}\nwait 1.5s`);
    expect(reads(run, 0.25, 0.75, 1.25)).toEqual(expected);
    expect(worstDcMv(run.check)).toBeLessThan(1);
  });

  test('a mark in lcdbm does not light a cell that is off', () => {
    const run = watch('show "8" in lcdbm\nwrite LCDBBLKCTL 1\nwait 1s');
    expect(textsOf(run.check)).toEqual(['']);
  });
});

describe('the applications', () => {
  const calls = (run, pin) =>
    changesOf(run.trace, pin)
      .filter(([, level]) => level === 1)
      .map(([tick]) => run.trace.seconds(tick));
  const drawn = (run) => run.trace.writes.count('LCDBMEMCTL') / 2;
  const calculate = (keys) => watch(`key ${keys}\nwait 50ms`).at(0.02).text.trim();

  test('draw(0) comes every 250 ms, and the clock redraws only when the second changes', () => {
    const run = watch('app clock 9:59:59\nwait 2.1s');
    expect(calls(run, 'DRAW0')).toEqual([0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2]);
    expect(drawn(run)).toBe(3);
    expect(textsOf(run.check)).toEqual(['09:59 59', '10:00 00', '10:00 01']);
  });

  test('the calculator draws nothing on the timer, and at once after a key', () => {
    const run = watch('app rpn\nwait 600ms\nkey 7\nwait 1s');
    expect(calls(run, 'DRAW0')).toHaveLength(6);
    expect(drawn(run)).toBe(2);
    expect(calls(run, 'DRAW1')[1]).toBeCloseTo(0.61, 2);
    expect(reads(run, 0.6, 0.65)).toEqual(['0', '7']);
  });

  test('a beat of the timer that falls during a draw is served after it', () => {
    const [first] = calls(watch('wait 248ms\nkey 7\nwait 100ms'), 'DRAW0');
    expect(first).toBeCloseTo(0.256, 3);
  });

  test('a key that the application ignores draws nothing', () => {
    const run = watch('app clock 13:00\nwait 100ms\nkey 5\nwait 100ms\nkey =\nwait 100ms');
    expect(calls(run, 'DRAW1')).toHaveLength(2);
    expect(reads(run, 0.15, 0.3)).toEqual(['13:00 00', '1:00 00']);
    expect(run.at(0.3).lit).toContain('PM');
  });

  test.each([
    ['12 = 30 +', '42'],
    ['3 = 5 -', '-2'],
    ['1.5 enter 4 *', '6'],
    ['2 = 3 /', '0.6666667'],
    ['7 = = *', '49'],
    ['1 = 2 = 3 + *', '5'],
    ['1234567890', '12345678'],
    ['1 = 0 /', 'Error'],
    ['99999999 = 1 +', 'Error'],
  ])('the calculator turns %s into %s', (keys, result) => {
    expect(calculate(keys)).toBe(result);
  });

  test('MODE changes application, and app off leaves the memory to the script', () => {
    const run = watch('app rpn\nwait 100ms\nkey mode\nwait 100ms\napp off\nshow "AB"\nwait 2s');
    expect(textsOf(run.check)).toEqual(['0', '00:00 00', 'AB']);
  });

  test('double buffering shows lcdbm, draws into lcdm, shows lcdm and copies it', () => {
    const writes = watch('app rpn').trace.writes.around(Infinity, 100, 0);
    const order = writes.map(({ register, value }) =>
      register === 'LCDBMEMCTL' ? `show ${value}` : register.replace(/\[.*/, ''),
    );
    expect(order.filter((step, index) => step !== order[index - 1])).toEqual([
      'show 1',
      'lcdm',
      'show 0',
      'lcdbm',
    ]);
  });

  test('the clock example tears frames without double buffering, and none with it', () => {
    const halfDrawn = (run) => textsOf(run.check).filter((text) => !/^\d\d:\d\d \d\d$/.test(text));
    const [whole, torn] = ['clock', 'torn'].map((name) => simulateExample(goodwatch, name));
    expect([halfDrawn(whole), whole.findings()]).toEqual([[], []]);
    expect(halfDrawn(torn).length).toBeGreaterThan(0);
    expect(torn.findings()).toEqual(['torn-frame']);
  });
});
