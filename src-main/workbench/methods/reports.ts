import { extname } from 'node:path';
import { z } from 'zod';
import { replaceFileWith } from '../../formats/replace-file.ts';
import { FORMATS, type Format } from '../../reports/pure/choices.ts';
import { reportChoicesSchema, type DecodedStack, type Subject } from '../../reports/subject.ts';
import { InputError } from '../../trace/errors.ts';
import { stage, type Progress } from '../../trace/progress.ts';
import type { Trace } from '../../trace/trace.ts';
import { pictureAt, simulationOf } from '../analysis.ts';
import { inputSchema, openSession, overridesSchema } from '../input.ts';
import { job, type Context } from '../method.ts';
import { registerSpecsOf, registerValuesAt } from '../registers.ts';

const requestSchema = z.object({
  input: inputSchema,
  ...overridesSchema.shape,
  ...reportChoicesSchema.shape,
  /** Specs as for `decode`, in place of the session's own decoders. */
  decoders: z.array(z.string()).optional(),
  format: z.enum(FORMATS).optional(),
});

async function decodeAll(trace: Trace, specs: string[], progress: Progress): Promise<DecodedStack[]> {
  if (specs.length === 0) return [];
  const [{ decode }, { labelledRows }] = await Promise.all([
    import('../../decoders/stack.ts'),
    import('../../decoders/table.ts'),
  ]);
  return specs.map((spec, i) => {
    const layers = decode(trace, spec, stage(progress, 'Decoding', i / specs.length, (i + 1) / specs.length));
    return { spec, rows: labelledRows(layers), notes: layers.flatMap(({ notes }) => notes) };
  });
}

async function subjectOf(request: z.output<typeof requestSchema>, context: Context): Promise<Subject> {
  const part =
    (from: number, to: number): Progress =>
    (fraction, name) =>
      context.progress(from + (to - from) * fraction, name);
  const session = await openSession(request.input, request, context, part(0, 0.4));
  return {
    session,
    simulation: simulationOf(session),
    registersAt: (tick) => ({ specs: registerSpecsOf(session), values: registerValuesAt(session, tick) }),
    pictureAt: (tick) => pictureAt(session, tick),
    decoded: await decodeAll(session.trace, request.decoders ?? [], part(0.4, 0.5)),
    choices: request,
    progress: part(0.5, 1),
  };
}

function formatOf(path: string): Format {
  const extension = extname(path).slice(1).toLowerCase();
  const format = FORMATS.find((one) => one === extension || (one === 'html' && extension === 'htm'));
  if (!format) throw new InputError(`${path}: a report's name must end in .html, .pdf or .svg`);
  return format;
}

// The reports' code and fonts are loaded on first use, since every command pays for start-up.
export const reportMethods = {
  /** The format follows from the name of `output`, or else is `format`. */
  report: job(requestSchema.extend({ output: z.string().min(1) }), async (request, context) => {
    const { output } = request;
    const format = request.format ?? formatOf(output);
    const subject = await subjectOf(request, context);
    const { makeReport } = await import('../../reports/report.ts');
    const { content, pages, warnings } = await makeReport(subject, format);
    context.progress(1, 'Saving');
    await replaceFileWith(output, content);
    const { trace, measurement } = subject.session;
    return {
      path: output,
      format,
      pages,
      verdict: measurement.check.verdict,
      warnings,
      traceWarnings: trace.warnings,
    };
  }),

  reportPreview: job(requestSchema, async (request, context) => {
    const { previewReport } = await import('../../reports/report.ts');
    return previewReport(await subjectOf(request, context), request.format ?? 'pdf');
  }),
};
