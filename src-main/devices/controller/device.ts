import { numbered } from '../../controllers/bits.ts';
import type { Controller } from '../../controllers/controller.ts';
import { controllerRegisters, currentLinks, glassOn, lastWriteBehind } from '../../controllers/inspect.ts';
import { CONTROLLERS } from '../../controllers/list.ts';
import { settingsOf } from '../../controllers/sniff.ts';
import { formatSpec } from '../../decoders/spec.ts';
import { formatBias } from '../../panel/best-drive.ts';
import { templatePanel } from '../../panel/editing/templates.ts';
import { builtInPanel } from '../../panel/panel-file.ts';
import type { Panel } from '../../panel/panel.ts';
import { STROKES } from '../../panel/shapes.ts';
import type { Device } from '../device.ts';
import { lineBehind, scriptedDevice } from '../script/device.ts';
import { choice, quantity, text } from '../setting-specs.ts';
import type { Settings, SettingSpec } from '../settings.ts';
import { ControllerHost } from './target.ts';

/** Options that say what a capture does not show. A script runs from power-on. */
const FOR_CAPTURES = ['commons', 'decode', 'start', 'vlcd'];
const LED_STROKES = [...STROKES.seven, 'DP'];

/** Digits as they are usually wired to this controller. */
function usualPanel(controller: Controller, settings?: Settings): Panel {
  const model = controller.model(settingsOf(controller, settings?.typed ?? {}));
  const [{ commons, segmentPins }] = model.groups;
  if (model.glass) return model.glass();
  if (controller.technology === 'lcd' && commons.length === 4) return builtInPanel('generic');
  const row = { digits: commons.length, type: 'seven', points: true, colons: false } as const;
  if (controller.technology === 'lcd') return templatePanel({ ...row, commons: commons.length });
  const panel = templatePanel({ ...row, commons: 0 });
  const segments = panel.segments.map((segment) => ({
    ...segment,
    com: commons[panel.digits.findIndex(({ id }) => id === segment.digit)],
    seg: segmentPins[LED_STROKES.indexOf(segment.stroke ?? '')],
  }));
  return {
    ...panel,
    technology: 'led',
    commons: [...commons],
    segmentPins: segmentPins.slice(0, LED_STROKES.length),
    segments,
  };
}

function driveSettings(controller: Controller): SettingSpec[] {
  const [{ commons, biases = [] }] = controller.model(settingsOf(controller, {})).groups;
  const voltage = text(
    'voltage',
    'LCD voltage',
    "The swing of COM and SEG, such as 3.3V, or auto for the best for the glass's thresholds.",
    'auto',
  );
  if (biases.length < 2) return controller.technology === 'lcd' ? [voltage] : [];
  return [
    voltage,
    choice('bias', 'Bias', 'auto is the best that the chip has for the duty.', [
      'auto',
      ...biases.map(formatBias),
    ]),
    choice('duty', 'Commons scanned', 'auto is as many as the panel needs.', [
      'auto',
      ...numbered('', commons.length, 1),
    ]),
  ];
}

/** Each controller that a host can write to is a device, which runs scripts. */
function controllerDevice(controller: Controller): Device {
  const { id, title, summary, channels, assumptions = [] } = controller;
  const options = controller.options.filter(({ key }) => !FOR_CAPTURES.includes(key));
  const characters = controller.model(settingsOf(controller, {})).characters !== undefined;
  const specOf = ({ typed }: Settings): string => {
    const pins = channels.filter(({ required }) => required).map((channel) => [channel.id, channel.label]);
    return formatSpec([
      {
        id,
        values: Object.fromEntries([...pins, ...options.map(({ key }) => [key, typed[key]])]) as Record<
          string,
          string
        >,
      },
    ]);
  };
  return scriptedDevice({
    id,
    title,
    summary: `${summary}.`,
    takesPanel: !characters,
    settings: [
      quantity('clock', 'Bus clock', "The host's bit rate.", 'Hz', [1e3, '100kHz', 25e6]),
      choice(
        'setup',
        'Set-up',
        'Whether the host sets the chip up, switches it on and clears it before the script starts.',
        ['yes', 'no'],
      ),
      ...driveSettings(controller),
      ...options,
    ],
    examples: [
      characters
        ? {
            name: 'hello',
            title: `Two lines of text on the ${title}`,
            description: 'Two lines and a glyph, over the 4-bit bus.',
            file: '../controllers/hello.txt',
          }
        : {
            name: 'scale',
            title: `A weight settles on the ${title}`,
            description: 'A weight settles. Each reading is real traffic on the bus.',
            file: '../controllers/scale.txt',
          },
    ],
    assumptions: [...assumptions, 'The drive is ideal, and takes up a new picture as a frame starts.'],
    panel: () => usualPanel(controller),
    panelFor: (settings, own) =>
      own ? glassOn(specOf(settings), own).panel : usualPanel(controller, settings),
    registers: ({ settings, panel }) => controllerRegisters(specOf(settings), panel),
    links: ({ settings, panel }, values) => currentLinks(glassOn(specOf(settings), panel), values),
    explain: (run, signal, tick) =>
      lastWriteBehind(glassOn(specOf(run.settings), run.panel), run.trace.writes, signal, tick).map((write) =>
        lineBehind(run, write),
      ),
    target: (setup, cutTick) => new ControllerHost(specOf(setup.settings), setup, cutTick),
  });
}

export const CONTROLLER_DEVICES = CONTROLLERS.filter(({ scripted = true }) => scripted).map(controllerDevice);
