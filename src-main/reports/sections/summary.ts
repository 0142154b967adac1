import { quoted } from '../../analysis/compare/wording.ts';
import { describeDrive, pinsOf } from '../../analysis/describe.ts';
import type { CheckResult, Verdict } from '../../analysis/result.ts';
import { headlineOf, partsOf, shownSeverity } from '../../analysis/verdict/parts.ts';
import { formatCount, formatList, formatMv, formatQuantity, plural } from '../../trace/units.ts';
import { aside, facts, heading, table, type Block, type Tile } from '../document.ts';
import { glassFigure } from '../figures/glass.ts';
import { describeSpan, momentOf, within } from '../moments.ts';
import { dcResults, rankSegments } from '../../analysis/ranking.ts';
import type { Subject } from '../subject.ts';
import { badgeOf, hasDcFigures, verdictCell } from './wording.ts';

const [MAX_FINDINGS, MAX_PICTURES] = [5, 10];

function dcTiles(check: CheckResult): Tile[] {
  const { limitMv, verdict } = check;
  const segments = dcResults(check);
  const [worst] = rankSegments(segments);
  const marginMv = limitMv - Math.abs(worst.dcMv);
  const having = (wanted: Verdict): number => segments.filter((one) => one.verdict === wanted).length;
  const { tone } = badgeOf(verdict);
  const margin = marginMv < 0 ? 'over the limit of' : 'inside the limit of';
  return [
    { label: 'Worst segment', value: worst.id, detail: pinsOf(worst) },
    {
      label: 'Its DC offset',
      value: formatMv(worst.dcMv),
      detail:
        worst.uncertaintyMv >= 0.05
          ? `uncertain by ±${formatMv(worst.uncertaintyMv)}`
          : 'in its worst window',
    },
    verdict === 'inconclusive'
      ? {
          label: 'Margin to the limit',
          value: 'Not known',
          detail: `the limit is ±${formatMv(limitMv)}`,
          tone,
        }
      : {
          label: 'Margin to the limit',
          value: formatMv(marginMv),
          detail: `${margin} ±${formatMv(limitMv)}`,
          tone,
        },
    {
      label: 'Segments that fail',
      value: `${formatCount(having('fail'))} of ${formatCount(segments.length)}`,
      detail:
        having('inconclusive') > 0
          ? `${formatCount(having('inconclusive'))} inconclusive`
          : `${formatCount(having('pass'))} pass`,
    },
  ];
}

/** Each part of the verdict, with what it rests on. */
function partBlocks(check: CheckResult): Block[] {
  return table(
    ['', '', ''],
    partsOf(check).map(({ title, word, tone, summary }) => [
      title,
      { text: word.toUpperCase(), tone },
      summary,
    ]),
  );
}

function traceTiles({ session: { trace }, decoded }: Subject): Tile[] {
  const kinds = Map.groupBy(trace.signals, ({ info }) => info.kind);
  const changes = trace.signals.reduce((sum, signal) => sum + Math.max(0, signal.count - 1), 0);
  const annotations = decoded.flatMap(({ rows }) => rows).reduce((sum, row) => sum + row.count, 0);
  return [
    {
      label: 'Length',
      value: formatQuantity(trace.duration, 's'),
      detail: `in steps of ${formatQuantity(trace.seconds(1), 's')}`,
    },
    {
      label: 'Signals',
      value: formatCount(trace.signals.length),
      detail: [...kinds].map(([kind, { length }]) => `${formatCount(length)} ${kind}`).join(', '),
    },
    { label: 'Changes and samples', value: formatCount(changes), detail: 'over all signals' },
    ...(decoded.length > 0
      ? [
          {
            label: 'Decoded items',
            value: formatCount(annotations),
            detail: `by ${plural(decoded.length, 'decoder')}`,
          },
        ]
      : []),
  ];
}

