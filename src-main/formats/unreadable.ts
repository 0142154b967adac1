// Files that users take for captures and that cannot be read with certainty, each with the way to one that can.
import type { FileStart } from './format.ts';

type Test = (start: FileStart) => boolean;

const text =
  (pattern: RegExp): Test =>
  (start) =>
    pattern.test(start.text);
const binary =
  (pattern: RegExp): Test =>
  ({ bytes }) =>
    pattern.test(bytes.toString('latin1', 0, 256));

/** A DHO scope's own file has no magic number, but starts with two nested lengths. */
const isRigolDho: Test = ({ bytes }) =>
  bytes.length >= 24 && bytes.readUInt32LE(0) === 2 && bytes.readUInt32LE(8) - bytes.readUInt32LE(20) === 8;

/** For each of Siglent's layouts: where the flag lies that says whether channel 1 is on, and its volts a division. */
const SIGLENT_LAYOUTS = [
  [0x00, 0x10],
  [0x04, 0x14],
  [0x08, 0x18],
  [0x44, 0x90],
  [0x44, 0xb4],
  [0x76, 0xab],
];
/** Siglent counts prefixes from yocto (0) to yotta (16). A vertical scale is in micro, milli, plain or kilo units. */
const SIGLENT_PREFIXES = [6, 7, 8, 9];

/** Siglent's files have no magic number either. The newest name the model; the oldest list four flags and four scales. */
const isSiglent: Test = (start) => {
  const { bytes } = start;
  if (bytes.length < 0x110) return false;
  const isFlag = (at: number): boolean => bytes.readUInt32LE(at) <= 1;
  const isScale = (value: number): boolean => value >= 1e-4 && value <= 1e6;
  return (
    binary(/^[^]\0\0\0[^]{0,60}(SDS\d|siglent)/i)(start) ||
    [0, 4, 8, 12].every((at) => isFlag(0x100 + at) && isScale(bytes.readFloatLE(0xbc + at))) ||
    SIGLENT_LAYOUTS.some(
      ([flagAt, scaleAt]) =>
        isFlag(flagAt) &&
        isScale(bytes.readDoubleLE(scaleAt)) &&
        SIGLENT_PREFIXES.includes(bytes.readUInt32LE(scaleAt + 8)),
    )
  );
};

const RUN_FIRMWARE =
  'not a capture; run it with "glassbench simulate FILE", and check the session that this saves';
const UNCERTAIN = 'whose volts cannot be read with certainty';
const RIGOL = `this is a Rigol .wfm file, ${UNCERTAIN}; on the scope, press Storage and save as CSV (with the memory as the data source) or as .bin`;

const UNREADABLE: [matches: Test, advice: string][] = [
  [({ bytes }) => /^(01ffffffa6a5|a[15]a5..0[01])/.test(bytes.toString('hex', 0, 6)), RIGOL],
  [isRigolDho, RIGOL],
  [
    binary(/^SPB[A-Z][A-Z\d]{2}[^]{0,20}\0/),
    `this is an Owon .bin or .cap file, ${UNCERTAIN}; on the scope or in its program, save as CSV`,
  ],
  [isSiglent, `this is a Siglent .bin file, ${UNCERTAIN}; on the scope, press Save/Recall and save as CSV`],
  [
    binary(/^..:WFM#\d/s),
    `this is a Tektronix .wfm file, ${UNCERTAIN}; on the scope, save the waveform as .isf or CSV`,
  ],
  [
    text(/^<\?xml[^]{0,200}<Database FWVersion/),
    'this is the header of a Rohde & Schwarz waveform; on the scope, export it as CSV with the time values',
  ],
  [binary(/^\x89HDF\r\n/), 'this is an HDF5 file; on the instrument, save the waveform as .bin or CSV'],
  [text(/^MATLAB \d\.\d MAT-file/), 'this is a MATLAB file; save or export the waveform as CSV'],
  [text(/^SQLite format 3/), 'this is a database or a session file, not a capture'],
  [text(/^\xd0\xcf.\xe0/), 'this is a spreadsheet; save it as CSV'],
  [
    text(/^Title:[^]*\nPlotname:/),
    'this is a SPICE raw file; use "Export data as text" in LTspice or wrdata in ngspice',
  ],
  [text(/^:[0-9A-Fa-f]{10,}\r?\n/), `this is firmware in Intel HEX, ${RUN_FIRMWARE}`],
  [binary(/^\x7fELF/), `this is a program in an ELF file, ${RUN_FIRMWARE}`],
  [text(/^\s*(<[?!a-zA-Z]|\{\s*"|%PDF)/), 'this is a document, not a capture'],
];

export const adviceFor = (start: FileStart): string | undefined =>
  UNREADABLE.find(([matches]) => matches(start))?.[1];
