import type { Command } from 'commander';
import { replaceFileWith } from '../../../formats/replace-file.ts';
import { describeDrive, describeOrigin } from '../../../analysis/describe.ts';
import { byDc, dcResults } from '../../../analysis/ranking.ts';
import type { CheckResult } from '../../../analysis/result.ts';
import { PARTS, requiredVerdict, type Part } from '../../../analysis/verdict/parts.ts';
import { junitReport } from '../../../reports/junit.ts';
import { InputError } from '../../../trace/errors.ts';
import { formatMv, formatQuantity } from '../../../trace/units.ts';
import { names } from '../../../workbench/option-values.ts';
import { inputCommand, inputOf, type JsonFlag } from '../flags.ts';
import { addCheckFlags, overridesOf } from '../glass-flags.ts';
import { call, print, table, VERDICT_EXIT, warn } from '../terminal.ts';
import { verdictLines } from '../verdict-lines.ts';

interface CheckFlags extends JsonFlag {
  all?: boolean;
  junit?: string;
  require?: Part[];
  limit?: number;
}

const SHOWN_SEGMENTS = 12;
const SHOWN_PICTURES = 12;

/** Glass without digits. A grid has more cells than a line can name. */
function describeCells(lit: string[], unknown: string[], all: boolean): string {
  const named =
    all || lit.length <= SHOWN_SEGMENTS
      ? lit.join(' ')
      : `${lit.slice(0, SHOWN_SEGMENTS).join(' ')} and ${lit.length - SHOWN_SEGMENTS} more`;
  return `${named || 'nothing lit'}${unknown.length > 0 ? `; ${unknown.length} unknown` : ''}`;
}

function describe(check: CheckResult, all: boolean): string[] {
  const lines = verdictLines(check);
  if (check.drives.length > 0)
    lines.push(
      `Limit ±${formatQuantity(check.limitMv / 1000, 'V')}. ${check.drives.map(describeDrive).join('. ')}.`,
    );
  for (const { severity, code, message, cause, fix } of check.findings) {
    lines.push('', `${severity} ${code}: ${message}`);
    if (!cause) continue;
    lines.push(
      `  In the period at ${formatQuantity(cause.from, 's')}: ${cause.message}`,
      ...table(cause.origins.map((origin) => ['', `phase ${origin.phase}`, ...describeOrigin(origin)])),
    );
    if (fix) lines.push(`  Fix: ${fix.summary}.`);
  }

  const ranked = all ? dcResults(check) : dcResults(check).toSorted(byDc).slice(0, SHOWN_SEGMENTS);
  if (check.drives.length > 0) {
    const rows = ranked.map((one) => [
      one.id,
      one.com ?? '',
      one.seg,
      formatMv(one.dcMv),
      formatMv(one.meanDcMv),
      formatMv(one.worstPeriodDcMv),
      `${one.rmsV.toFixed(3)} V`,
      one.litUnknown ? '?' : one.lit ? 'lit' : '',
      one.verdict,
    ]);
    lines.push(
      '',
      ...table(
        [
          ['segment', 'COM', 'SEG', 'DC', 'mean of all', 'worst period', 'RMS of all', 'at end', 'verdict'],
          ...rows,
        ],
        [3, 4, 5, 6],
      ),
    );
    if (ranked.length < check.segments.length)
      lines.push(`These are the worst of ${check.segments.length}; --all lists every one.`);
  }

  const pictures = check.timeline.slice(0, all ? undefined : SHOWN_PICTURES);
  if (pictures.length > 0) {
    const shows = pictures.map(({ from, text, lit, unknown = [] }) => [
      formatQuantity(from, 's'),
      text === '' ? describeCells(lit, unknown, all) : JSON.stringify(text),
    ]);
    lines.push('', ...table([['from', 'the glass shows'], ...shows], [0]));
    if (check.timelineCut || pictures.length < check.timeline.length) lines.push('…');
  }
  return lines;
}

/** DC is always required, so naming it changes nothing. */
function parts(text: string, earlier: Part[] = []): Part[] {
  const given = names(text.toLowerCase());
  const unknown = given.length === 0 ? text : given.find((name) => !['dc', ...PARTS].includes(name));
  if (unknown !== undefined)
    throw new InputError(`--require: there is no part "${unknown}"; there are ${PARTS.join(' and ')}`);
  return [...earlier, ...PARTS.filter((part) => given.includes(part))];
}

export function addCheckCommands(program: Command): void {
  addCheckFlags(
    inputCommand(
      program,
      'check <input...>',
      "judge each segment's DC offset, the contrast and the coverage",
    ),
  )
    .option('--all', 'list every segment and every picture')
    .option('--require <parts>', 'let contrast, coverage or both decide the exit code too', parts)
    .option('--junit <file>', 'also write the result as JUnit XML')
    .action(async (input: string[], flags: CheckFlags) => {
      const { name, check, warnings } = await call('check', {
        input: inputOf(input, flags),
        ...overridesOf(flags),
      });
      warn(warnings);
      const required = flags.require ?? [];
      if (flags.junit !== undefined) await replaceFileWith(flags.junit, junitReport(name, check, required));
      print(flags, check, () => describe(check, flags.all ?? false));
      process.exitCode = VERDICT_EXIT[requiredVerdict(check, required)];
    });
}
