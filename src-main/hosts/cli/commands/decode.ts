import type { Command } from 'commander';
import { CONTROLLERS } from '../../../controllers/list.ts';
import type { ControllerState, Declaration } from '../../../decoders/decoder.ts';
import { listingBlocks, writeListingCsv, type LineFormat, type Listing } from '../../../decoders/listing.ts';
import { optionsOf } from '../../../decoders/declared.ts';
import {
  inspectorOf,
  labelledRows,
  searchFilter,
  type Filter,
  type LabelledRow,
} from '../../../decoders/table.ts';
import { InputError } from '../../../trace/errors.ts';
import { clamp } from '../../../trace/numbers.ts';
import { formatArgument, formatList, formatQuantity, hexDigits } from '../../../trace/units.ts';
import { quantity, repeated } from '../../../workbench/option-values.ts';
import { command, inputCommand, inputOf, type JsonFlag } from '../flags.ts';
import { call, print, table, warn } from '../terminal.ts';
import { addDetectCommand } from './detect.ts';

interface DecodeFlags extends JsonFlag {
  protocolDecoders?: string[];
  annotations?: string;
  search?: string;
  from?: number;
  to?: number;
  at?: number;
  output?: string;
}

/** Reads `i2c=data-read:data-write,uart`. As in sigrok-cli, a name is that of a kind, or else of a row. */
function kindFilter(rows: readonly LabelledRow[], text: string | undefined): Filter {
  if (text === undefined) return () => true;
  const wanted = new Map(rows.map((row) => [row, row.data.kinds.map(() => false)]));
  for (const part of text.split(',')) {
    const [id, names] = part.split('=');
    const own = rows.filter(({ decoder }) => decoder.id === id.trim());
    if (own.length === 0) throw new InputError(`-A: "${id}" is not among the decoders that run`);
    const kinds = own.flatMap(({ data }) => data.kinds);
    for (const name of names?.split(':') ?? kinds) {
      const found = kinds.includes(name) ? [name] : own.find(({ spec }) => spec.id === name)?.data.kinds;
      if (!found) throw new InputError(`-A: ${id} has no kind "${name}"; it has ${formatList(kinds, 40)}`);
      for (const row of own)
        wanted.get(row)?.forEach((_, code, list) => (list[code] ||= found.includes(row.data.kinds[code])));
    }
  }
  return (row, index) => wanted.get(row)?.[row.data.kind[index]] ?? false;
}

/** Resolves to false once the reader has left. */
const write = (text: string): Promise<boolean> =>
  new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));

async function printJson(listing: Listing, chips: ControllerState[]): Promise<void> {
  let separator = '';
  const format: LineFormat = (row, index, from, to) => {
    const value = row.data.value[index];
    const fields = `"kind":"${row.kind(index)}","value":${Number.isNaN(value) ? null : value},"text":${JSON.stringify(row.labels(index)[0])}`;
    const line = `${separator}\n{"from":${from},"to":${to},"decoder":"${row.decoder.id}",${fields}}`;
    separator = ',';
    return line;
  };
  await write('{"annotations":[');
  for (const block of listingBlocks(listing, format)) if (!(await write(block))) return;
  await write(`\n],"chips":${JSON.stringify(chips)}}\n`);
}

async function printLines(listing: Listing): Promise<void> {
  const decimals = clamp(Math.ceil(Math.log10(listing.ticksPerSecond)), 0, 15);
  const format: LineFormat = (row, index, from) =>
    `${from.toFixed(decimals).padStart(decimals + 4)}  ${row.decoder.id} ${row.kind(index).padEnd(13)}  ${row.labels(index)[0]}\n`;
  for (const block of listingBlocks(listing, format)) if (!(await write(block))) return;
}

function describeChip({ facts, screen, registers }: ControllerState): string[] {
  const nibbles = registers?.map(({ value, bits }) => (value === null ? '-' : hexDigits(value, bits)));
  return [
    facts.map(({ name, value }) => `${name}: ${value}`).join(', '),
    ...(screen?.text.split('\n').map((line) => `|${line}|`) ?? []),
    ...(nibbles ? [`Memory from address 0: ${nibbles.join(' ')}`] : []),
  ];
}

