import type { CaptureOptions, ChannelCorrection } from '../../src-main/formats/capture-options.ts';
import { InputError } from '../../src-main/trace/errors.ts';
import type { SignalInfo } from '../../src-main/trace/signal.ts';
import { parseQuantity } from '../../src-main/trace/units.ts';

/** A channel's row of the import dialog, as typed. An empty field leaves it as the file has it. */
export interface ChannelEdit {
  kept: boolean;
  name: string;
  kind: '' | 'logic' | 'analog';
  unit: string;
  scale: string;
  high: string;
}

export function editOf(channel: string, { channels, corrections = [] }: CaptureOptions): ChannelEdit {
  const given: Partial<ChannelCorrection> = Object.assign(
    {},
    ...corrections.filter((one) => one.channel === channel),
  );
  const { name = '', kind = '', unit = '', scale = '', highV } = given;
  return {
    kept: channels?.includes(channel) ?? true,
    name,
    kind,
    unit,
    scale: String(scale),
    high: highV ? `${highV} V` : '',
  };
}

function correctionOf({ name: channel, kind: readKind }: SignalInfo, edit: ChannelEdit): ChannelCorrection {
  const correction: ChannelCorrection = { channel };
  const kind = edit.kind || readKind;
  if (edit.name.trim()) correction.name = edit.name.trim();
  if (edit.kind && kind !== readKind) correction.kind = edit.kind;
  if (kind === 'analog' && edit.unit.trim()) correction.unit = edit.unit.trim();
  if (kind === 'analog' && edit.scale.trim()) correction.scale = Number(edit.scale);
  if (kind === 'logic' && edit.high.trim())
    correction.highV = parseQuantity(edit.high, 'V', `Logic 1 of ${channel}`, true);
  if (!Number.isFinite(correction.scale ?? 1))
    throw new InputError(`Scale of ${channel}: "${edit.scale}" is not a number`);
  return correction;
}

export function channelOptionsOf(
  channels: readonly SignalInfo[],
  editFor: (name: string) => ChannelEdit,
): CaptureOptions {
  const kept = channels.filter(({ name }) => editFor(name).kept);
  if (kept.length === 0) throw new InputError('Keep at least one channel.');
  const corrections = kept
    .map((channel) => correctionOf(channel, editFor(channel.name)))
    .filter((one) => Object.keys(one).length > 1);
  return {
    ...(kept.length < channels.length && { channels: kept.map(({ name }) => name) }),
    ...(corrections.length > 0 && { corrections }),
  };
}
