import { createHash } from 'node:crypto';
import { pairsOf, readMarkers } from '../../plot/markers.ts';
import { formatMv, formatQuantity, plural } from '../../trace/units.ts';
import { aside, facts, paragraph, right, table, titled, type Block, type Cell } from '../document.ts';
import type { Subject } from '../subject.ts';
import { cutNote, utc } from './wording.ts';

// The sections that put on record what went in: settings, the user's notes, and hashes.

const MAX_LISTED = 60;

export function settingBlocks({ session, simulation }: Subject): Block[] {
  const { origin, options, glass, measurement } = session;
  const { check } = measurement;
  const deviceRows = simulation?.device.settings.map(({ key, label, assumed, default: usual }): Cell[] => {
    const value = simulation.run.settings.typed[key];
    const note: Cell =
      value !== usual
        ? { text: `changed from ${usual || 'none'}`, tone: 'accent' }
        : assumed
          ? { text: 'assumed', tone: 'warn' }
          : '';
    return [label, key, value || 'built in', note];
  });
  const read = Object.entries(origin.kind === 'capture' ? origin.options : {}).map(
    ([key, value]): [string, string | undefined] => [
      key,
      typeof value === 'string' ? value : JSON.stringify(value),
    ],
  );
  const wired = Object.entries(glass.wiring).filter(([pin, signal]) => pin !== signal);
  const source = {
    device: "the device's own",
    user: 'chosen by the user',
    detection: 'detected from the waveforms',
  }[glass.from];
  const measuring = facts([
    ['Glass', glass.panel ? `${glass.panel.name}, ${source}` : undefined],
    ['Wiring', wired.map(([pin, signal]) => `${pin} = ${signal || 'not probed'}`).join(', ')],
    ['DC limit', check.drives.length > 0 ? `±${formatMv(check.limitMv)}` : undefined],
    ['Window', check.drive.window > 0 ? formatQuantity(check.drive.window, 's') : undefined],
    ['Whole periods', check.drives.map(({ periods }) => periods).join(', ')],
    ['Probe offset', options.probeOffsetMv === undefined ? undefined : formatMv(options.probeOffsetMv)],
    [
      'Rails matched',
      check.railCorrections
        ?.map(({ pin, gain, offsetMv }) => `${pin} × ${gain.toFixed(4)}, offset ${formatMv(offsetMv)}`)
        .join('\n'),
    ],
    [
      'Thresholds',
      options.thresholds &&
        `clear up to ${formatQuantity(options.thresholds.clearV, 'V')}, dark from ${formatQuantity(options.thresholds.fullV, 'V')}`,
    ],
    ['Logic 1', options.logicHighV ? formatQuantity(options.logicHighV, 'V') : undefined],
  ]);
  return [
    ...titled(
      simulation?.device.title ?? '',
      table(['Setting', { title: 'Key', mono: true }, 'Value', 'Note'], deviceRows ?? []),
    ),
    ...titled('Reading the capture', facts(read)),
    ...titled('Measurement', measuring),
  ];
}

export function noteBlocks({ session, choices, measurements, progress }: Subject): Block[] {
  const { trace, notes } = session;
  const time = (tick: number): string => formatQuantity(trace.seconds(tick), 's', 9);
  const markers = readMarkers(session.documents.markers);
  const events = trace.notes.filter(({ kind }) => kind === 'event');
  const listed = events.slice(0, choices.all ? 20_000 : MAX_LISTED);
  return [
    ...titled('Notes', notes.trim() === '' ? [] : [paragraph(notes.trim())]),
    ...titled(
      'Measurements',
      table(
        ['Name', 'Row', right('From'), right('To'), 'Figures'],
        measurements(progress).map(({ name, row, fromTick, toTick, figures }) => [
          name,
          row,
          time(fromTick),
          time(toTick),
          figures?.join(', ') ?? 'The session no longer has that row or that range.',
        ]),
      ),
    ),
    ...titled(
      'Markers',
      table(
        [right('Time'), 'Marker', 'Note'],
        markers.map(({ tick, name, note }) => [time(tick), name, note]),
      ),
    ),
    ...titled(
      'Pairs of markers',
      table(
        ['From', 'To', right('Difference')],
        pairsOf(markers).map(([first, second]) => [first.name, second.name, time(second.tick - first.tick)]),
      ),
    ),
    ...titled(
      'Events',
      table(
        [right('Time'), 'Event'],
        listed.map(({ fromTick, message }) => [time(fromTick), message]),
      ),
    ),
    ...cutNote('the first', listed.length, events.length, 'events', choices.all),
  ];
}

export function inputBlocks({ session, simulation }: Subject): Block[] {
  const { origin, glass, createdAt } = session;
  const unhashed = 'not recorded';
  const rows =
    origin.kind === 'capture'
      ? [
          [
            'Capture',
            `${origin.name}${origin.bytes === undefined ? '' : `, ${plural(origin.bytes, 'byte')}`}`,
            origin.sha256 ?? unhashed,
          ],
        ]
      : [
          [
            simulation?.device.input === 'firmware' ? 'Firmware' : 'Script',
            origin.source.name,
            origin.sha256 ?? unhashed,
          ],
        ];
  if (glass.panel)
    rows.push([
      'Panel',
      glass.panel.name,
      createHash('sha256').update(JSON.stringify(glass.panel)).digest('hex'),
    ]);
  const panelNote = glass.panel
    ? " The panel's hash is of its JSON as the session holds it, not of a file."
    : '';
  return [
    ...table(['Input', 'Name', { title: 'SHA-256', mono: true }], rows),
    aside(`The session dates from ${utc(createdAt)}.${panelNote}`),
  ];
}
