import { formatHex, formatQuantity, plural } from '../trace/units.ts';
import type { Cause, Drive, SegmentResult } from './result.ts';

/** The drive without its timing. */
export function describeWaveform({ commons, bias, type, swingV }: Drive): string {
  const count = plural(commons.length, 'common');
  if (bias === null) return `${count} with no balance period`;
  // Static drive has one common. Several with two levels are multiplexed drive as a logic analyzer sees it.
  const unbiased = commons.length > 1 ? 'two levels' : 'static';
  return `${count}, ${bias === 'static' ? unbiased : `${bias} bias, type ${type}`}, ${formatQuantity(swingV, 'V', 3)}`;
}

export function describeDrive(drive: Drive): string {
  const { balancePeriod, frameHz } = drive;
  if (balancePeriod === null || frameHz === null) return describeWaveform(drive);
  return `${describeWaveform(drive)}, ${formatQuantity(frameHz, 'Hz', 3)} frames, balanced over ${formatQuantity(balancePeriod, 's')}`;
}

export const pinsOf = ({ seg, com }: SegmentResult): string => (com === null ? seg : `${seg} − ${com}`);

/** Where it is, what it is called there, and what it says. */
export function describeOrigin({
  address,
  line,
  symbol,
  text,
}: Omit<Cause['origins'][number], 'at' | 'phase'>): [string, string, string] {
  const place = [
    address === undefined ? '' : formatHex(address, 12),
    line === undefined ? '' : `line ${line}`,
  ];
  return [place.filter(Boolean).join(', '), symbol ?? '', text.trim().replace(/\s+/g, ' ')];
}
