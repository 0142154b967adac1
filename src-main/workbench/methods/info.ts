import { z } from 'zod';
import type { Signal } from '../../trace/signal.ts';
import { inputSchema, openTrace } from '../input.ts';
import { job } from '../method.ts';

function describeSignal(signal: Signal): {
  name: string;
  kind: string;
  changes: number;
  min: number | null;
  max: number | null;
  unit?: string;
  width?: number;
  acquisition?: Signal['info']['acquisition'];
} {
  const { name, kind, width, sampling } = signal.info;
  const range = signal.range();
  // Samples are single precision, whose noise digits would otherwise print.
  const tidy = (value: number | undefined): number | null =>
    value === undefined ? null : sampling ? Number(value.toPrecision(7)) : value;
  const unit = kind === 'analog' ? (signal.info.unit ?? 'V') : undefined;
  return {
    name,
    kind,
    changes: Math.max(0, signal.count - 1),
    min: tidy(range?.min),
    max: tidy(range?.max),
    unit,
    width,
    acquisition: signal.info.acquisition,
  };
}

export const infoMethods = {
  info: job(z.object({ input: inputSchema }), async ({ input }, context) => {
    const { name, origin, trace } = await openTrace(input, context);
    return {
      name,
      device: origin.kind === 'simulation' ? origin.device : null,
      settings: origin.kind === 'simulation' ? origin.settings : null,
      start: trace.seconds(trace.startTick),
      duration: trace.duration,
      resolution: trace.seconds(1),
      signals: trace.signals.map(describeSignal),
      warnings: trace.warnings,
    };
  }),
};
