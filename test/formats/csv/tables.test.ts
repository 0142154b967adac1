import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { previewCapture } from '../../../src-main/formats/capture.ts';
import { changesOf, fileWith, namesOf, pointsOf, read } from '../../support/captures.ts';

const table = (count, row, headings = 'Time (s),CH1 (V)') =>
  `${headings}\n${Array.from({ length: count }, (_, i) => `${row(i)}\n`).join('')}`;
const values = (trace, name) => pointsOf(trace, name).map(([, value]) => value);

it('reads a table the same however a spreadsheet saved it', async () => {
  const saving = fc.record({
    separator: fc.constantFrom(',', ';', '\t'),
    commas: fc.boolean(),
    quoted: fc.boolean(),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom('utf8', 'bom', 'utf16le', 'latin1'),
    title: fc.boolean(),
    blankRow: fc.nat(40),
    padding: fc.nat(2),
    endsLine: fc.boolean(),
    millivolts: fc.array(fc.integer({ min: -5000, max: 5000 }), { minLength: 6, maxLength: 30 }),
  });
  await fc.assert(
    fc.asyncProperty(
      saving,
      async ({
        separator,
        commas,
        quoted,
        lineEnd,
        encoding,
        title,
        blankRow,
        padding,
        endsLine,
        millivolts,
      }) => {
        const number = (value) => (commas ? String(value).replace('.', ',') : String(value));
        const rows = [
          ['Zeit (µs)', 'U (V)', 'CS'],
          ...millivolts.map((mv, i) => [number(i * 2.5), number(mv / 1000), String((i >> 1) & 1)]),
        ];
        rows.splice(blankRow, 0, ['', '', '']);
        if (title) rows.unshift(['Bench 3, 12 March'], []);
        const cell = (text) => (quoted || text.includes(separator) ? `"${text}"` : text);
        const text =
          rows.map((row) => row.map(cell).join(separator) + separator.repeat(padding)).join(lineEnd) +
          (endsLine ? lineEnd : '');
        const trace = await read(
          ['bom', 'utf16le'].includes(encoding)
            ? Buffer.from(`\ufeff${text}`, encoding === 'bom' ? 'utf8' : encoding)
            : Buffer.from(text, encoding),
        );
        expect([namesOf(trace), trace.ticksPerSecond, trace.warnings]).toEqual([['U', 'CS'], 400_000, []]);
        expect(values(trace, 'U')).toEqual(millivolts.map((mv) => mv / 1000));
        expect(changesOf(trace.signal('CS'))[1]).toEqual([2, 1]);
      },
    ),
    { numRuns: 200 },
  );
});

describe('numbers', () => {
  it('agree with Number in every spelling, in rows that go the quick way and the slow', async () => {
    const spelled = fc
      .tuple(fc.double({ min: -1e9, max: 1e9, noNaN: true }), fc.nat(12))
      .chain(([value, digits]) =>
        fc.constantFrom(
          value.toFixed(digits),
          value.toExponential(digits).toUpperCase(),
          `+${Math.abs(value).toPrecision(digits + 1)}`,
        ),
      );
    await fc.assert(
      fc.asyncProperty(
        fc.array(spelled, { minLength: 4, maxLength: 20 }),
        fc.constantFrom('', '"'),
        async (cells, mark) => {
          const trace = await read(table(cells.length, (i) => `${i}.0,${mark}${cells[i]}${mark}`));
          expect(changesOf(trace.signal('CH1')).map(([, value]) => value + 0)).toEqual(
            cells.map((cell) => Math.fround(Number(cell)) + 0),
          );
        },
      ),
    );
  });

  it('takes thousands where the file shows them, and asks where it does not', async () => {
    expect(values(await read('t (s);U (mV)\n0;1.234,5\n1;2.500\n2;0,5\n'), 'U')).toEqual([
      1.2345, 2.5, 0.0005,
    ]);
    const unsure = 't (s);U (mV)\n0;0,5\n1;2.500\n2;3\n';
    await expect(read(unsure)).rejects.toThrow(/:3: "2.500" could be a decimal or thousands.*--decimal/);
    expect(values(await read(unsure, { decimal: 'comma' }), 'U')).toEqual([0.0005, 2.5, 0.003]);
    expect((await read('t (s);U (mV)\n0;1.250\n1;2.500\n')).warnings).toEqual([
      expect.stringMatching(/decimal point, though it could be thousands/),
    ]);
  });

  it('makes samples that are missing or out of range unknown, and says so', async () => {
    const trace = await read(
      table(
        6,
        (i) => `${i},${['1.5', '∞', '', '9.9E+37', '-1.#IND00e+000', '2'][i]},0.5`,
        'Time (s),A (V),B (V)',
      ),
    );
    expect(values(trace, 'A')).toEqual([1.5, NaN, NaN, NaN, NaN, 2]);
    expect(trace.warnings).toEqual(['A is unknown in 4 rows (empty or out of range), the first in line 3.']);
  });

  it('turns a column analog at its first other value, however late', async () => {
    const trace = await read(
      table(9000, (i) => `${i / 1000},${i === 8990 ? 2.5 : i & 1},${i & 1}`, 'time,A,B'),
    );
    expect(trace.signals.map(({ info, count }) => [info.kind, count])).toEqual([
      ['analog', 9000],
      ['logic', 9000],
    ]);
    expect(values(trace, 'A').slice(8988, 8992)).toEqual([0, 1, 2.5, 1]);
  });
});

