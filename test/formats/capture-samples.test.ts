// Every capture in ../shared, against the program that defines its format, or against figures read off the file.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readCapture } from '../../src-main/formats/capture.ts';
import { changesOf, namesOf } from '../support/captures.ts';
import { needs, scratchFolder, shared } from '../support/needs.ts';

const filesIn = (kind) =>
  existsSync(shared('captures', kind)) ? readdirSync(shared('captures', kind)) : ['every file'];
const run = (program, ...args) =>
  execFileSync(program, args, { maxBuffer: 2 ** 28, stdio: ['ignore', 'pipe', 'ignore'] });

it.for(filesIn('sr'))(
  '%s has the channels, length and edges that sigrok-cli finds',
  async (name, context) => {
    needs(context, 'shared', 'sigrok-cli');
    const path = shared('captures/sr', name);
    const trace = await readCapture(path);
    const shown = String(run('sigrok-cli', '-i', path, '--show'));
    const listed = [...shown.matchAll(/^- (.*): (logic|analog)$/gm)].map(([, channel, kind]) => ({
      name: channel,
      kind,
    }));
    // sigrok-cli lists the unnamed probes too, by their numbers from 0.
    expect(trace.signals.map(({ info }) => info)).toMatchObject(
      listed.filter((channel) => trace.find(channel.name) || !/^\d+$/.test(channel.name)),
    );
    expect(trace.ticksPerSecond).toBe(Number(/Samplerate: (\d+)/.exec(shown)[1]));
    const [, count] = /(?:Logic|Analog) sample count: (\d+)/.exec(shown);
    expect(trace.endTick + 1).toBe(Number(count));
    expect(trace.warnings).toEqual([]);
    if (listed.some((channel) => channel.kind === 'analog')) return;
    const samples = run('sigrok-cli', '-i', path, '-O', 'binary');
    const unit = Number(/unitsize: (\d+)/.exec(shown)[1]);
    const data = samples.subarray(samples.length - unit * Number(count));
    for (const signal of trace.signals) {
      const bit = listed.findIndex((channel) => channel.name === signal.name);
      const edges = [];
      for (let tick = 0, at = bit >> 3, before = -1; at < data.length; tick++, at += unit) {
        const level = (data[at] >> (bit & 7)) & 1;
        if (level !== before) edges.push(tick, (before = level));
      }
      expect(changesOf(signal).flat().join()).toBe(edges.join());
    }
  },
);

/** GTKWave writes one declaration or value to a line, with every vector at its full width. */
function parseNormalized(text) {
  const [codes, changes] = [[], new Map()];
  let time = 0;
  for (const line of text.split('\n')) {
    const [first, second, , code] = line.split(' ');
    if (first === '$var') changes.set(codes[codes.push(code) - 1], new Map());
    else if (line.startsWith('#')) time = Number(line.slice(1));
    else if (/^[brs]/.test(line) && changes.has(second)) changes.get(second).set(time, first);
    else if (/^[01xzuhlw-]/i.test(line)) changes.get(line.slice(1))?.set(time, line[0]);
  }
  return { signals: codes.map((code) => [...changes.get(code)]), endTick: time };
}

function valueOf(word, { kind }) {
  if (kind === 'analog') return Number(word.slice(1));
  if (kind === 'text') return word.slice(1);
  const digits = word.replace(/^b/, '').toLowerCase().replace(/[uw-]/g, 'x');
  if (kind === 'logic') return '01zx'.indexOf(digits);
  return /^[01]+$/.test(digits) && parseInt(digits, 2) < 2 ** 52 ? parseInt(digits, 2) : digits;
}

