import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { busCapture } from '../analysis/solver/captures.ts';
import { fileWith } from '../support/captures.ts';
import { commandLine } from '../support/cli.ts';
import { needs, projectRoot } from '../support/needs.ts';
import { scratchWorkbench } from '../support/workbench.ts';
import { elementsOf } from './support.ts';

const { call, simulate, folder } = scratchWorkbench();
const FAULT = '2500 mV on 6A, 6C, 6D, 6E, 6F and 6G';
const AWKWARD = 'Zähler µΩ −5 <b>&amp;</b> "é" <script>';
let files = 0;

async function write(input, extension, choices = {}) {
  const output = join(folder, `${files++}.${extension}`);
  const result = await call('report', { input, output, ...choices });
  return { ...result, content: readFileSync(output, 'utf8') };
}

/** The pieces of text in an SVG report, in reading order. */
const textsOf = async (input, choices) =>
  elementsOf((await write(input, 'svg', choices)).content, 'text').map(({ text }) => text);
const proseOf = async (input, choices) => (await textsOf(input, choices)).join(' ');
const poppler = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
const pagesOf = ({ path }) =>
  poppler('pdftotext', '-layout', path, '-')
    .split('\f')
    .slice(0, -1)
    .map((page) => page.replace(/\s+/g, ' '));

/** 8N1 at 1000 baud, each byte followed by a rest. A byte above 255 has a low stop bit. */
function uartCapture(bytes) {
  const bits = bytes.flatMap((byte) => [
    1,
    1,
    0,
    ...[0, 1, 2, 3, 4, 5, 6, 7].map((bit) => (byte >> bit) & 1),
    byte > 255 ? 0 : 1,
    1,
  ]);
  const body = bits.map((bit, i) => `#${i * 1000} ${bit}!`).join('\n');
  return {
    path: fileWith(
      `$timescale 1us $end $var wire 1 ! TX $end $enddefinitions $end\n${body}\n#${bits.length * 1000}\n`,
      'uart.vcd',
    ),
  };
}

let faulty;

beforeAll(async () => {
  faulty = await simulate('an563', { example: 'numeral-6-fault' });
});

