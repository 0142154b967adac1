import type { Table } from '../../cpus/cpu.ts';
import { formatHex, formatList, formatQuantity } from '../../trace/units.ts';
import type { Group } from '../drive/pins.ts';
import type { CheckResult, Coverage } from '../result.ts';
import { entryName, isRead, readSpan, type Entry, type FirmwareRun } from './firmware.ts';
import { notJudged } from './parts.ts';
import { pictureTables } from './picture-tables.ts';

/**
 * An entry counts once this part of a window has followed its first read. One wrong bit gives an eighth of the supply on
 * four commons, which takes a sixth of a window to pass 60 mV at 3 V.
 */
export const MIN_SHOWN_WINDOWS = 0.25;
const MAX_LISTED_ENTRIES = 1000;
/** A table of this many entries that is read within one phase is being copied, not shown. */
const MIN_COPIED_ENTRIES = 10;

const labelOf = (symbol: string): string => symbol.replace(/\+\d+$/, '');

/** Neighbours are joined, as in `Font+9 to +15`. */
function nameEntries(table: Table, wanted: (entry: Entry) => boolean): string[] {
  const runs: Entry[][] = [];
  table.entries.forEach((entry, i) => {
    if (!wanted(entry)) return;
    if (i > 0 && wanted(table.entries[i - 1])) runs[runs.length - 1][1] = entry;
    else runs.push([entry]);
  });
  return runs.map((ends) => {
    const [first, last] = ends.map(entryName);
    if (last === undefined) return first;
    return `${first} to ${labelOf(first) === labelOf(last) ? last.slice(labelOf(last).length) : last}`;
  });
}

/** Tables that follow each other are one to the CPU, but each has its label. */
function tableNames(tables: readonly Table[]): string {
  const labelsOf = ({ name, entries }: Table): string[] =>
    name === undefined
      ? [`the table at ${formatHex(entries[0].address, 12)}`]
      : entries.map(({ symbol = name }) => labelOf(symbol));
  return formatList([...new Set(tables.flatMap(labelsOf))], 4);
}

/** Did the run try every table entry that feeds a segment pin? `group` is that of the check's main drive. */
export function tableCoverage(run: FirmwareRun, check: CheckResult, group: Group): Coverage {
  const { trace, tables } = run;
  const { drive, timeline } = check;
  if (drive.balancePeriod === null || timeline.length === 0)
    return notJudged('The commons do not repeat, so no table could be followed to the pins');
  const lastTick = trace.ticks(check.to - MIN_SHOWN_WINDOWS * drive.window);
  const untried = ({ firstRead = Infinity }: Entry): boolean => firstRead > lastTick;
  const feeding = (some: Table[]): Table[] =>
    pictureTables(run, some, group, drive, trace.ticks(timeline[0].from));
  const used = tables.filter(({ entries }) => entries.some(isRead));
  const {
    open = [],
    unfinished = [],
    done = [],
  } = Object.groupBy(used, (table) =>
    table.open ? 'open' : table.entries.some(untried) ? 'unfinished' : 'done',
  );

  const partial = feeding(unfinished);
  if (partial.length > 0) {
    const entries = partial.flatMap((table) => table.entries);
    const unread = entries.filter(untried);
    const how = unread.some(isRead) ? 'not read, or too late to be measured' : 'never read';
    const names = formatList(
      partial.flatMap((table) => nameEntries(table, untried)),
      6,
    );
    return {
      verdict: 'partial',
      summary: `${unread.length} of ${entries.length} table entries that feed the pins ${unread.length > 1 ? 'were' : 'was'} ${how}: ${names}`,
      unread: unread.slice(0, MAX_LISTED_ENTRIES).map(({ address, symbol }) => ({ address, symbol })),
    };
  }
  const finished = feeding(done);
  if (finished.length === 0) {
    const remedy =
      open.length > 0 && open.length === tables.length
        ? '. If this is a hex file, run the ELF file, which gives the length of each named array'
        : '';
    return notJudged(
      `No table of known length feeds the segment pins, so what else this firmware can show is not known${remedy}`,
    );
  }
  const unbounded = feeding(open);
  if (unbounded.length > 0)
    return notJudged(
      `All of ${tableNames(finished)} was read, but data of unknown length feeds the pins too: ${tableNames(unbounded)}`,
    );
  const phaseTicks = trace.ticks(drive.balancePeriod / (2 * group.commons.length));
  const copied = finished.filter((table) => {
    const { fromTick, toTick } = readSpan([table]);
    return table.entries.length >= MIN_COPIED_ENTRIES && toTick - fromTick < phaseTicks;
  });
  if (copied.length > 0)
    return notJudged(
      `The program reads all of ${tableNames(copied)} at once, as if to copy it, so which entries were shown is not known`,
    );
  const read = readSpan(finished);
  if (read.fromTick < trace.ticks(check.from - MIN_SHOWN_WINDOWS * drive.window))
    return notJudged(
      `Entries that were first read before ${formatQuantity(check.from, 's')} may not show in this range; check the whole run`,
    );
  const count = finished.reduce((sum, { entries }) => sum + entries.length, 0);
  const unused = tables.filter((table) => !used.includes(table));
  if (unused.length > 0)
    return notJudged(
      `All of ${tableNames(finished)} was read, but ${tableNames(unused)} never, so whether that feeds the pins too is not known. ` +
        'Run until covered (--until covered), hold the input that makes the firmware use it, or remove it',
    );
  return {
    verdict: 'whole',
    summary: `All ${count} table entries that feed the pins were read: ${tableNames(finished)}`,
    coveredAt: trace.seconds(read.toTick),
  };
}
