import { Option, type Command } from 'commander';
import { VERDICT_WORDS } from '../../../analysis/colours.ts';
import { overallVerdict } from '../../../analysis/verdict/parts.ts';
import { PAPERS, SECTION_IDS, type Paper, type SectionId } from '../../../reports/choices.ts';
import { InputError } from '../../../trace/errors.ts';
import { formatList, plural } from '../../../trace/units.ts';
import { names, quantity } from '../../../workbench/option-values.ts';
import { inputCommand, inputOf, type JsonFlag } from '../flags.ts';
import { addCheckFlags, overridesOf } from '../glass-flags.ts';
import { call, print, warn } from '../terminal.ts';

interface ReportFlags extends JsonFlag {
  output: string;
  viewFrom?: number;
  viewTo?: number;
  at?: number;
  rows?: string[];
  sections?: SectionId[];
  decoder?: string[];
  all?: boolean;
  paper: Paper;
  limit?: number;
}

/** A dot's id, like M:12,3, keeps its comma. */
function rowNames(text: string, earlier: string[] = []): string[] {
  const rows = [...earlier];
  for (const name of names(text))
    rows.push(
      /^\d+$/.test(name) && /^(segment:)?[^:]+:\d+$/.test(rows.at(-1) ?? '') ? `${rows.pop()},${name}` : name,
    );
  return rows;
}

function sections(text: string, earlier: SectionId[] = []): SectionId[] {
  const chosen = names(text.toLowerCase()).filter((name) => name !== 'summary');
  const unknown = chosen.find((name) => !SECTION_IDS.includes(name as SectionId));
  if (unknown !== undefined)
    throw new InputError(
      `--sections: there is no section "${unknown}"; there are summary, ${formatList(SECTION_IDS, 20)}`,
    );
  return [...earlier, ...(chosen as SectionId[])];
}

export function addReportCommands(program: Command): void {
  addCheckFlags(inputCommand(program, 'report <input...>', 'write a report as HTML, PDF or SVG'))
    .optionsGroup('The report:')
    .requiredOption('-o, --output <file>', 'a name that ends in .html, .pdf or .svg')
    .option('--view-from <time>', 'start of the waveforms and decoded traffic', quantity('--view-from', 's'))
    .option(
      '--view-to <time>',
      'their end; unlike --from and --to, these leave the verdict alone',
      quantity('--view-to', 's'),
    )
    .option(
      '--at <time>',
      'when to show the glass and registers (default: at the worst fault)',
      quantity('--at', 's'),
    )
    .option('--rows <names>', 'the signals and segments to draw, separated by commas', rowNames)
    .option('--sections <names>', `what follows page one (default: all): ${SECTION_IDS.join(', ')}`, sections)
    .option('--all', 'give long tables whole, and draw every signal and finding')
    .addOption(new Option('--paper <size>', 'the size of a page').choices(Object.keys(PAPERS)).default('a4'))
    .action(async (input: string[], flags: ReportFlags) => {
      const { output, viewFrom, viewTo, at, rows, sections, decoder, all, paper } = flags;
      const decoders = decoder?.includes('auto') ? undefined : decoder;
      const choices = { output, viewFrom, viewTo, at, rows, sections, decoders, all, paper };
      const { traceWarnings, ...result } = await call('report', {
        input: inputOf(input, flags),
        ...overridesOf(flags, true),
        ...choices,
      });
      const warnings = [...traceWarnings, ...result.warnings];
      warn(warnings);
      const pages = result.pages === null ? '' : `, ${plural(result.pages, 'page')}`;
      print(flags, { ...result, warnings }, () => [
        `Wrote ${result.path}${pages}. The verdict is ${VERDICT_WORDS[overallVerdict(result.verdict, result.contrast.verdict)]}.`,
      ]);
    });
}