describe('what a report says', () => {
  test('page one gives the verdict, the worst segment, its margin and the glass', async (context) => {
    needs(context, 'pdftotext');
    const [first, ...rest] = pagesOf(await write(faulty, 'pdf'));
    for (const text of ['FAIL', FAULT, 'Worst segment', '6A 2500 mV −2440 mV 6 of 32', 'reading “0006”'])
      expect(first).toContain(text);
    const order = [
      'Findings',
      'DC and RMS charts',
      'Waveforms',
      'Settings',
      'Segments',
      'Register map',
      'Method and assumptions',
      'Inputs',
    ];
    expect(rest.join(' ')).toMatch(new RegExp(order.join('.*')));
  });

  test('the glass is drawn with the strokes of 0006 dark, and the six at fault red', async () => {
    const { content } = await write(faulty, 'svg', { sections: [] });
    const [picture, map] = elementsOf(content, 'svg').filter(
      ({ children }) => children.filter(({ name }) => name === 'path').length === 32,
    );
    expect(picture.children.filter(({ attributes }) => attributes?.['fill-opacity'] > 0.5)).toHaveLength(
      4 * 6,
    );
    expect(map.children.filter(({ attributes }) => attributes?.fill === '#d92d20')).toHaveLength(6);
  });

  test('a finding comes with SEG−COM at the levels that the fault gives, its pins and its table entries', async () => {
    const { content } = await write(faulty, 'svg', { sections: ['findings'] });
    const texts = elementsOf(content, 'text');
    const wave = elementsOf(content, 'path').find(({ attributes }) => attributes.stroke === '#8b3fc4');
    const shift = Number(/ ([\d.]+)\)/.exec(wave.attributes.transform)[1]);
    const [top, bottom] = ['5 V', '−5 V'].map(
      (label) => texts.find(({ text }) => text === label).attributes.y - 2 - shift,
    );
    const volts = [...wave.attributes.d.matchAll(/ ([\d.]+)/g)].map(
      ([, y]) => Math.round(50 - (100 * (y - top)) / (bottom - top)) / 10 + 0,
    );
    // SEG stays at 5 V while COM steps through 5, 2.5 and 0 V.
    expect(new Set(volts)).toEqual(new Set([0, 2.5, 5]));
    const prose = texts.map(({ text }) => text).join(' ');
    for (const text of ['RB3 − COM0', 'RB3 SEG', 'COM0 COM', "Phase1_Table+6 retlw b'1111'", 'movwf PORTB'])
      expect(prose).toContain(text);
  });

  test('assumptions, changed settings and the hash of the firmware are on record', async () => {
    const path = join(projectRoot, 'resources/examples/an563/counter.hex');
    const prose = await proseOf(
      await simulate('an563', { path, seconds: 1, settings: { r0: '9.5k', r1: '10.5k' } }),
    );
    expect(prose).toContain(createHash('sha256').update(readFileSync(path)).digest('hex'));
    expect(prose).toContain('Margin to the limit −2.5 mV');
    expect(prose).toContain('r0 9.5k changed from 10k');
    expect(prose).toMatch(/are assumed: r2 = 10k/);
    const { assumptions } = (await call('devices', {})).find(({ id }) => id === 'an563');
    for (const sentence of assumptions) expect(prose).toContain(sentence);
  });

  test('the register map names the segment of each bit', async () => {
    const input = await simulate('goodwatch', {
      source: { name: 'a.txt', text: 'write lcdm[0x0b] 0x04\nwait 200ms' },
    });
    const { content } = await write(input, 'html', { sections: ['registers'] });
    expect([...content.matchAll(/filled">([^<]*)/g)].map(([, text]) => text)).toEqual(['0A']);
    expect(content).toMatch(/lcdm\[0x0b\].*0x04.*>0A</);
  });

  test('a dot matrix is summed up by common, unless whole tables are asked for', async () => {
    const input = await simulate('hd66727', { source: { name: 'a.txt', text: 'show "Hi"\nwait 100ms' } });
    const rowsOf = async (all) =>
      (await write(input, 'html', { sections: ['segments'], all })).content
        .split('id="segments"')[1]
        .match(/>PASS<\/td>/g).length;
    expect(await rowsOf(false)).toBe(34 + 1 + 10);
    expect(await rowsOf(true)).toBe(32 * 60 + 40 + 12);
    expect((await write(input, 'pdf')).pages).toBeLessThan(10);
  });

  test('a capture without glass lists its traffic, and warnings past the cut', async () => {
    const input = uartCapture([...Array(150).fill(0x41), 0x100 + 0x42]);
    const decoders = ['uart:rx=TX:baudrate=1000'];
    const prose = await proseOf(input, { decoders });
    expect(prose).toMatch(/INCONCLUSIVE.*the first 100 of 152 .*warnings among the rest.*frame error/i);
    expect(prose).toContain(createHash('sha256').update(readFileSync(input.path)).digest('hex'));
    expect(prose).not.toMatch(/Margin|Register map/);
    const texts = await textsOf(input, { decoders, viewFrom: 0.013, viewTo: 0.052, sections: ['decoded'] });
    expect(texts.filter((text) => text === 'rx-data')).toHaveLength(3);
  });

  test("it follows the session's decoders, markers, notes and view", async () => {
    const { id: session } = await call('saveInput', { input: uartCapture([0x48, 0x69]) });
    const set = (key, value) => call('setDocument', { session, key, value });
    await set('decoders', [
      { id: 1, spec: 'uart:rx=TX:baudrate=1000' },
      { id: 2, spec: 'uart:rx=GONE' },
    ]);
    await set('markers', [{ name: 'Second byte', tick: 15_000, note: 'Look here' }]);
    await set('timing', { styles: [{ key: 'signal:TX', name: 'Console' }] });
    await call('labelSession', { session, notes: 'Line one\nLine two' });
    const texts = await textsOf({ session });
    expect(texts).toEqual(expect.arrayContaining(['Console', 'Look here', 'Line one', 'Line two', '15 ms']));
    expect(texts.filter((text) => text === 'Second byte')).toHaveLength(2);
    expect(texts.join(' ')).toMatch(/rx-data 48 .*rx-data 69 .*could not run.*GONE/);
  });

  test('it prints kept measurements, and the difference of a pair of markers', async () => {
    const { id: session } = await call('saveInput', { input: uartCapture([0x55]) });
    const set = (key, value) => call('setDocument', { session, key, value });
    // The bits of 0x55 alternate, each for 1 ms, from the start bit at 2 ms.
    await set('measurements', [
      { name: 'Bits', row: 'signal:TX', from: 0.002, to: 0.01 },
      { name: 'Lost', row: 'signal:RX', from: 0.002, to: 0.01 },
    ]);
    await set('markers', [
      { name: 'Start', tick: 2000, note: '', pair: 1 },
      { name: 'Stop', tick: 11_000, note: '', pair: 1 },
    ]);
    const prose = await proseOf({ session }, { sections: ['notes'] });
    expect(prose).toContain(
      'Bits TX 2 ms 10 ms high width 1 ms, low width 1 ms, period 2 ms, frequency 500 Hz, duty 50 %, edges 8, min 0, max 1, mean 0.5, RMS 0.7071',
    );
    expect(prose).toMatch(/Lost .* no longer has that row/);
    expect(prose).toContain('Start Stop 9 ms');
  });

  test('a sniffed bus gets no DC figures', async () => {
    const cli = commandLine();
    cli.json('report', busCapture(cli, 'ht1621', ['12']), '-P', 'ht1621', '-o', 'bus.html');
    const html = readFileSync(join(cli.folder, 'bus.html'), 'utf8');
    expect(html).toContain('No segment was measured');
    expect(html).not.toMatch(/Its DC offset|Worst DC|DC offset of each segment|\b0\.0 mV/);
  });

  test('of hundreds of signals it draws some that change, and says how many it left out', async () => {
    const ids = [...Array(300).keys()];
    const head = ids.map((i) => `$var wire 1 s${i} sig${i} $end`).join('\n');
    const body = `#0\n${ids.map((i) => `0s${i}`).join('\n')}\n#5\n1s299\n#9`;
    const texts = await textsOf({
      path: fileWith(`$timescale 1ns $end ${head} $enddefinitions $end\n${body}\n`),
    });
    expect(texts.filter((text) => /^sig\d/.test(text))).toHaveLength(32);
    expect(texts).toContain('sig299');
    expect(texts.join(' ')).toContain('leaves out 268 rows');
  });

  test('a glitch far narrower than a line is drawn', async () => {
    const clock = [...Array(5000).keys()].map((i) => `#${i * 1000} ${i % 2}c`);
    const vcd = `$timescale 1ns $end $var wire 1 c clk $end $var wire 1 g glitch $end $enddefinitions $end\n#0 0g\n${clock.join('\n')}\n#9000000 1g\n#9000001 0g\n#10000000\n`;
    const { content } = await write({ path: fileWith(vcd) }, 'svg', {
      rows: ['glitch'],
      sections: ['waveforms'],
    });
    const { d } = elementsOf(content, 'path').findLast(
      ({ attributes }) => attributes['stroke-width'] === '0.8',
    ).attributes;
    expect(new Set(d.match(/ [\d.]+/g)).size).toBe(2);
  });

  test('a capture of a single moment still makes a report', async (context) => {
    const vcd =
      '$timescale 1ns $end $var wire 1 c clk $end $var wire 4 b bus $end $var real 1 r v $end $enddefinitions $end\n#0 1c b101 b r1.5 r\n';
    for (const format of ['pdf', 'svg'])
      expect((await write({ path: fileWith(vcd) }, format)).content).not.toContain('NaN');
    // A PDF's pages are compressed, so only a reader can see their words.
    needs(context, 'pdftotext');
    const words = pagesOf(await write({ path: fileWith(vcd) }, 'pdf')).join(' ');
    expect(words).toContain('clk');
    expect(words).not.toContain('NaN');
  });

  test('the DC chart draws the limit band and the bars to one scale', async () => {
    const { content } = await write(faulty, 'html');
    const chart = content.match(/<svg[^]*?<\/svg>/g).find((svg) => svg.includes('Green band'));
    const boxes = elementsOf(chart, 'path').flatMap(({ attributes: { d } }) => {
      const [, width, height] = /^M[^h]*h([\d.]+)v([\d.]+)h/.exec(d) ?? [];
      return width ? { width: +width, height: +height } : [];
    });
    const band = boxes.find(({ width }) => width > 100);
    const bars = boxes.filter(({ width }) => width < 100);
    expect(bars).toHaveLength(32);
    const tall = bars.filter(({ height }) => height > band.height);
    expect(tall).toHaveLength(6);
    for (const { height } of tall) expect(band.height / height).toBeCloseTo(120 / 2500, 2);
  });
});

describe('the three formats', () => {
  let awkward;

  beforeAll(async () => {
    awkward = await simulate('xmega12', { example: 'split-period', name: AWKWARD });
    await call('labelSession', {
      ...awkward,
      notes: `${AWKWARD} ${'long'.repeat(200)} ${'word '.repeat(3000)}`,
    });
  });

  test('HTML holds names as text, with no script and no address', async () => {
    const { content } = await write(awkward, 'html');
    expect(content).toContain(
      '<h1>Zähler µΩ −5 &lt;b&gt;&amp;amp;&lt;/b&gt; &quot;é&quot; &lt;script&gt;</h1>',
    );
    expect(content).not.toMatch(/<script|https?:|url\(|src=/);
    expect(content.match(/href="[^#]/g)).toEqual(['href="d']);
  });

  test('SVG holds names as typed', async () => {
    expect(await textsOf(awkward)).toContain(AWKWARD);
  });

  test('PDF holds names as typed, in embedded fonts, with no bitmap', async (context) => {
    needs(context, 'pdftotext', 'pdffonts', 'pdfimages');
    const pdf = await write(awkward, 'pdf');
    expect(pdf.warnings).toEqual([]);
    expect(pagesOf(pdf)).toHaveLength(pdf.pages);
    expect(pagesOf(pdf)[0]).toContain(AWKWARD);
    const listed = (...args) =>
      poppler(...args, pdf.path)
        .trim()
        .split('\n')
        .slice(2);
    expect(listed('pdffonts').map((line) => /DejaVu.* yes +yes +yes/.test(line))).toEqual([true, true, true]);
    expect(listed('pdfimages', '-list')).toEqual([]);
  });

  test('a character that the font lacks is named in a warning, for PDF only', async () => {
    const input = await simulate('scomp-hex', { name: '液晶 test' });
    expect((await write(input, 'pdf')).warnings).toEqual([
      expect.stringContaining('lacks 液 (U+6DB2) and 晶 (U+6676)'),
    ]);
    expect(await write(input, 'html')).toMatchObject({
      warnings: [],
      content: expect.stringContaining('液晶 test'),
    });
  });

  test.for(['an563', 'hd66727', 'goodwatch', 'xmega12', 'scomp-hex', 'long notes', 'a capture'])(
    'no word of %s leaves the margins or lies on another',
    async (device, context) => {
      needs(context, 'pdftotext');
      const made = { 'long notes': awkward, an563: faulty, 'a capture': uartCapture([0x48, 0x69]) };
      const input = made[device] ?? (await simulate(device, { seconds: 1 }));
      const { path } = await write(input, 'pdf', { paper: 'letter' });
      for (const page of elementsOf(poppler('pdftotext', '-bbox', path, '-'), 'page')) {
        expect([page.attributes.width, page.attributes.height].map(Number)).toEqual([612, 792]);
        const words = page.children
          .filter(({ name }) => name === 'word')
          .map(({ text, attributes: box }) => ({
            text,
            left: +box.xMin,
            right: +box.xMax,
            top: +box.yMin,
            bottom: +box.yMax,
          }));
        const overlap = (a, b) =>
          Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.5 &&
          Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1.5;
        expect(
          words.filter(
            ({ left, right, top, bottom }) => left < 50 || right > 562 || top < 36 || bottom > 766,
          ),
        ).toEqual([]);
        expect(words.filter((word, i) => words.slice(0, i).some((other) => overlap(word, other)))).toEqual(
          [],
        );
      }
    },
  );
});

describe('the command', () => {
  const cli = commandLine(folder);

  test('takes the range, rows and sections as flags, and exits with 0 on a failed check', () => {
    const flags = [
      '--view-from',
      '1s',
      '--view-to',
      '1.1s',
      '--rows',
      'com1,6b',
      '--sections',
      'Waveforms',
      '--at',
      '3s',
    ];
    const { status, stdout } = cli.run(
      'report',
      `session:${faulty.session}`,
      '-o',
      'a.SVG',
      '--json',
      ...flags,
    );
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { format: 'svg', verdict: 'fail' }]);
    const prose = elementsOf(readFileSync(join(folder, 'a.SVG'), 'utf8'), 'text')
      .map(({ text }) => text)
      .join(' ');
    expect(prose).toMatch(/reading “0002”.* COM1 .* 6B RB0 − COM0 .*Waveforms from 1 s to 1.1 s\.$/);
    expect(cli.json('report', `session:${faulty.session}`, '-o', 'a.html', '--to', '7s').verdict).toBe(
      'pass',
    );
  });

  test.for([
    [['-o', 'kept.docx'], 'must end in .html, .pdf or .svg'],
    [['--rows', 'RB9'], 'there is no signal "RB9"'],
    [['--sections', 'pictures'], 'there is no section "pictures"'],
    [['--view-from', '20s'], 'holds nothing'],
    [['--at', '20s'], 'cannot be shown at 20 s'],
    [['-P', 'uart:rx=NONE'], 'there is no signal "NONE"'],
    [['-o', 'no/folder/a.pdf'], 'no/folder/a.pdf'],
  ])('refuses %j, and leaves the earlier file alone', ([flags, cause]) => {
    writeFileSync(join(folder, 'kept.html'), 'earlier');
    const result = cli.run('report', `session:${faulty.session}`, '-o', 'kept.html', ...flags);
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
    expect([readFileSync(join(folder, 'kept.html'), 'utf8'), existsSync(join(folder, 'kept.docx'))]).toEqual([
      'earlier',
      false,
    ]);
  });
});
