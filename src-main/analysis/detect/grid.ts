import { InputError } from '../../trace/errors.ts';
import { LIMITS } from '../../trace/limits.ts';
import { idealRms } from '../../panel/contrast.ts';
import type { Panel, Thresholds } from '../../panel/panel.ts';
import { DIFFERENCE_ROW } from '../drive/pins.ts';
import type { DetectedDrive, Detection } from './detection.ts';
import { NOMINAL_HIGH_V } from './candidates.ts';
import { CELL, gridLabels, MARGIN, PITCH } from './grid-labels.ts';

/** Real edges and bias resistors miss the ideal RMS a little, which is neither a ghost nor a faint segment. */
const THRESHOLD_MARGIN = 0.2;

const GRID_NAME = 'Detected grid';

/** Whether the panel's thresholds were derived from a capture, and so cannot judge its contrast. */
export const isDetectedGrid = ({ name, thresholds }: Panel): boolean =>
  name === GRID_NAME && thresholds.assumed === true;

const cellId = (com: string, seg: string): string => `${com}×${seg}`;

function thresholdsOf({
  duty,
  bias,
  swingV,
  rms,
}: Omit<DetectedDrive, 'type' | 'balancePeriod'>): Thresholds {
  const { onV, offV } = rms ?? idealRms(duty, bias, swingV);
  const marginV = (onV - offV) * THRESHOLD_MARGIN;
  const round = (volts: number): number => Math.round(volts * 1000) / 1000;
  return { clearV: round(offV + marginV), fullV: round(onV - marginV), assumed: true, derived: true };
}

type GridPins = Pick<Detection, 'commons' | 'segmentPins' | 'differences'> & {
  drive?: Parameters<typeof thresholdsOf>[0];
};

/** Glass with a square for each crossing: a row for each common, and a column for each segment pin. */
export function gridPanel({ differences, drive, ...pins }: GridPins): Panel | undefined {
  const { commons, segmentPins } = differences
    ? { commons: [DIFFERENCE_ROW], segmentPins: differences }
    : pins;
  if (commons.length === 0 || segmentPins.length === 0) return undefined;
  if (commons.length * segmentPins.length > LIMITS.panelSegments) {
    throw new InputError(`these channels have more than ${LIMITS.panelSegments} crossings; leave some out`);
  }
  const { left, top, print } = gridLabels(commons, segmentPins);
  return {
    version: 1,
    name: GRID_NAME,
    description:
      'A cell for each crossing of a common and a segment pin. Thresholds are derived from the capture.',
    technology: 'lcd',
    width: left + segmentPins.length * PITCH - (PITCH - CELL) + MARGIN,
    height: top + commons.length * PITCH - (PITCH - CELL) + MARGIN,
    print: print.slice(0, 1000),
    thresholds: thresholdsOf(drive ?? { duty: 1, bias: 1, swingV: NOMINAL_HIGH_V }),
    commons,
    segmentPins,
    digits: [],
    segments: commons.flatMap((com, row) =>
      segmentPins.map((seg, column) => ({
        id: cellId(com, seg),
        com,
        seg,
        shape: { x: left + column * PITCH, y: top + row * PITCH, width: CELL, height: CELL, radius: 3 },
      })),
    ),
  };
}
