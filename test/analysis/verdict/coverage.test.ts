import { expect, test } from 'vitest';
import { needs } from '../../support/needs.ts';
import { scratchWorkbench } from '../../support/workbench.ts';
import { fileWith } from '../../support/captures.ts';
import { resourcePath } from '../../../src-main/resources.ts';
import { readFileSync } from 'node:fs';
import { codesOf, COUNTER, entryAddress, listedWord, quickCounter } from './support.ts';

const { call, simulate } = scratchWorkbench();
const checkOf = async (recipe, options) =>
  (await call('check', { input: await simulate('an563', recipe), options })).check;

const WRONG_NINE = {
  name: 'counter.lst',
  text: COUNTER,
  patch: [{ address: entryAddress(0, 9), word: listedWord(entryAddress(0, 9)) ^ 1 }],
};
const addressesFrom = (numeral) =>
  [0, 1, 2, 3].flatMap((phase) =>
    Array.from({ length: 16 - numeral }, (_, i) => entryAddress(phase, numeral + i)),
  );

/** The counter's source with some of its lines replaced. */
function variant(...pairs) {
  const source = readFileSync(resourcePath('examples', 'an563', 'counter.asm'), 'utf8');
  for (const [old] of pairs) expect(source).toContain(old);
  return fileWith(
    pairs.reduce((text, [old, replacement]) => text.replace(old, replacement), source),
    'variant.asm',
  );
}

test('a wrong 9 passes a run that ends at 8, whose coverage names the entries for 9 to F', async () => {
  const check = await checkOf({ source: WRONG_NINE });
  expect([check.verdict, check.timeline.at(-1).text, check.coverage.verdict]).toEqual([
    'pass',
    '0008',
    'partial',
  ]);
  expect(check.coverage.unread.map(({ address }) => address)).toEqual(addressesFrom(9));
  expect(check.coverage.summary).toContain('Phase1_Table+9 to +15');
  expect(codesOf(check)).toContain('not-covered');
});

test('run until covered, it fails; the run ends soon after F, which shows from 18 s', async () => {
  const check = await checkOf({ source: WRONG_NINE, until: 'covered' });
  expect([check.verdict, check.coverage.verdict]).toEqual(['fail', 'whole']);
  expect(check.coverage.coveredAt).toBeCloseTo(15 * 1.2, 1);
  expect(check.to).toBe(20);
  expect(codesOf(check)).not.toContain('not-covered');
});

test('a duration bounds the run until covered, and a script has nothing to cover', async () => {
  const check = await checkOf({ example: 'counter', until: 'covered', seconds: 13 });
  expect([check.to, check.coverage.unread.length]).toEqual([13, 4 * 5]);
  await expect(simulate('xmega12', { until: 'covered' })).rejects.toThrow('needs firmware');
});

test('a hex file, which has no labels, gives the same entries', async () => {
  const { coverage } = await checkOf({ path: resourcePath('examples', 'an563', 'counter.hex') });
  expect(coverage.unread).toEqual(addressesFrom(9).map((address) => ({ address })));
});

test('an entry that was read too late to be measured, or outside the range, does not count', async () => {
  const late = await checkOf({ source: quickCounter(), seconds: 3.03 });
  expect(late.coverage.unread.map(({ address }) => address)).toContain(entryAddress(0, 15));
  const whole = { source: quickCounter(), seconds: 4 };
  const verdicts = [{}, { to: 2 }, { from: 2 }].map(
    async (range) => (await checkOf(whole, range)).coverage.verdict,
  );
  expect(await Promise.all(verdicts)).toEqual(['whole', 'partial', 'not-judged']);
});

test('a table that feeds no pin is not counted, whatever it is called', async (context) => {
  needs(context, 'gpasm');
  const path = variant(
    ['STEP    equ     240', 'STEP    equ     40'],
    [
      'Start   clrf',
      'Segment_Font addwf PCL, F\n dt 1, 2, 4, 8\nStart   movlw 1\n call Segment_Font\n movwf 0x1F\n clrf',
    ],
  );
  const { coverage } = await checkOf({ path, seconds: 4 });
  expect(coverage.verdict).toBe('whole');
  expect(coverage.summary).toMatch(/^All 64 /);
});

test('a table that was never read may feed the pins, so the coverage is not whole', async (context) => {
  needs(context, 'gpasm');
  const path = variant(
    ['STEP    equ     240', 'STEP    equ     40'],
    ['Start   clrf', 'Error_Text addwf PCL, F\n dt 3, 5\nStart   clrf'],
  );
  const { coverage } = await checkOf({ path, seconds: 4 });
  expect(coverage).toEqual({ verdict: 'not-judged', summary: expect.stringContaining('Error_Text never') });
});

test('a table that reaches the pins only through another table is counted', async (context) => {
  needs(context, 'gpasm');
  const path = variant(
    ['Start   clrf', 'Message addwf PCL, F\n dt 0x12, 0x34, 0x56\nStart   clrf'],
    ['        clrf    countHigh\n', '        clrw\n call Message\n movwf countHigh\n'],
  );
  const { coverage } = await checkOf({ path, seconds: 1 });
  expect(coverage.summary).toContain('Message+2 to +3');
});

test('a table that is read all at once, as for a copy or a checksum, is not called covered', async (context) => {
  needs(context, 'gpasm');
  const scan =
    'Start   movlw 64\n movwf 0x1F\nScan decf 0x1F, W\n andlw 0x30\n movwf tableStart\n decf 0x1F, W\n call Levels\n decfsz 0x1F, F\n goto Scan\n clrf';
  const { coverage } = await checkOf({ path: variant(['Start   clrf', scan]), seconds: 1 });
  expect(coverage).toMatchObject({ verdict: 'not-judged', summary: expect.stringContaining('at once') });
});
