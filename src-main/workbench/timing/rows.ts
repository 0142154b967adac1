import type { Session } from '../../sessions/session.ts';
import { differenceBoundV, differenceSignal } from '../../trace/difference.ts';
import type { Stretch } from '../../trace/edges.ts';
import { envelopePixels, groupValue, levelPixels, rowValue, spanPixels } from '../../trace/pixels.ts';
import type { RowPixels, RowValue } from '../../trace/pure/pixels.ts';
import type { Signal } from '../../trace/signal.ts';
import type { Budget } from '../../trace/sketch.ts';
import { trackValueAt, type Track } from '../../trace/track.ts';
import { viewColumns, type ColumnsView } from '../../trace/viewport.ts';
import type { TrackSource } from '../pure/timing-view.ts';
import { crossingOf, findTrack } from './tracks.ts';

/** `rough` where the budget ran out; asking again gets further. */
export type RowPicture = RowPixels & { rough: boolean };

export function pictureRow(
  session: Session,
  source: TrackSource,
  range: Stretch,
  width: number,
  budget: Budget,
): RowPicture | null {
  let rough = false;
  const view = (signal: Signal): ColumnsView => {
    const columns = viewColumns(signal, range.fromTick, range.toTick, width, budget);
    rough ||= columns.rough;
    return columns;
  };

  function pixels(): RowPixels | undefined {
    if ('segment' in source) {
      const crossing = crossingOf(session, source.segment);
      if (!crossing) return undefined;
      const difference = differenceSignal(crossing.seg, crossing.com, range.fromTick, range.toTick, budget);
      const max = differenceBoundV(crossing.seg, crossing.com);
      rough = difference.rough;
      return envelopePixels(difference.signal, view(difference.signal), range, { min: -max, max });
    }
    const inputs = findTrack(session, source)?.inputs;
    if (!inputs) return undefined;
    if ('bits' in source) return spanPixels(inputs.map(view), groupValue);
    const [signal] = inputs;
    if (signal.info.kind === 'logic') return levelPixels(view(signal));
    if (signal.info.kind !== 'analog')
      return spanPixels([view(signal)], ([value]) => rowValue(signal, value));
    return envelopePixels(signal, view(signal), range, signal.range() ?? { min: 0, max: 0 });
  }

  const drawn = pixels();
  return drawn ? { ...drawn, rough } : null;
}

export function valueOfRow(source: TrackSource, track: Track, tick: number): RowValue {
  if ('bits' in source) return groupValue(track.inputs.map((bit) => bit.valueAt(tick)));
  const value = trackValueAt(track, tick);
  return 'signal' in source ? rowValue(track.inputs[0], value) : value;
}
