import { labelOf } from '../../trace/levels.ts';
import type { Signal } from '../../trace/signal.ts';
import { formatList, formatQuantity } from '../../trace/units.ts';
import {
  ChangeMerger,
  formatAnalog,
  gridTicks,
  TextOutput,
  valueBetween,
  type WriteRequest,
} from '../capture-writer.ts';
import { noteOf, type ExportNotes } from '../export-notes.ts';
import { NOTES_MARK } from './header.ts';

/** Printable characters but those that a simple reader takes for the start of a time, a command or a value. */
const CODE_CHARACTERS = Array.from({ length: 94 }, (_, index) => String.fromCharCode(33 + index)).filter(
  (character) => !'#$01xXzZbBrR'.includes(character),
);
const TOP_SCOPE = 'glassbench';
const FINEST_DECADE = 15;

function codeOf(index: number): string {
  const rest = Math.floor(index / CODE_CHARACTERS.length);
  return CODE_CHARACTERS[index % CODE_CHARACTERS.length] + (rest > 0 ? codeOf(rest - 1) : '');
}

/**
 * A timescale is 10^-decade seconds. sigrok makes a sample of each, so this is the coarsest that is exact,
 * or, where that would be very fine (a tick of 976.5625 ns), a tenth of a tick at most.
 */
function chooseTimescale(request: WriteRequest, originTick: number): { decade: number; exact: boolean } {
  const { ticksPerSecond, signals, toTick } = request;
  const gridRate = ticksPerSecond / gridTicks(request, signals, originTick);
  const finest = Math.min(
    FINEST_DECADE,
    Math.floor(Math.log10((2 ** 52 * ticksPerSecond) / (toTick - originTick))),
  );
  const rounded = Math.max(0, Math.min(finest, Math.ceil(Math.log10(ticksPerSecond)) + 1));
  for (let decade = 0; decade <= finest; decade++) {
    const units = 10 ** decade / gridRate;
    if (Math.abs(units / Math.round(units) - 1) < 1e-14) return { decade, exact: true };
    if (units > 100 && decade >= rounded) break;
  }
  return { decade: rounded, exact: false };
}

function declarations(signals: readonly Signal[]): string[] {
  const lines: string[] = [];
  let open: string[] = [];
  const enter = (scopes: string[]): void => {
    let shared = 0;
    while (shared < open.length && open[shared] === scopes[shared]) shared++;
    lines.push(
      ...open.slice(shared).map(() => '$upscope $end'),
      ...scopes.slice(shared).map((scope) => `$scope module ${scope} $end`),
    );
    open = scopes;
  };
  signals.forEach(({ info: { name, kind, width = 1 } }, index) => {
    const safe = name.replace(/[\s\p{Cc}$]/gu, '_');
    const path = /^([a-z_][\w[\]]*\.){1,64}[^.]+$/i.test(safe) ? safe.split('.') : [TOP_SCOPE, safe];
    enter(path.slice(0, -1));
    const type = { logic: 'wire 1', bus: `wire ${width}`, analog: 'real 64', text: 'string 1' }[kind];
    lines.push(`$var ${type} ${codeOf(index)} ${path.at(-1)} $end`);
  });
  enter([]);
  return lines;
}

/** The notes as words of plain ASCII in which no reader can find a command. */
function notesComment(notes: ExportNotes): string[] {
  const json = JSON.stringify(notes).replace(
    /[^!"%-~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return [`$comment ${NOTES_MARK}`, ...(json.match(/.{1,100}/g) ?? []).map((part) => `  ${part}`), '$end'];
}

/** Octal escapes, as GTKWave reads them. */
function escapeText(text: string): string {
  return text.replace(/[^!-[\]-~]+/g, (run) =>
    [...Buffer.from(run)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join(''),
  );
}

function changeFormatter(signal: Signal, code: string): (value: number) => string {
  const { kind } = signal.info;
  const levels = [...'01zx'].map((level) => `${level}${code}\n`);
  if (kind === 'logic') return (value) => levels[value];
  if (kind === 'analog') return (value) => `r${formatAnalog(signal, value)} ${code}\n`;
  if (kind === 'text') return (value) => `s${escapeText(labelOf(signal.labels, value) ?? '')} ${code}\n`;
  return (value) =>
    `b${labelOf(signal.labels, value) ?? (Number.isNaN(value) ? 'x' : value.toString(2))} ${code}\n`;
}

export function writeVcd(request: WriteRequest): string[] {
  const { signals, ticksPerSecond, fromTick, toTick } = request;
  // VCD has no negative times.
  const originTick = Math.min(0, fromTick);
  const { decade, exact } = chooseTimescale(request, originTick);
  const timeOf = (tick: number): number => Math.round((tick - originTick) * (10 ** decade / ticksPerSecond));
  const thousands = Math.ceil(decade / 3);
  const timescale = `${10 ** (3 * thousands - decade)} ${['s', 'ms', 'us', 'ns', 'ps', 'fs'][thousands]}`;
  const header = [
    '$version Glassbench $end',
    ...notesComment({
      ticksPerSecond,
      startTick: fromTick,
      signals: signals.map((signal) => noteOf(signal, fromTick)),
    }),
    `$timescale ${timescale} $end`,
    ...(originTick < 0 ? [`$timezero ${-timeOf(0)} $end`] : []),
    ...declarations(signals),
    '$enddefinitions $end',
    `#${timeOf(fromTick)}`,
    '$dumpvars',
  ];
  const output = new TextOutput(request);
  output.write(`${header.join('\n')}\n`, fromTick);

  const merger = new ChangeMerger(signals, fromTick);
  const formatters = signals.map((signal, index) => changeFormatter(signal, codeOf(index)));
  const written = signals.map((signal, index) => valueBetween(signal, merger.readers[index], fromTick));
  written.forEach((value, index) => {
    if (merger.readers[index].index >= 0) output.write(formatters[index](value), fromTick);
  });
  output.write('$end\n', fromTick);
  let writtenTick = fromTick;
  const writeChange = (tick: number, text: string): void => {
    output.write(tick === writtenTick ? text : `#${timeOf(tick)}\n${text}`, tick);
    writtenTick = tick;
  };
  while (merger.nextTick <= toTick) {
    const index = merger.advance();
    const { tick, value } = merger.readers[index];
    if (signals[index].info.sampling && Object.is(value, written[index])) continue;
    writeChange(tick, formatters[index]((written[index] = value)));
  }
  writeChange(toTick, '');
  signals.forEach((signal, index) => {
    const reader = merger.readers[index];
    const isBetween =
      signal.info.linear && reader.index >= 0 && reader.tick < toTick && reader.nextTick !== Infinity;
    if (isBetween) writeChange(toTick, formatters[index](valueBetween(signal, reader, toTick)));
  });
  output.flush();

  const warnings: string[] = [];
  const linear = signals.filter(({ info }) => info.linear).map(({ name }) => name);
  if (!exact)
    warnings.push(
      `Times are rounded to ${formatQuantity(10 ** -decade, 's')} for other programs; Glassbench reads them back exactly.`,
    );
  if (linear.length > 0)
    warnings.push(
      `VCD holds each value until the next, so other programs show ${formatList(linear)} as steps.`,
    );
  if (signals.some(({ info }) => info.kind !== 'logic')) {
    warnings.push(
      'GTKWave reads all of this file, but libsigrok 0.5 reads VCD properly only if every signal is logic; for PulseView, export .sr, or only the logic.',
    );
  }
  return warnings;
}
