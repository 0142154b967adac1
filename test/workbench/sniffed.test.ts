import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { writeCapture } from '../../src-main/formats/capture.ts';
import { builtInPanel } from '../../src-main/panel/panel-file.ts';
import { holtek, HOLTEK_SET_UP, threeWire } from '../controllers/buses.ts';
import { scratchWorkbench } from '../support/workbench.ts';

const { call, folder, simulate } = scratchWorkbench();
const generic = builtInPanel('generic');
const symbol = (id, com) => ({ id, com, seg: 'SEG13', shape: { x: 0, y: 0, width: 4, height: 4 } });
const panel = {
  ...generic,
  segmentPins: [...generic.segmentPins, 'SEG13'],
  segments: [...generic.segments, symbol('MINUS', 'COM0'), symbol('kg', 'COM1')],
};

/** Fourteen nibbles that light these segments, one frame each, as simple drivers send them. */
function frames(...lit) {
  const nibbles = panel.segmentPins.map((pin) =>
    panel.segments
      .filter(({ id, seg }) => seg === pin && lit.includes(id))
      .reduce((sum, { com }) => sum + 2 ** Number(com.slice(3)), 0),
  );
  return nibbles.map((nibble, address) => holtek.write(address, nibble));
}
const digit = (id, strokes) => [...strokes].map((stroke) => `${id}${stroke}`);
const TWELVE_FIVE = frames(...digit(2, 'BC'), ...digit(1, 'ABDEG'), '1DP', ...digit(0, 'ACDFG'), 'kg');
const MINUS_SEVEN = frames(...digit(0, 'ABC'), 'MINUS');
const input = { path: join(folder, 'scale.vcd') };
const glass = { controller: 'ht1621:cs=D0:wr=D1:data=D2', panel };

beforeAll(() =>
  writeCapture(
    threeWire(
      [...HOLTEK_SET_UP, ...TWELVE_FIVE, 300e3, ...TWELVE_FIVE, 300e3, ...MINUS_SEVEN],
      ['D0', 'D1', 'D2'],
    ).trace(),
    input.path,
    {},
  ),
);

test('without a controller, the check says which one the traffic fits', async () => {
  expect((await call('check', { input })).check.summary).toContain(`-P ${glass.controller}`);
});

test('modelled drive gives pictures and a contrast verdict, and never a DC pass', async () => {
  const { check } = await call('check', { input, glass });
  expect([check.verdict, check.contrast.verdict, check.findings.map(({ code }) => code)]).toEqual([
    'inconclusive',
    'pass',
    ['modelled-drive'],
  ]);
  expect(check.segments.every(({ verdict }) => verdict === 'inconclusive')).toBe(true);
  expect(check.timeline.map(({ text }) => text.trim())).toEqual(['??????', '12.5', '7']);
  const strong = await call('check', {
    input,
    glass: { ...glass, controller: `${glass.controller}:vlcd=4V` },
  });
  expect([strong.check.verdict, strong.check.contrast.verdict]).toEqual(['inconclusive', 'fail']);
});

test('the last picture shows although the capture ends with its last bit', async () => {
  const { duration } = await call('info', { input });
  const { text, registers } = await call('inspect', { input, glass, at: duration });
  expect([text.trim(), registers[13].value, registers[14].unknownMask]).toEqual(['7', 1, 15]);
});

test('the log has a line for each reading, and none for a refresh or half an update', async () => {
  const output = join(folder, 'log.csv');
  await call('readings', { input, glass: { ...glass, controller: 'auto' }, output });
  const [heading, ...lines] = readFileSync(output, 'utf8').trim().split('\r\n');
  expect([heading, ...lines.map((line) => line.replace(/^0\.(\d)\d+/, '$1'))]).toEqual([
    'time (s),text,number,symbols lit',
    '0,12.5,12.5,kg',
    '6,7,-7,MINUS',
  ]);
});

