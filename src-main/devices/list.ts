import { InputError } from '../trace/errors.ts';
import { formatList } from '../trace/units.ts';
import { an563 } from './an563/index.ts';
import { avr } from './avr/device.ts';
import { CONTROLLER_DEVICES } from './controller/device.ts';
import type { Device } from './device.ts';
import { generic } from './generic/device.ts';
import { goodwatch } from './goodwatch/device.ts';
import { hd66727 } from './hd66727/device.ts';
import { scompHex } from './scomp-hex/device.ts';
import { xmega12 } from './xmega12/device.ts';
import { xmega12Firmware } from './xmega12/firmware.ts';

export const DEVICES: readonly Device[] = [
  an563,
  avr,
  hd66727,
  goodwatch,
  xmega12,
  xmega12Firmware,
  scompHex,
  generic,
  ...CONTROLLER_DEVICES,
];

/** Those that take a user's panel, for messages. */
export const panelDevices = (): string =>
  formatList(DEVICES.filter(({ takesPanel }) => takesPanel).map(({ id }) => id));

export function findDevice(id: string): Device {
  const device = DEVICES.find((candidate) => candidate.id === id.toLowerCase());
  if (device) return device;
  throw new InputError(
    `there is no device "${id}"; there are ${formatList(
      DEVICES.map((one) => one.id),
      Infinity,
    )}`,
  );
}
