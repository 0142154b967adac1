import { InputError } from '../trace/errors.ts';
import { formatList } from '../trace/units.ts';
import type { Declaration, Decoder } from './decoder.ts';
import { hd44780 } from './hd44780.ts';
import { hd66727 } from './hd66727.ts';
import { ht1621 } from './ht1621.ts';
import { i2c } from './i2c.ts';
import { parallel } from './parallel.ts';
import { scomp } from './scomp.ts';
import { sevenSegment } from './seven-segment.ts';
import { spi } from './spi.ts';
import { uart } from './uart.ts';

const DECODERS: readonly Decoder[] = [
  uart,
  i2c,
  spi,
  parallel,
  sevenSegment,
  hd44780,
  ht1621,
  hd66727,
  scomp,
];

export function findDecoder(id: string): Decoder {
  const decoder = DECODERS.find((candidate) => candidate.id === id.replace('-', '_'));
  if (decoder) return decoder;
  const ids = DECODERS.map((candidate) => candidate.id);
  throw new InputError(`there is no decoder "${id}"; there are ${formatList(ids, 40)}`);
}

/** The decoders without their code. */
export function declarations(): Declaration[] {
  return DECODERS.map(
    ({ id, title, summary, channels, options, rows, stacksOn, stackOptions, assumptions }) => ({
      id,
      title,
      summary,
      channels,
      options,
      rows,
      stacksOn,
      stackOptions,
      assumptions,
    }),
  );
}