it.for(filesIn('vcd'))('%s has the signals, length and changes that GTKWave finds', async (name, context) => {
  needs(context, 'shared', 'vcd2fst', 'fst2vcd');
  const [path, packed] = [shared('captures/vcd', name), join(scratchFolder(), 'packed.fst')];
  // vcd2fst reads by line, so the values that sigrok puts beside their time get lines of their own.
  const [head, body] = readFileSync(path, 'latin1').split(/(?<=\$enddefinitions\s+\$end)/);
  const lined = body.replace(/^#.*/gm, (line) => line.match(/[br]\S+ \S+|\S+/g).join('\n'));
  execFileSync('vcd2fst', ['-v', '-', '-f', packed], { input: Buffer.from(head + lined, 'latin1') });
  const expected = parseNormalized(String(run('fst2vcd', packed)));
  const trace = await readCapture(path);
  expect([trace.signals.length, trace.endTick, trace.warnings]).toEqual([
    expected.signals.length,
    expected.endTick,
    [],
  ]);
  trace.signals.forEach((signal, index) => {
    // GTKWave makes up a first x for a signal that has no value yet.
    const known = (changes) =>
      changes.filter(
        ([, value], at) =>
          value !== changes[at - 1]?.[1] &&
          (at > 0 || !/^x+$/.test(signal.info.kind === 'logic' ? '01zx'[value] : value)),
      );
    const theirs = expected.signals[index].map(([tick, word]) => [tick, valueOf(word, signal.info)]);
    const tidy = (changes) =>
      changes.map(
        ([tick, value]) => `${tick} ${signal.info.kind === 'analog' ? value.toPrecision(14) : value}`,
      );
    expect(tidy(known(changesOf(signal))), signal.name).toEqual(tidy(known(theirs)));
  });
});

const numbered = (prefix, from, to) =>
  Array.from({ length: Math.abs(to - from) + 1 }, (_, i) => `${prefix}${from + Math.sign(to - from) * i}`);

/** Kind, channels, the times of the first and last rows with values, and the last row's first value. */
const TABLES = {
  'keysight_mso7034a_2ch.csv': ['analog', ['1', '2'], -1e-3, 996e-6, 2.499750018],
  'ltspice_tran.txt': ['analog', ['I(C1)'], 0, 2e-7, 2.541726e-2],
  'ngspice_wrdata_default_generated.txt': ['analog', ['CH1', 'CH2'], 0, 6e-3, 0],
  'picoscope_1ch.csv': ['analog', ['Channel A'], -0.34927999e-3, 9.65519995e-3, 0.02487259],
  'picoscope_german_tab.txt': ['analog', ['Kanal A', 'Kanal B'], -52.95434967e-3, 75.49620955e-3, -2.670217],
  'rigol_ds1054z_uart.csv': ['analog', ['CH1', 'CH2'], -1.2e-3, -1.2e-3 + 36440 * 4e-8, 0.02],
  'rigol_ds1102e.csv': ['analog', ['CH1'], -5.9999998e-6, 5.98e-6, -1.36],
  'rigol_ds4024.csv': ['analog', ['CH1', 'CH2'], -1.4e-3 + 22 * 2e-6, -1.4e-3 + 1377 * 2e-6, 3],
  'saleae1_upd16432b_delco.csv': [
    'logic',
    ['STB', 'DAT', 'CLK', 'BUS', ...numbered('Channel ', 4, 14), 'CS'],
    0,
    1.8837198,
    0,
  ],
  'saleae2_digital_iso8601.csv': ['logic', ['SER', 'CLK', 'RCK'], 0, 0.21126055 - 0.197352115, 1],
  'scanastudio_semicolon.csv': [
    'logic',
    ['CH1 MOSI', 'CH2 CLK', 'CH3 CS#', 'CH4 MISO', ...[5, 6, 7, 8, 9].map((n) => `CH${n} CH ${n}`)],
    0,
    25.0795e-3,
    1,
  ],
  'sigrok_default_generated.csv': ['logic', ['TX'], 0, 3649e-6, 1],
  'tek_mdo4104c_i2c.csv': ['analog', ['CH1', 'CH2'], -4.03e-4, 5.1656e-4, 0.08],
  'tek_mso64_digital.csv': ['logic', numbered('REF1_D', 7, 0), -4.99620312e-8, 4.99979687e-8, 1],
  'tek_tds_side_metadata.csv': ['analog', ['CH1'], -2.5e-7, 2.498e-7, 4.96],
};

it.for(filesIn('csv'))('%s has the channels and length that its rows show', async (name, context) => {
  needs(context, 'shared');
  const reading = readCapture(shared('captures/csv', name));
  if (name === 'saleae2_analyzer_table.csv')
    return expect(reading).rejects.toThrow(/decoded results.*--time-column/);
  const [trace, [kind, channels, first, last, value]] = [await reading, TABLES[name]];
  expect(namesOf(trace)).toEqual(channels);
  expect(new Set(trace.signals.map(({ info }) => info.kind))).toEqual(new Set([kind]));
  expect(trace.duration / (last - first)).toBeCloseTo(1, 6);
  expect(Math.abs(trace.seconds(trace.startTick) - first)).toBeLessThan((last - first) / 2e4);
  expect(trace.signals[0].valueAt(trace.endTick)).toBeCloseTo(value, 6);
});

it("finds the same samples in a scope's CSV as in the sigrok session that was made from it", async (context) => {
  needs(context, 'shared');
  const [table, session] = await Promise.all(
    ['csv/tek_mdo4104c_i2c.csv', 'sr/analog_RTC.sr'].map((name) => readCapture(shared('captures', name))),
  );
  const samples = (signal) =>
    changesOf(signal)
      .slice(0, 45_979)
      .map(([, volts]) => volts.toFixed(3))
      .join();
  expect(table.signals.map(samples)).toEqual(session.signals.map(samples));
});
