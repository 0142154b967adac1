import { annotationAt } from '../../decoders/annotations.ts';
import { lastAtOrBelow } from '../../trace/chunk.ts';
import { aside, heading, paragraph, right, table, type Block } from '../document.ts';
import { firstEndingFrom } from '../figures/lanes.ts';
import { describeSpan, rangeOf } from '../moments.ts';
import { formatTime } from '../pure/scale.ts';
import type { DecodedStack, Subject } from '../subject.ts';
import { cutNote } from './wording.ts';

const [MOST_LISTED, MOST_WHEN_WHOLE] = [150, 20_000];

function stackBlocks(subject: Subject, { spec, rows, notes }: DecodedStack): Block[] {
  const { trace } = subject.session;
  const { all } = subject.choices;
  const span = rangeOf(subject);
  const most = all ? MOST_WHEN_WHOLE : MOST_LISTED;
  const parts = rows.map((labelled) => {
    const first = firstEndingFrom(labelled, span.fromTick);
    return {
      labelled,
      first,
      length: Math.max(0, lastAtOrBelow(labelled.row.fromTick, span.toTick) + 1 - first),
    };
  });
  const items = parts
    .flatMap(({ labelled, first, length }) =>
      Array.from({ length: Math.min(most, length) }, (_, i) => ({
        labelled,
        annotation: annotationAt(labelled.row, first + i),
      })),
    )
    .sort((a, b) => a.annotation.fromTick - b.annotation.fromTick)
    .slice(0, most);
  const gaps = items
    .slice(1)
    .map((item, i) => item.annotation.fromTick - items[i].annotation.fromTick)
    .filter((gap) => gap > 0);
  const step = trace.seconds(Math.min(span.toTick - span.fromTick, ...gaps)) / 10;
  const listed = items.map(({ labelled, annotation }) => {
    const [text = ''] = labelled.labels(annotation);
    return [
      formatTime(trace.seconds(annotation.fromTick), step),
      `${labelled.decoder}: ${labelled.label}`,
      annotation.kind,
      labelled.id === 'warnings' ? ({ text, tone: 'fail' } as const) : text,
    ];
  });
  const total = parts.reduce((sum, { length }) => sum + length, 0);
  return [
    heading(spec),
    ...notes.map(aside),
    ...(rows.length > 0 && total === 0
      ? [paragraph(`Nothing was decoded ${describeSpan(trace, span)}.`)]
      : []),
    ...table([right('Time'), 'Row', 'Kind', { title: 'Content', mono: true }], listed),
    ...cutNote('the first', listed.length, total, `items ${describeSpan(trace, span)}`, all),
  ];
}

export function decodedBlocks(subject: Subject): Block[] {
  return subject.decoded.flatMap((stack) => stackBlocks(subject, stack));
}
