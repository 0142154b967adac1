// The editor's and the solver's code is loaded on first use, since it brings parsers that no other command needs.
import { basename } from 'node:path';
import { z } from 'zod';
import { DIALECTS } from '../../devices/dialects.ts';
import { readDocument } from '../../formats/text/document.ts';
import { panelSchemaText } from '../../panel/export/schema.ts';
import { checkPanel } from '../../panel/panel-file.ts';
import { labelSchema, MAX_READINGS } from '../../analysis/solver/problem.ts';
import { memoryProblem } from '../../analysis/solver/memory.ts';
import { portableReading } from '../../analysis/solver/portable.ts';
import { InputError } from '../../trace/errors.ts';
import { LIMITS } from '../../trace/limits.ts';
import { demoScript } from '../demo-script.ts';
import { labelledProblem, labelledSchema } from '../labelled.ts';
import { job, query } from '../method.ts';
import { panelChoiceSchema } from '../glass-request.ts';
import { resolvePanel } from '../panel-choice.ts';
import { codeRequestSchema, panelCode } from '../panel-code.ts';

const onePanel = z.object({ panel: panelChoiceSchema });
/** The glass whose map is sought. By default, as many 7-segment digits as the readings need. */
const shapeOfGlass = { panel: panelChoiceSchema.optional() };
const draftKey = z.object({ key: z.enum(['editor', 'solver']) });

export const panelMethods = {
  panelSchema: query(z.object({}), panelSchemaText),

  demoScript: job(onePanel, ({ panel }) => demoScript(resolvePanel(panel))),

  dialects: query(z.object({}), () => DIALECTS.map((dialect) => ({ ...dialect, write: undefined }))),

  exportPanel: job(onePanel.extend(codeRequestSchema.shape), ({ panel, ...request }) =>
    panelCode(resolvePanel(panel), request),
  ),

  /** The panel with the wiring of a datasheet's table. `name` is for messages. */
  importPinTable: job(
    onePanel.extend({
      text: z.string().max(LIMITS.documentBytes),
      name: z.string(),
      firstDigit: z.enum(['left', 'right']).default('left'),
    }),
    async ({ panel, text, name, firstDigit }) => {
      const { readPinTable } = await import('../../panel/editing/pin-table.ts');
      const { applyPinTable } = await import('../../panel/editing/apply-pin-table.ts');
      const imported = applyPinTable(resolvePanel(panel), readPinTable(text, name), name, firstDigit);
      return { ...imported, panel: checkPanel(imported.panel, name) };
    },
  ),

  /** The panel with the shapes of an SVG drawing. */
  importDrawing: job(onePanel.extend({ path: z.string().min(1) }), async ({ panel, path }, context) => {
    const { applySvg } = await import('../../panel/editing/apply-svg.ts');
    const imported = applySvg(resolvePanel(panel), readDocument(path), basename(path), context.progress);
    return { ...imported, panel: checkPanel(imported.panel, path) };
  }),

  readObservations: job(
    z.object({ path: z.string().min(1), key: z.enum(['memory', 'time']) }),
    async ({ path, key }) => {
      const { readObservations } = await import('../../analysis/solver/observations.ts');
      return readObservations(readDocument(path), path, key);
    },
  ),

  solveMemory: job(
    z.object({
      ...shapeOfGlass,
      observations: z.array(labelSchema.extend({ memory: z.string() })).max(MAX_READINGS),
      bits: z.int().min(1).max(24).default(8),
    }),
    async ({ panel, observations, bits }, context) => {
      const { solveMap } = await import('../../analysis/solver/solve.ts');
      return solveMap(
        memoryProblem(observations, bits),
        panel === undefined ? undefined : resolvePanel(panel),
        context.progress,
      );
    },
  ),

  solveCapture: job(labelledSchema.extend(shapeOfGlass), async ({ panel, ...labelled }, context) => {
    const { solveMap } = await import('../../analysis/solver/solve.ts');
    const given = panel === undefined ? undefined : resolvePanel(panel);
    const { thresholds, technology = 'lcd', ...problem } = await labelledProblem(labelled, context);
    const solution = solveMap(problem, given, context.progress);
    return {
      ...solution,
      panel: given ? solution.panel : { ...solution.panel, technology, ...(thresholds && { thresholds }) },
      /** To be given as `earlier` with the next capture. */
      readings: problem.readings.map((reading) => portableReading(reading, problem.places)),
    };
  }),

  /** Work that is in no file yet, kept in the library so that it outlives the window. */
  keptWork: query(draftKey, async ({ key }, context) => (await context.library()).preference(`work:${key}`)),

  keepWork: query(draftKey.extend({ value: z.unknown() }), async ({ key, value = null }, context) => {
    if (JSON.stringify(value).length > LIMITS.documentBytes)
      throw new InputError('this work is too large to keep; save it to a file');
    (await context.library()).setPreference(`work:${key}`, value);
  }),
};