describe('spacing', () => {
  it('keeps a start that lies between two samples', async () => {
    const trace = await read(table(4, (i) => `${(i - 1.875).toFixed(3)},0.5`));
    expect(pointsOf(trace, 'CH1').map(([at]) => at)).toEqual([-1.875, -0.875, 0.125, 1.125]);
    expect(trace.seconds(trace.signals[0].info.sampling.stepTicks)).toBe(1);
  });

  it.each([
    ['rounded to few decimals', 48_000, (t) => t.toFixed(6)],
    ['rounded to few significant digits', 3e6, (t) => t.toExponential(3)],
    ['worked out in single precision', 50e6, (t) => Math.fround(t).toExponential(7)],
  ])('is even where the times are %s', async (_, rate, print) => {
    const trace = await read(table(5000, (i) => `${print(i / rate)},${i % 7}.5`));
    expect(trace).toMatchObject({
      ticksPerSecond: rate,
      endTick: 4999,
      signals: [{ count: 5000, info: { sampling: { stepTicks: 1 } } }],
    });
  });

  it.each([
    ['a tenth off', (i) => i - (i & 1) / 10],
    ['alternately 1 and 2 apart', (i) => Math.floor(i * 1.5)],
    ['missing one row, late', (i) => (i < 900 ? i : i + 1)],
  ])('is kept where the times are %s', async (_, msOf) => {
    const trace = await read(table(1000, (i) => `${msOf(i)},${i + 0.5}`, 'Time (ms),CH1 (V)'));
    expect(pointsOf(trace, 'CH1')).toEqual(
      Array.from({ length: 1000 }, (_, i) => [Number((msOf(i) / 1000).toPrecision(12)), i + 0.5]),
    );
  });
});

