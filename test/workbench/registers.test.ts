import { expect, test } from 'vitest';
import { fileWith } from '../support/captures.ts';
import { scratchWorkbench } from '../support/workbench.ts';

const { call } = scratchWorkbench();

test("a segment's steps take a logic 1 at the voltage that the check was given", async () => {
  const edges = Array.from({ length: 40 }, (_, i) => `#${10 * i} ${i & 1}c ${1 - (i & 1)}s`).join('\n');
  const vcd = `$timescale 1ms $end $var wire 1 c COM $end $var wire 1 s SEG $end $enddefinitions $end\n${edges}\n`;
  const { id } = await call('saveInput', { input: { path: fileWith(vcd) }, options: { logicHighV: 3.3 } });
  const steps = await call('segmentSteps', { session: id, signals: ['SEG', 'COM'], fromTick: 0, toTick: 20 });
  expect(steps.map(({ volts }) => volts)).toEqual([3.3, -3.3]);
});