async function decode(input: string[], flags: DecodeFlags): Promise<void> {
  const specs = flags.protocolDecoders ?? [];
  const { stacks, ticksPerSecond, endTick, warnings } = await call('decode', {
    input: inputOf(input, flags),
    specs,
  });
  if (stacks.length === 0) {
    const [found] = await call('proposeControllers', { input: inputOf(input, flags) });
    const example = found
      ? `-P ${formatArgument(found.spec)} (${found.reason.replace('The', 'the')})`
      : '-P uart:rx=TX:baudrate=9600';
    throw new InputError(`name a decoder, like ${example}; "glassbench decoders" lists them`);
  }
  warn(warnings);
  for (const note of stacks.flat().flatMap(({ notes }) => notes)) warn([note]);
  const tickOf = (seconds: number | undefined): number | undefined =>
    seconds === undefined ? undefined : Math.round(seconds * ticksPerSecond);
  warn(
    stacks
      .flat()
      .flatMap(({ modelled }) => modelled?.findings ?? [])
      .map(({ fromTick, message }) => `At ${formatQuantity(fromTick / ticksPerSecond, 's', 7)}: ${message}`),
  );
  const rows = stacks.flatMap(labelledRows);
  if (rows.every(({ count }) => count === 0)) warn(['nothing was decoded; check the channels and options']);
  const [wanted, fits] = [kindFilter(rows, flags.annotations), searchFilter(flags.search ?? '')];
  const filter: Filter = (row, index) => wanted(row, index) && fits(row, index);
  const listing = { rows, filter, ticksPerSecond, fromTick: tickOf(flags.from), toTick: tickOf(flags.to) };
  const chips = stacks.flatMap(
    (layers) => inspectorOf(layers)?.(tickOf(flags.at ?? flags.to) ?? endTick) ?? [],
  );
  if (flags.at !== undefined && chips.length === 0)
    throw new InputError(
      `--at needs a decoder of a display: ${formatList(
        CONTROLLERS.map(({ id }) => id),
        20,
      )}`,
    );

  if (flags.output !== undefined) await writeListingCsv(listing, flags.output);
  if (flags.output !== undefined || flags.at !== undefined)
    return print(flags, { chips }, () => chips.flatMap(describeChip));
  if (flags.json) return printJson(listing, chips);
  await printLines(listing);
  print(flags, null, () => chips.flatMap((chip) => ['', ...describeChip(chip)]));
}

function describeDecoder(decoder: Declaration): string[] {
  const { id, summary, channels, rows, stacksOn, stackOptions = [], assumptions = [] } = decoder;
  return [
    `${id}: ${summary}${stacksOn ? `; stacks on ${formatList(stacksOn)}` : ''}`,
    ...table([
      ...channels.map((channel) => [
        '',
        channel.id,
        channel.required ? 'channel' : 'optional channel',
        channel.help,
      ]),
      ...[...optionsOf(decoder, false), ...stackOptions].map((option) => [
        '',
        option.key,
        option.type === 'choice' ? option.choices.join('|') : option.default,
        option.help,
      ]),
    ]),
    `  Kinds: ${rows.flatMap(({ kinds }) => Object.keys(kinds)).join(', ')}`,
    ...assumptions.map((assumption) => `  Assumed: ${assumption}`),
    '',
  ];
}

export function addDecodeCommands(program: Command): void {
  inputCommand(program, 'decode <input...>', 'decode a bus')
    .optionsGroup('Options:')
    .option(
      '-P, --protocol-decoders <spec>',
      "like i2c:scl=SCL:sda=SDA, with a comma to stack; may be repeated (default: the session's)",
      repeated,
    )
    .option('-A, --annotations <kinds>', 'list only these, like i2c=data-read:data-write')
    .option('--search <text>', 'list only annotations with this text, or with a value like 0x41')
    .option('--from <time>', 'start of the listing', quantity('--from', 's'))
    .option('--to <time>', 'end of the listing', quantity('--to', 's'))
    .option('--at <time>', "show only a display's screen or memory, at this moment", quantity('--at', 's'))
    .option('-o, --output <file>', 'write the listing as CSV')
    .action(decode);

  command(program, 'decoders', 'list the decoders with their channels and options').action(
    async (flags: JsonFlag) => {
      const decoders = await call('decoders', {});
      print(flags, decoders, () => decoders.flatMap(describeDecoder).slice(0, -1));
    },
  );

  addDetectCommand(program);
}
