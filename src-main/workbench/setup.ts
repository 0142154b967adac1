import { createHash } from 'node:crypto';
import { basename, resolve } from 'node:path';
import { z } from 'zod';
import { CPU_FAMILIES } from '../cpus/list.ts';
import { fileOf } from '../devices/board/board.ts';
import type { Device, Example, Setup, Source } from '../devices/device.ts';
import { findDevice, panelDevices } from '../devices/list.ts';
import { Settings } from '../devices/settings.ts';
import { isFirmware } from '../formats/firmware/list.ts';
import { readFirmwareFile } from '../formats/firmware/read.ts';
import { readSources } from '../formats/firmware/sources.ts';
import { decodeDocument, readDocument, readDocumentBytes } from '../formats/text/document.ts';
import { emptyPanel } from '../panel/editing/templates.ts';
import { resourcePath } from '../resources.ts';
import { sourceTextSchema, type SimulationOrigin } from '../sessions/session.ts';
import { InputError } from '../trace/errors.ts';
import { LIMITS } from '../trace/limits.ts';
import { formatExactTime, formatList } from '../trace/units.ts';
import { panelChoiceSchema } from './glass-request.ts';
import { resolvePanel } from './panel-choice.ts';

/** What to simulate. Firmware or a script is `source` if given, else the file at `path`, else an example. */
export const recipeSchema = z.object({
  device: z.string(),
  settings: z.record(z.string(), z.string()).default({}),
  seconds: z.number().optional(),
  source: sourceTextSchema.optional(),
  path: z.string().min(1).optional(),
  example: z.string().optional(),
  panel: panelChoiceSchema.optional(),
});

export type Recipe = z.output<typeof recipeSchema>;

function findExample(device: Device, name: string | undefined): Example {
  const example = device.examples.find(
    (candidate) => name === undefined || candidate.name === name.toLowerCase(),
  );
  if (example) return example;
  throw new InputError(
    `${device.id} has no example "${name}"; it has ${formatList(device.examples.map((one) => one.name))}`,
  );
}

const sha256 = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

function loadSource(device: Device, path: string, chosen: Record<string, string>): Source {
  // Read first, so that a wrong setting is refused before an assembler is run with it.
  const settings = new Settings(device.settings, chosen);
  if (device.input === 'script') return { name: basename(path), text: readDocument(path) };
  const isChosen = Object.keys(chosen).some((key) => key.trim().toLowerCase() === 'chip');
  const source = readFirmwareFile(path, isChosen ? settings.text('chip') : undefined);
  const named = source.encoding
    ? CPU_FAMILIES.flatMap((family) => family.sourcePaths?.(fileOf(source)) ?? [])
    : [];
  return named.length > 0 ? { ...source, sources: readSources(path, named) } : source;
}

/** A device that runs scripts hands firmware on to its twin. */
function deviceFor({ device: id, source, path }: Recipe): Device {
  const device = findDevice(id);
  if (!device.withFirmware) return device;
  const name = source?.name ?? path;
  const head = source?.text ?? (path === undefined ? '' : decodeDocument(readDocumentBytes(path)));
  return name !== undefined && isFirmware(name, head) ? findDevice(device.withFirmware) : device;
}

/** Checks a recipe and reads its files. With no source at all, it runs the device's first example. */
export function prepareRun(recipe: Recipe): {
  device: Device;
  setup: Setup;
  origin: SimulationOrigin;
  title: string;
} {
  const device = deviceFor(recipe);
  const example =
    (recipe.source ?? recipe.path) === undefined ? findExample(device, recipe.example) : undefined;
  const seconds = recipe.seconds ?? example?.seconds;
  if (seconds !== undefined && !(seconds > 0 && seconds <= LIMITS.simulatedSeconds)) {
    throw new InputError(
      `the duration must be above 0 and at most ${LIMITS.simulatedSeconds / 3600} h, not ${formatExactTime(seconds)}`,
    );
  }
  if (recipe.panel !== undefined && !device.takesPanel) {
    throw new InputError(
      `${device.id} has its own glass; the ${panelDevices()} devices take a panel of yours`,
    );
  }
  const ownPanel = recipe.panel ?? (example?.panel && resourcePath('examples', device.id, example.panel));
  const own = ownPanel === undefined ? undefined : resolvePanel(ownPanel);
  const path = recipe.source ? undefined : recipe.path;
  const file = example ? resourcePath('examples', device.id, example.file) : path;
  const chosen = { ...example?.settings, ...recipe.settings };
  const source = recipe.source ?? loadSource(device, file ?? '', chosen);
  const settings = new Settings(device.settings, { ...device.identify?.(source)?.stated, ...chosen });
  const panel = device.panelFor?.(settings, own) ?? own ?? device.panel?.() ?? emptyPanel('No glass');
  const origin: SimulationOrigin = {
    kind: 'simulation',
    device: device.id,
    settings: settings.typed,
    seconds,
    example: example?.name,
    source,
    panel,
    ownPanel: ownPanel !== undefined,
    path: path === undefined ? undefined : resolve(path),
    sha256: sha256(file === undefined ? source.text : readDocumentBytes(file)),
  };
  return {
    device,
    setup: { settings, panel, source },
    origin,
    title: example?.title ?? basename(path ?? source.name),
  };
}
