import type { Crossing } from '../../glass/pins.ts';
import { voltsOf } from '../../glass/pins.ts';
import { SignalBuilder } from '../../trace/builder.ts';
import { SignalReader } from '../../trace/reader.ts';
import { viewSignal } from '../../trace/viewport.ts';
import { SERIES } from '../drawing.ts';
import { drawAnalog, type Lane } from './lanes.ts';

/** SEG minus COM of one segment, on a scale of ±`swingV` at least. */
export function segmentLane({ segment, seg, com }: Crossing, swingV: number, meanV?: number): Lane {
  return {
    name: segment.id,
    detail: `${seg.name} − ${com.name}`,
    height: 44,
    draw(frame) {
      const builder = new SignalBuilder({ name: segment.id, kind: 'analog' });
      const [a, b] = [seg, com].map((pin) => new SignalReader(pin.signal, frame.fromTick));
      for (let tick = frame.fromTick; tick <= frame.toTick; tick = Math.min(a.nextTick, b.nextTick))
        builder.set(tick, voltsOf(seg.highV, a.advanceTo(tick)) - voltsOf(com.highV, b.advanceTo(tick)));
      const signal = builder.finish();
      const style = { colour: SERIES[3], holds: [-swingV, swingV], mean: meanV };
      return drawAnalog((columns) => viewSignal(signal, frame.fromTick, frame.toTick, columns), frame, style);
    },
  };
}
