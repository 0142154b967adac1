import type { Panel } from '../../panel/panel.ts';
import { allSegments } from '../../panel/shapes.ts';
import { formatList, plural } from '../../trace/units.ts';
import type { Group } from '../drive/pins.ts';
import type { Coverage } from '../result.ts';
import { notJudged } from './parts.ts';

const countPins = ({ commons, segmentPins }: Panel): string =>
  `${plural(commons.length, 'common')} and ${plural(segmentPins.length, 'segment pin')}`;

export const wholePanel = (panel: Panel): Coverage => ({
  verdict: 'whole',
  summary: `Every pin of the glass was recorded: ${countPins(panel)}`,
});

/** Says which pins of the panel have no signal; undefined where all have one. */
export function missingPins(panel: Panel, groups: Group[]): Coverage | undefined {
  const measured = new Set(
    groups.flatMap(({ crossings }) => crossings.flatMap(({ com, seg }) => [com.name, seg.name])),
  );
  const used = new Set(allSegments(panel).flatMap(({ com, seg }) => [com, seg]));
  const lacking = (pins: string[], noun: string): string[] => {
    const names = pins.filter((pin) => used.has(pin) && !measured.has(pin));
    return names.length > 0 ? [`${plural(names.length, noun)} (${formatList(names, 12)})`] : [];
  };
  const lists = [...lacking(panel.commons, 'common'), ...lacking(panel.segmentPins, 'segment pin')];
  if (lists.length === 0) return undefined;
  return {
    verdict: 'partial',
    summary: `Not recorded: ${formatList(lists)}. Their segments were not checked`,
  };
}

/** Without a panel, only the duty says how large the glass is. */
export function gridCoverage(panel: Panel, duty = 0): Coverage {
  const { commons, segmentPins } = panel;
  if (duty <= commons.length)
    return notJudged(
      `${countPins(panel)} were recorded; give the panel file to tell whether the glass has more`,
    );
  const summary = `Not recorded: ${duty - commons.length} of ${duty} commons, and any segment pins other than ${formatList(segmentPins)}. Probe the commons other than ${formatList(commons)} too`;
  return { verdict: 'partial', summary };
}
