import type { Command } from 'commander';
import type { Corrections } from '../../analysis/detect/detection.ts';
import type { CheckOptions } from '../../analysis/result.ts';
import { endsInController } from '../../controllers/spec.ts';
import { InputError } from '../../trace/errors.ts';
import type { GlassRequest } from '../../workbench/glass-request.ts';
import type { Overrides } from '../../workbench/input.ts';
import { names, positive, quantity, repeated, thresholdPair } from '../../workbench/option-values.ts';

/** The flags that correct detection. */
export function addRoleFlags(to: Command): Command {
  return to
    .optionsGroup('The glass:')
    .option('--commons <names>', 'the channels that are commons, in scan order, separated by commas', names)
    .option('--segment-pins <names>', 'channels that are segment pins, whatever they look like', names)
    .option('--leave-out <names>', 'channels that drive no glass', names);
}

export function addGlassFlags(to: Command): Command {
  return addRoleFlags(to)
    .option(
      '-P, --decoder <spec>',
      'the controller on this bus and its channels, as for decode, or auto; its display is then the glass',
      repeated,
    )
    .option(
      '--panel <panel>',
      "a panel file or a device's name; --commons and --segment-pins go to its pins in order",
    )
    .option('--wire <pin=channel,...>', 'the channel on a pin of the panel, where their names differ', names);
}

export function correctionsOf(flags: object): Corrections {
  const { commons, segmentPins, leaveOut } = flags as Record<string, string[] | undefined>;
  return { commons, segmentPins, leftOut: leaveOut };
}

/** With `anyDecoders`, -P may also name plain buses and further chips, and the first controller has the glass. */
export function glassRequestOf(flags: object, anyDecoders = false): GlassRequest {
  const { panel, wire, decoder } = flags as { panel?: string; wire?: string[]; decoder?: string[] };
  if (!anyDecoders && decoder && decoder.length > 1)
    throw new InputError('-P: the glass has one controller; name it once');
  const controller = decoder?.find((spec) => !anyDecoders || spec === 'auto' || endsInController(spec));
  const wiring = new Map<string, string>();
  for (const pair of wire ?? []) {
    const [, pin, channel] = /^([^=]+?)\s*=\s*(.*)$/s.exec(pair) ?? [];
    if (pin === undefined) throw new InputError(`--wire: "${pair}" is not of the form PIN=CHANNEL`);
    if (wiring.has(pin)) throw new InputError(`--wire: the pin ${pin} is given twice`);
    wiring.set(pin, channel);
  }
  const pinsFirst = anyDecoders && controller !== undefined ? true : undefined;
  return {
    ...correctionsOf(flags),
    controller,
    pinsFirst,
    panel,
    wiring: wire && Object.fromEntries(wiring),
  };
}

interface CheckFlags {
  from?: number;
  to?: number;
  limit?: number;
  window?: number;
  probeOffset?: number;
  logicHigh?: number;
  matchRails?: boolean;
  thresholds?: CheckOptions['thresholds'];
}

/** The flags that say what glass there is and how to measure it. */
export function addCheckFlags(to: Command): Command {
  return addGlassFlags(to)
    .optionsGroup('Measuring:')
    .option('--from <time>', 'start of the range', quantity('--from', 's'))
    .option('--to <time>', 'end of the range', quantity('--to', 's'))
    .option('--limit <voltage>', 'the DC limit (default: 60mV)', positive('--limit', 'V'))
    .option('--window <time>', 'the time that DC is averaged over (default: 1s)', positive('--window', 's'))
    .option(
      '--probe-offset <voltage>',
      "how far the instrument's channels may disagree",
      quantity('--probe-offset', 'V'),
    )
    .option('--match-rails', "correct each channel's gain and offset by the rails")
    .option(
      '--thresholds <clear,dark>',
      "the glass's clear and full-contrast RMS voltages, such as 1.1V,1.7V",
      thresholdPair('--thresholds'),
    )
    .option('--logic-high <voltage>', 'the voltage of a 1 on logic channels', positive('--logic-high', 'V'))
    .optionsGroup('Options:');
}

export function overridesOf(flags: CheckFlags, anyDecoders = false): Overrides {
  const mv = (volts: number | undefined): number | undefined =>
    volts && Number((Math.abs(volts) * 1000).toPrecision(12));
  const { from, to, window: windowSeconds, logicHigh: logicHighV, matchRails, thresholds } = flags;
  const options: CheckOptions = {
    from,
    to,
    windowSeconds,
    logicHighV,
    matchRails,
    thresholds,
    limitMv: mv(flags.limit),
    probeOffsetMv: mv(flags.probeOffset),
  };
  return { options, glass: glassRequestOf(flags, anyDecoders) };
}
