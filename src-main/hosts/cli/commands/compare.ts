import { Option, type Command } from 'commander';
import {
  byDifference,
  describeAlignment,
  formatMoment,
  OUTCOME_WORDS,
  quoted,
  remarksOn,
  withSign,
} from '../../../analysis/compare/wording.ts';
import type { Comparison, FirstDifference, RowDifference } from '../../../analysis/compare/result.ts';
import { VERDICT_WORDS } from '../../../analysis/colours.ts';
import { headlineOf } from '../../../analysis/verdict/parts.ts';
import { describeOrigin } from '../../../analysis/describe.ts';
import { formatVolts } from '../../../reports/scale.ts';
import { formatMv, formatQuantity, plural } from '../../../trace/units.ts';
import { names, nonNegative, pairsOf, quantity } from '../../../workbench/option-values.ts';
import { inputCommand, inputOf, type JsonFlag } from '../flags.ts';
import { addCheckFlags, overridesOf } from '../glass-flags.ts';
import { call, print, table, warn } from '../terminal.ts';

interface CompareFlags extends JsonFlag {
  by?: 'segment' | 'signal';
  offset?: number;
  pair?: string[];
  jitter?: number;
  noise?: number;
  from?: number;
  to?: number;
  all?: boolean;
}

const SHOWN_ROWS = 12;

function describeFirstDifference(parting: FirstDifference): string[] {
  return (['a', 'b'] as const).flatMap((key) => {
    const { at, value, text, origins } = parting[key];
    const shows = text?.trim() ? `, and the glass shows ${quoted(text)}` : '';
    return [
      '',
      `In ${key.toUpperCase()} from ${formatMoment(at)}: ${parting.rows[0]} is ${value}${shows}`,
      ...table(origins.map((origin) => ['', origin.signal, ...describeOrigin(origin)])),
    ];
  });
}

function describeRows({ by, segments, signals }: Comparison, all: boolean): string[] {
  const shown = <Row extends RowDifference>(rows: Row[], order: (a: Row, b: Row) => number): Row[] =>
    all
      ? rows
      : rows
          .filter(({ differs }) => differs)
          .sort(order)
          .slice(0, SHOWN_ROWS);
  const name = ({ a, b }: RowDifference): string => (a === b ? a : `${a} = ${b}`);
  const timing = ({ partsAt, differingTime }: RowDifference): string[] =>
    partsAt === null ? ['', ''] : [formatMoment(partsAt), formatQuantity(differingTime, 's', 3)];
  const rows = [
    ...shown(segments, byDifference).map((row) => [
      name(row),
      ...[row.dcMv.a, row.dcMv.b].map(formatMv),
      withSign(formatMv(row.dcMv.difference)),
      ...[row.rmsV.a, row.rmsV.b].map(formatVolts),
      withSign(formatVolts(row.rmsV.difference)),
      ...timing(row),
    ]),
    ...shown(signals, (a, b) => (a.partsAt ?? 0) - (b.partsAt ?? 0)).map((row) => [
      name(row),
      ...timing(row),
    ]),
  ];
  if (rows.length === 0) return [];
  const figures = by === 'segment' ? ['DC in A', 'DC in B', 'B − A', 'RMS in A', 'RMS in B', 'B − A'] : [];
  const every = [...segments, ...signals];
  const differing = every.filter(({ differs }) => differs).length;
  const more = rows.length < every.length ? '; --all lists every one' : '';
  return [
    '',
    ...table([[by, ...figures, 'differs from', 'differs for'], ...rows], [1, 2, 3, 4, 5, 6, 7, 8]),
    `${differing} of ${plural(every.length, by)} ${differing === 1 ? 'differs' : 'differ'}${more}.`,
  ];
}

function describe(comparison: Comparison, all: boolean): string[] {
  const { outcome, summary, inputs, parting } = comparison;
  const input = (key: 'a' | 'b'): string => {
    const { name, drive } = inputs[key];
    const { verdict, summary: grounds } = headlineOf(inputs[key]);
    return `${key.toUpperCase()}: ${name}${drive ? ` (${VERDICT_WORDS[verdict]}: ${grounds})` : ''}`;
  };
  return [
    `${OUTCOME_WORDS[outcome]}  ${summary}`,
    input('a'),
    input('b'),
    ...(outcome === 'unrelated' ? [] : [describeAlignment(comparison)]),
    ...remarksOn(comparison),
    ...(parting ? describeFirstDifference(parting) : []),
    ...describeRows(comparison, all),
  ];
}

export function addCompareCommands(program: Command): void {
  addCheckFlags(
    inputCommand(
      program,
      'compare <a> <b>',
      'find the first difference between two inputs, and compare their DC and RMS',
    ),
  )
    .optionsGroup('Comparing:')
    .addOption(
      new Option('--by <what>', 'what to compare (default: segments, where they match)').choices([
        'segment',
        'signal',
      ]),
    )
    .option(
      '--offset <time>',
      'what happens at t in A happens this much later in B (default: found)',
      quantity('--offset', 's'),
    )
    .option('--pair <a=b,...>', 'a signal or pin of A, and the one of B that belongs with it', names)
    .option('--jitter <time>', 'the longest difference that does not count', nonNegative('--jitter', 's'))
    .option('--noise <voltage>', 'the largest difference that does not count', nonNegative('--noise', 'V'))
    .option('--all', 'list every segment or signal')
    .action(async (a: string, b: string, flags: CompareFlags) => {
      const { by, offset, jitter, noise: noiseV, from, to } = flags;
      // The range is on A's clock, so it cannot go to the two measurements as it stands.
      const overrides = overridesOf({ ...flags, from: undefined, to: undefined });
      const choices = { by, offset, jitter, noiseV, from, to, pairs: pairsOf('--pair', flags.pair) };
      const { comparison, warnings } = await call('compare', {
        a: inputOf(a, flags),
        b: inputOf(b, flags),
        ...overrides,
        ...choices,
      });
      warn(warnings);
      print(flags, comparison, () => describe(comparison, flags.all ?? false));
    });
}
