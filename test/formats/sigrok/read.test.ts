import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { changesOf, floats, namesOf, read, sigrokSession } from '../../support/captures.ts';
import { needs, scratchFolder } from '../../support/needs.ts';

const LOGIC = { capturefile: 'logic-1', samplerate: '1 MHz', unitsize: 1, probe1: 'a' };

it('finds the edges of any unit size, wherever the members end', async () => {
  const runs = fc.array(
    fc.tuple(fc.uint8Array({ minLength: 9, maxLength: 9 }), fc.integer({ min: 1, max: 30 })),
    { minLength: 1, maxLength: 12 },
  );
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 9 }),
      runs,
      fc.integer({ min: 1, max: 200 }),
      async (unitsize, held, memberBytes) => {
        const samples = held.flatMap(([bytes, length]) => Array(length).fill(bytes.subarray(0, unitsize)));
        const data = Buffer.concat(samples);
        const members = {};
        for (let at = 0; at < data.length; at += memberBytes)
          members[`logic-1-${at / memberBytes + 1}`] = data.subarray(at, at + memberBytes);
        const bits = [...new Set([0, 5, unitsize * 4 + 1, unitsize * 8 - 1])];
        const probes = Object.fromEntries(bits.map((bit) => [`probe${bit + 1}`, `bit${bit}`]));
        const trace = await read(sigrokSession({ ...LOGIC, unitsize, ...probes }, members));
        expect(trace.endTick).toBe(samples.length - 1);
        for (const bit of bits) {
          const levels = samples.map((sample, tick) => [tick, (sample[bit >> 3] >> (bit & 7)) & 1]);
          expect(changesOf(trace.signal(`bit${bit}`))).toEqual(
            levels.filter(([tick, level]) => level !== levels[tick - 1]?.[1]),
          );
        }
      },
    ),
  );
});

it('reads version 1, whose one member may be too large to inflate at once', async () => {
  const data = new Uint8Array(9 << 20).fill(1, 5_000_001);
  const trace = await read(sigrokSession(LOGIC, { 'logic-1': data }, '1'));
  expect(changesOf(trace.signal('a'))).toEqual([
    [0, 0],
    [5_000_001, 1],
  ]);
});

it('reads analog channels beside logic, with escaped and repeated names', async () => {
  const keys = { ...LOGIC, probe1: '\\sa\\\\b', analog9: 'V', analog10: 'V' };
  const trace = await read(
    sigrokSession(keys, {
      'logic-1-1': Uint8Array.of(0, 1),
      'analog-1-9-2': floats(-2),
      'analog-1-9-1': floats(1.5),
      'analog-1-10-1': floats(3, 3),
    }),
  );
  expect(namesOf(trace)).toEqual([' a\\b', 'V', 'V_2']);
  expect(changesOf(trace.signal('V'))).toEqual([
    [0, 1.5],
    [1, -2],
  ]);
  expect(trace.signal('V_2').info.sampling).toEqual({ firstTick: 0, stepTicks: 1 });
});

it.each([
  ['500 Hz', 500],
  ['1.5 kHz', 1500],
  ['2 mHz', 2e6],
  ['24000000', 24e6],
])('reads the rate %s', async (samplerate, rate) => {
  expect(
    (await read(sigrokSession({ ...LOGIC, samplerate }, { 'logic-1-1': Uint8Array.of(0) }))).ticksPerSecond,
  ).toBe(rate);
});

it('refuses a session without a rate until one is given', async () => {
  const session = sigrokSession({ ...LOGIC, samplerate: '0 Hz' }, { 'logic-1-1': Uint8Array.of(0, 1, 0) });
  await expect(read(session)).rejects.toThrow(/no sample rate.*--sample-rate/);
  expect((await read(session, { sampleRate: 100 })).duration).toBe(0.02);
});

it('keeps the whole members of a cut-off archive', async () => {
  const session = sigrokSession(LOGIC, {
    'logic-1-1': Uint8Array.of(0, 1, 1),
    'logic-1-2': Uint8Array.of(0, 0, 0),
  });
  const trace = await read(session.subarray(0, session.indexOf('logic-1-2') + 11));
  expect(trace).toMatchObject({
    endTick: 2,
    warnings: [expect.stringMatching(/cut off; its first 3 samples/)],
  });
});

it('refuses damage instead of shifting or changing samples', async () => {
  await expect(
    read(sigrokSession(LOGIC, { 'logic-1-1': Uint8Array.of(0), 'logic-1-3': Uint8Array.of(1) })),
  ).rejects.toThrow(/"logic-1-2" is missing/);
  const session = sigrokSession(LOGIC, { 'logic-1-1': [Buffer.from('samples'), { level: 0 }] });
  session[session.indexOf('samples')] ^= 1;
  await expect(read(session)).rejects.toThrow(/checksum is wrong/);
});

it('says what to do with other archives and newer versions', async () => {
  await expect(read(zipSync({ 'xl/workbook.xml': Buffer.from('x') }))).rejects.toThrow(
    /spreadsheet; save it as CSV/,
  );
  await expect(read(zipSync({ 'meta.json': Buffer.from('{}') }))).rejects.toThrow(/Saleae Logic 2/);
  await expect(read(sigrokSession(LOGIC, {}, '3'))).rejects.toThrow(/version "3"/);
});

it('reads an archive with Zip64 records', async (context) => {
  needs(context, 'python3');
  const path = `${scratchFolder()}/wide.sr`;
  const program = `import sys, zipfile
zipfile.ZIP64_LIMIT = zipfile.ZIP_FILECOUNT_LIMIT = 1
with zipfile.ZipFile(sys.argv[1], 'w', zipfile.ZIP_DEFLATED) as z:
    z.writestr('version', '2')
    z.writestr('metadata', '[device 1]\\nsamplerate=1 kHz\\nunitsize=1\\nprobe1=a\\n')
    z.writestr('logic-1-1', bytes([0, 0, 1]))`;
  execFileSync('python3', ['-c', program, path]);
  const archive = readFileSync(path);
  expect(archive.includes('PK\x06\x06')).toBe(true);
  expect(await read(archive)).toMatchObject({ endTick: 2, warnings: [], signals: [{ count: 2 }] });
});
