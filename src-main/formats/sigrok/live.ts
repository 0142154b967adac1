import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../trace/errors.ts';
import { stage, type Progress } from '../../trace/progress.ts';
import { Trace } from '../../trace/trace.ts';
import { formatList } from '../../trace/units.ts';
import { readCapture } from '../capture.ts';
import { runSigrokCli } from './cli.ts';
import { TRIGGER_MATCHES, type Recording, type TriggerMatch } from './live-options.ts';
import { parseSampleRate } from './metadata.ts';

export interface Instrument {
  /** What `--driver` takes to find this one again. */
  driver: string;
  title: string;
  channels: string[];
}

export interface Abilities {
  /** In hertz. Where the device takes any rate between two, these are round ones among them. */
  sampleRates: number[];
  triggers: TriggerMatch[];
}

const SCAN_SECONDS = 60;
/** `fx2lafw:conn=1.30 - Saleae Logic with 8 channels: D0 D1 D2 D3 D4 D5 D6 D7` */
const DEVICE_LINE = /^([\w-]+(?::\S+)?) - (.*?) ?with \d+ channels?: (.*)$/gm;

const waiting = (progress: Progress) => (seconds: number) => {
  if (seconds > SCAN_SECONDS) throw new InputError(`sigrok-cli did not answer within ${SCAN_SECONDS} s`);
  progress(seconds / (seconds + 3), 'Asking sigrok-cli');
};

/** The instruments on this computer's USB, or those of one driver, which a serial port needs. */
export async function scanInstruments(driver: string | undefined, progress: Progress): Promise<Instrument[]> {
  const { text } = await runSigrokCli(
    [...(driver ? [`--driver=${driver}`] : []), '--scan'],
    waiting(progress),
  );
  return [...text.matchAll(DEVICE_LINE)].map(([, found, title, channels]) => ({
    // sigrok-cli does not repeat the options that found the device.
    driver: driver?.includes(':') ? driver : found,
    title: title || found,
    channels: channels.trim().split(/\s+/),
  }));
}

function sampleRatesOf(shown: string): number[] {
  const rates = (text = ''): number[] =>
    (text.match(/[\d.]+ [kMG]?Hz/g) ?? []).flatMap((rate) => parseSampleRate(rate) ?? []);
  const [least, most] = rates(/^\s*samplerate \((.*) in steps/m.exec(shown)?.[1]);
  if (most === undefined) return rates(/^\s*samplerate - .*((?:\r?\n {5,}\d.*)+)/m.exec(shown)?.[1]);
  const round = Array.from({ length: 11 }, (_, decade) =>
    [1, 2, 5].map((factor) => factor * 10 ** decade),
  ).flat();
  return [least, ...round.filter((rate) => rate > least && rate < most), most];
}

export async function describeInstrument(driver: string, progress: Progress): Promise<Abilities> {
  const { text } = await runSigrokCli([`--driver=${driver}`, '--show'], waiting(progress));
  const triggers = /Supported triggers:(.*)/.exec(text)?.[1].trim().split(' ') ?? [];
  return {
    sampleRates: sampleRatesOf(text),
    triggers: TRIGGER_MATCHES.filter((match) => triggers.includes(match)),
  };
}

function argumentsOf({
  driver,
  channels,
  sampleRate,
  seconds,
  samples,
  trigger,
  config,
}: Recording): string[] {
  if ((seconds === undefined) === (samples === undefined))
    throw new InputError('give the length either as a time or as a number of samples');
  const unrecorded = trigger
    .map(({ channel }) => channel)
    .filter((channel) => channels && !channels.includes(channel));
  if (unrecorded.length > 0)
    throw new InputError(
      `the trigger is on ${formatList(unrecorded)}, which must be among the recorded channels`,
    );
  const settings = Object.entries({ ...config, ...(sampleRate && { samplerate: sampleRate }) }).map((pair) =>
    pair.join('='),
  );
  const count = samples ?? (sampleRate && seconds && Math.max(1, Math.round(seconds * sampleRate)));
  return [
    `--driver=${driver}`,
    ...(channels ? [`--channels=${channels.join(',')}`] : []),
    ...(settings.length > 0 ? [`--config=${settings.join(':')}`] : []),
    count ? `--samples=${count}` : `--time=${Math.ceil((seconds ?? 0) * 1000)}`,
    ...(trigger.length > 0
      ? [`--triggers=${trigger.map(({ channel, match }) => `${channel}=${match}`).join(',')}`]
      : []),
  ];
}

export async function recordInstrument(recording: Recording, progress: Progress): Promise<Trace> {
  const args = argumentsOf(recording);
  const { seconds, samples = 0, sampleRate = 1e6, trigger } = recording;
  const expectedSeconds = (seconds ?? samples / sampleRate) + 0.2;
  const folder = mkdtempSync(join(tmpdir(), 'glassbench-live-'));
  try {
    const path = join(folder, 'recording.sr');
    const { remarks } = await runSigrokCli(
      [...args, '--output-format=srzip', `--output-file=${path}`],
      (elapsed) => {
        const isLate = elapsed > expectedSeconds && trigger.length > 0;
        progress(
          0.8 * Math.min(1, elapsed / expectedSeconds),
          isLate ? 'Waiting for the trigger' : 'Recording',
        );
      },
    );
    if (!existsSync(path))
      throw new InputError(
        `the instrument sent no samples${trigger.length > 0 ? '; the trigger may not have fired' : ''}. ${remarks.join(' ')}`.trim(),
      );
    const trace = await readCapture(path, {}, stage(progress, 'Reading', 0.8, 1));
    return new Trace({
      ...trace,
      warnings: [...remarks.map((remark) => `sigrok-cli: ${remark}`), ...trace.warnings],
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
