import { InputError } from '../trace/errors.ts';
import { formatList } from '../trace/units.ts';
import { an563 } from './an563/index.ts';
import type { Device } from './device.ts';

export const DEVICES: readonly Device[] = [an563];

export function findDevice(id: string): Device {
  const device = DEVICES.find((candidate) => candidate.id === id.toLowerCase());
  if (device) return device;
  throw new InputError(`there is no device "${id}"; there are ${formatList(DEVICES.map((one) => one.id))}`);
}