function glassBlocks(subject: Subject): Block[] {
  const { trace, glass, measurement } = subject.session;
  const tick = momentOf(subject);
  const picture = subject.pictureAt(tick);
  if (!glass.panel || !picture || measurement.check.segments.length === 0) return [];
  const title = `The glass at ${formatQuantity(trace.seconds(tick), 's')}`;
  const reading = picture.text.trim() && `, reading ${quoted(picture.text)}`;
  const caption = `${glass.panel.name}, with ${plural(picture.lit.length, 'segment')} lit${reading}.`;
  return [{ type: 'figure', drawing: glassFigure(glass.panel, picture, title, measurement.check), caption }];
}

/** What the glass reads in turn, where it has characters and they change. */
function picturesOf({ timeline, timelineCut }: CheckResult): string | undefined {
  const changes = timeline.filter(({ text }, i) => text.trim() !== '' && text !== timeline[i - 1]?.text);
  if (changes.length < 2 || changes[0].text.includes('\n')) return undefined;
  const shown = changes
    .slice(0, MAX_PICTURES)
    .map(({ from, text }) => `${quoted(text)} from ${formatQuantity(from, 's', 3)}`);
  return `${shown.join(', ')}${timelineCut || shown.length < changes.length ? ', …' : ''}`;
}

function findingsInBrief(check: CheckResult): Block[] {
  const { findings } = check;
  const shown = check.drives.length > 0 ? partsOf(check) : [check];
  if (findings.every(({ message }) => shown.some(({ summary }) => message.startsWith(summary)))) return [];
  const rows = findings
    .slice(0, MAX_FINDINGS)
    .map((one, i) => [`${i + 1}`, verdictCell(shownSeverity(one, check)), one.code, one.message]);
  const more = findings.length - rows.length;
  return [
    heading('Findings in brief'),
    ...table(['', '', '', ''], rows),
    ...(more > 0 ? [aside(`And ${formatCount(more)} more.`)] : []),
  ];
}

/** Page one: the verdict, the worst segment, its margin and the glass. */
export function summaryBlocks(subject: Subject): Block[] {
  const { trace, measurement, glass, tags } = subject.session;
  const { check } = measurement;
  const measured = check.drives.length > 0;
  const headline = headlineOf(check);
  const { cause, fix } = check.findings.find(({ message }) => message === check.summary) ?? {};
  const tables = [
    ...new Set(cause?.origins.flatMap(({ role, symbol }) => (role === 'data' && symbol ? [symbol] : []))),
  ];
  const window = check.drive.window > 0 ? `, in windows of ${formatQuantity(check.drive.window, 's')}` : '';
  const assumed = measured && glass.panel?.thresholds.assumed && !subject.session.options.thresholds;
  return [
    { type: 'banner', ...badgeOf(headline.verdict), text: headline.summary },
    ...(measured ? partBlocks(check) : []),
    { type: 'tiles', tiles: hasDcFigures(check) ? dcTiles(check) : traceTiles(subject) },
    ...glassBlocks(subject),
    ...facts([
      ['Cause', cause && `In the period at ${formatQuantity(cause.from, 's')}: ${cause.message}`],
      fix ? ['Fix', `${fix.summary}.`] : ['Table entries', formatList(tables, 12)],
      ['Patch', check.findings.find(({ code }) => code === 'patched')?.message],
      ['Shows', picturesOf(check)],
      ['Drive', check.drives.map(describeDrive).join('\n')],
      [
        measured ? 'Measured' : 'Recorded',
        `${describeSpan(trace, within(trace, check.from, check.to))}${window}`,
      ],
      ['Picture', assumed ? 'drawn from assumed thresholds of the glass' : undefined],
      ['Decoders', subject.decoded.map(({ spec }) => spec).join('\n')],
      [
        'Warnings',
        trace.warnings.length > 2
          ? `${trace.warnings[0]} (and ${trace.warnings.length - 1} more)`
          : trace.warnings.join('\n'),
      ],
      ['Tags', tags.join(', ')],
    ]),
    ...findingsInBrief(check),
  ];
}