describe('damage', () => {
  const withRow = (line, text) => table(2000, (i) => (i + 2 === line ? text : `${i}.0e-3,1.25e+00`));

  it.each([
    [2, 'about 0,1.25', /:2: "about 0,1.25" is not a row of samples/],
    [50, '#DIV/0!,1.25', /:50: "#DIV\/0!,1.25" is not a row/],
    [1500, '1498.0e-3,OVER', /:1500: "OVER" under "CH1" is not a number.*--channels/],
    [1500, '1498.0e-3,1,25', /:1500: the row has more than the table's 2 columns/],
    [1500, '0.5,1.25', /:1500: the time goes back, from 1.497 to 0.5/],
  ])('in line %i, %s, is named', async (line, text, message) => {
    await expect(read(withRow(line, text))).rejects.toThrow(message);
  });

  it.each(['2', '2.0,', '2.0,1.2', '2.0,1.25e', '2.0,1.25e+0'])(
    'keeps the whole rows before a cut at %s',
    async (tail) => {
      const trace = await read(withRow(0, '') + tail);
      expect(trace).toMatchObject({
        signals: [{ count: 2000 }],
        warnings: [expect.stringMatching(/cut off in line 2002/)],
      });
    },
  );

  it('passes over a footer with a warning', async () => {
    expect((await read(`${withRow(0, '')}Average,1.25\n`)).warnings).toEqual([
      expect.stringMatching(/From line 2002 on .*"Average,1.25"/),
    ]);
  });

  it('warns where the file has fewer rows than it states', async () => {
    expect((await read(`Record Length,1000\n${table(30, (i) => `${i},0.5`)}`)).warnings).toEqual([
      expect.stringMatching(/states 1,000 samples and holds 30/),
    ]);
  });
});

describe('refusals and their options', () => {
  it.each([
    [
      'name,type,start_time,duration,"data"\n"I2C","start",0.25,2e-08,\n"I2C","data",0.26,0.0002,0x4F\n',
      'start_time',
    ],
    ['Time [s],Packet ID,MOSI,MISO\n0.25,0,0x35,0x00\n0.26,0,0x36,0x00\n', '1'],
    ['Time [s],Event\n0.25,start\n0.26,stop\n', 'Time'],
  ])('a table of results: %j', async (text, timeColumn) => {
    await expect(read(text)).rejects.toThrow(/table of (decoded )?results, not a waveform.*--time-column/);
    expect((await read(text, { timeColumn })).duration).toBeCloseTo(0.01, 9);
  });

  it.each(['A,B\n0.5,0.1\n0.2,0.3\n0.9,0.2\n', '0,1\n1,1\n0,0\n', '0,0.5\n1,0.2\n2,0.9\n'])(
    'no time base: %j',
    async (text) => {
      await expect(read(text)).rejects.toThrow(/--sample-rate/);
      expect((await read(text, { sampleRate: 100 })).duration).toBe(0.02);
    },
  );

  it('an unknown unit of time', async () => {
    const text = 'Time (ticks),A\n0,0\n5,1\n';
    await expect(read(text)).rejects.toThrow(/"ticks", which is not a unit of time.*--time-unit/);
    expect((await read(text, { timeUnit: 'us' })).duration).toBe(5e-6);
  });

  it('warns of a bare first column, and of a guessed code page', async () => {
    expect((await read('0.0,1.5\n0.1,2.5\n0.3,2.0\n')).warnings).toEqual([
      expect.stringMatching(/Column 1 is taken as the time in seconds/),
    ]);
    const cyrillic = Buffer.from('Time (s),\xca\xe0\xed\xe0\xeb\n0,0\n1,1\n', 'latin1');
    expect((await read(cyrillic)).warnings).toEqual([
      expect.stringMatching(/Windows-1252 is assumed.*--encoding/),
    ]);
    expect(namesOf(await read(cyrillic, { encoding: 'windows-1251' }))).toEqual(['Канал']);
  });

  it('takes the line of headings as given', async () => {
    expect(
      namesOf(await read('t (s),A,B\nstart,left probe,right probe\n0,0,1\n1,1,1\n', { headerRow: 1 })),
    ).toEqual(['A', 'B']);
    expect(namesOf(await read('t (s),A,B\n0.0,0,1\n0.5,1,1\n0.7,1,0\n', { headerRow: 0 }))).toEqual([
      'CH1',
      'CH2',
    ]);
  });
});

describe('corrections', () => {
  const text = table(6, (i) => `${i},${[10, 3200, 1700, 3300, 20, 0][i]},${i & 1},7`, 'Time (ms),A (mV),B,C');

  it('choose, rename and scale channels', async () => {
    const corrections = [
      { channel: 'a', name: 'COM0', scale: 10 },
      { channel: 'B', highV: 3.3 },
    ];
    const trace = await read(text, { channels: ['A', 'B'], corrections });
    expect(namesOf(trace)).toEqual(['COM0', 'B']);
    expect([values(trace, 'COM0')[1], trace.signal('B').info.highV]).toEqual([32, 3.3]);
  });

  it('replace the unit, and change the kind', async () => {
    expect(values(await read(text, { corrections: [{ channel: 'A', unit: 'µV' }] }), 'A')[1]).toBe(0.0032);
    const trace = await read(text, {
      corrections: [
        { channel: 'A', kind: 'logic' },
        { channel: 'B', kind: 'analog' },
      ],
    });
    expect(changesOf(trace.signal('A'))).toEqual([
      [0, 0],
      [1, 1],
      [4, 0],
    ]);
    expect(trace.signal('B').info.kind).toBe('analog');
  });

  it('are refused where they name no channel, or one name twice', async () => {
    await expect(read(text, { channels: ['D'] })).rejects.toThrow(/no channel "D"; there are A, B and C/);
    await expect(read(text, { corrections: [{ channel: 'A', name: 'B' }] })).rejects.toThrow(
      /two channels would be named "B"/,
    );
  });
});

describe('the preview', () => {
  it('shows what was understood', async () => {
    expect(
      await previewCapture(fileWith('Scope 3\nNr;Zeit (ms);U (mV)\n1;0,0;5\n2;0,5;7\n3;1,0;9\n')),
    ).toMatchObject({
      options: {
        format: 'csv',
        separator: 'semicolon',
        decimal: 'comma',
        headerRow: 2,
        timeColumn: '2',
        timeUnit: 'ms',
      },
      table: {
        columns: [{ role: 'ignored' }, { role: 'time' }, { role: 'channel' }],
        rows: [{ line: 3, cells: ['1', '0,0', '5'] }, {}, {}],
      },
      channels: [{ name: 'U', kind: 'analog', unit: 'mV' }],
      doubts: [],
    });
  });

  it('keeps the rows beside a refusal, and names its option', async () => {
    expect(await previewCapture(fileWith('A,B\n0.5,0.1\n0.2,0.3\n'))).toMatchObject({
      refusal: { message: expect.stringMatching(/no time base.*give one$/), option: 'sampleRate' },
      table: { rows: [{ line: 2 }, { line: 3 }] },
    });
  });
});