test('a saved session keeps its controller through a change of glass, and gives up the model without a trace of it', async () => {
  const { id: session } = await call('saveInput', { input, glass: { controller: 'auto' } });
  const grid = await call('openSession', { session });
  expect([grid.glass.panel.segments.length, grid.documents.decoders.length]).toEqual([128, 1]);
  await call('remeasure', { session, glass: { panel } });
  const tick = 0.5 * grid.ticksPerSecond;
  expect((await call('picture', { session, tick })).text.trim()).toBe('12.5');
  const write = await call('segmentWrite', { session, segment: 'kg', tick });
  expect([write.register, write.value, (write.tick / grid.ticksPerSecond).toFixed(1)]).toEqual([
    'SEG13',
    2,
    '0.3',
  ]);
  await call('remeasure', { session, glass: { controller: null, panel: null } });
  const bare = await call('openSession', { session });
  expect([bare.signals.map(({ name }) => name), bare.registers, bare.glass.panel]).toEqual([
    ['D0', 'D1', 'D2'],
    [],
    null,
  ]);
});

test('a report has the glass and the traffic', async () => {
  const output = join(folder, 'scale.html');
  expect((await call('report', { input, glass, output })).verdict).toBe('inconclusive');
  expect(readFileSync(output, 'utf8')).toMatch(/rebuilt from the HT1621[^]*BIAS 1\/3/);
});

test('it compares with a simulation of the same pictures', async () => {
  const text = 'show "12.5"\nwrite SEG13 2\nwait 600ms\nshow "7"\nwrite SEG13 1\nwait 100ms';
  const a = await simulate('ht1621', { panel, source: { name: 'scale.txt', text } });
  const { id: session } = await call('saveInput', { input, glass });
  const { comparison } = await call('compare', { a, b: { session } });
  expect(comparison).toMatchObject({ outcome: 'same', by: 'segment' });
});

test('a chip that is named without channels gets them from the traffic, and says so', async () => {
  const { text, warnings } = await call('inspect', {
    input,
    glass: { controller: 'tm1621', panel },
    at: 0.1,
  });
  expect([text.trim(), warnings]).toEqual(['12.5', [expect.stringContaining('tm1621:cs=D0:wr=D1:data=D2')]]);
  const withoutChip = await call('inspect', { input, glass: { panel }, at: 0.1 });
  expect(withoutChip.warnings.join()).toContain('-P ht1621');
});

test('with the wrong channels, the summary says that the chip saw no traffic', async () => {
  const { check } = await call('check', { input, glass: { controller: 'ht1621:cs=D1:wr=D0:data=D2' } });
  expect([check.verdict, check.summary]).toEqual(['inconclusive', expect.stringContaining('No traffic')]);
});

test('the rebuilt drive does not pass after a trip through a file', async () => {
  const { id: session } = await call('saveInput', { input, glass });
  const path = join(folder, 'rebuilt.vcd');
  await call('exportCapture', { input: { session }, output: path });
  const { check } = await call('check', { input: { path } });
  expect([check.verdict, check.findings.map(({ code }) => code)]).toEqual([
    'inconclusive',
    expect.arrayContaining(['modelled-drive']),
  ]);
});

test('the solver maps the grid, and the memory, to a panel that reads the same', async () => {
  const shown = [
    '012345',
    '123456',
    '234567',
    '345678',
    '456789',
    '567890',
    '678901',
    '789012',
    '890123',
    '901234',
  ];
  const text = shown.map((digits) => `show "${digits}"\nwait 100ms`).join('\n');
  for (const [device, signals] of [
    ['pcf8576', ['SCL', 'SDA']],
    ['tm1637', ['CLK', 'DIO']],
  ]) {
    const path = join(folder, `${device}.vcd`);
    await call('exportCapture', {
      input: await simulate(device, { source: { name: 'count.txt', text } }),
      output: path,
      signals,
    });
    const [{ readings }, sniffed] = [
      await call('readings', { input: { path }, glass: { controller: device, panel: device } }),
      { path },
    ];
    const labels = readings.map(({ seconds, text: shows }) => ({ name: shows, shows, at: seconds + 0.05 }));
    expect(labels.map(({ shows }) => shows)).toEqual(shown);
    for (const source of [{ glass: { controller: device } }, { decoder: device }]) {
      const solved = await call('solveCapture', { input: sniffed, labels, ...source });
      const again = await call('readings', {
        input: sniffed,
        glass: { controller: device, panel: solved.panel },
      });
      expect(again.readings.map((one) => one.text)).toEqual(shown);
    }
  }
});
