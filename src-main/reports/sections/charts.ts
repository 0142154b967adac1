import { withThresholds } from '../../analysis/verdict/contrast.ts';
import { contrastPlots, dcBars } from '../../plot/charts.ts';
import { formatList, formatQuantity } from '../../trace/units.ts';
import type { Block } from '../document.ts';
import { contrastChart, dcBySegmentChart, dcOverTimeChart } from '../figures/charts.ts';
import { momentOf } from '../moments.ts';
import type { Subject } from '../subject.ts';
import { hasDcFigures } from './wording.ts';

/** One for each zone of the glass that has thresholds of its own. */
function contrastFigures(subject: Subject): Block[] {
  const { glass, trace, options } = subject.session;
  const { panel } = glass;
  const tick = momentOf(subject);
  const picture = subject.pictureAt(tick);
  if (!panel || !picture) return [];
  return contrastPlots(withThresholds(panel, options), picture.rmsV).map((plot, _, { length }) => {
    const where = length > 1 ? ` on ${formatList(plot.commons, 4)}` : '';
    const curve = `${plot.thresholds.assumed ? 'assumed ' : ''}contrast curve`;
    return {
      type: 'figure',
      drawing: contrastChart(plot),
      caption: `RMS voltage of the segments${where} at ${formatQuantity(trace.seconds(tick), 's')}, on the glass's ${curve}.`,
    };
  });
}

export function chartBlocks(subject: Subject): Block[] {
  const { check, history } = subject.session.measurement;
  if (check.drives.length === 0) return [];
  if (!hasDcFigures(check)) return contrastFigures(subject);
  const bars = dcBars(check);
  const caption = [
    `DC offset of each segment in its worst window.`,
    bars.length < check.segments.length
      ? `These are the worst ${bars.length} of ${check.segments.length}.`
      : '',
    check.segments.some(({ uncertaintyMv }) => uncertaintyMv > 0) ? 'Black lines give the uncertainty.' : '',
  ];
  const blocks: Block[] = [
    {
      type: 'figure',
      drawing: dcBySegmentChart(bars, check.limitMv),
      caption: caption.filter(Boolean).join(' '),
    },
  ];
  if (history.length > 0) {
    blocks.push({
      type: 'figure',
      drawing: dcOverTimeChart(check, history),
      caption: `DC over time for the worst segments. A point is the mean of the ${formatQuantity(check.drive.window, 's')} before it.`,
    });
  }
  return [...blocks, ...contrastFigures(subject)];
}
