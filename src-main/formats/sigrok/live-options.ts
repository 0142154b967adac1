import { z } from 'zod';

/** USB by bus and address or by vendor and product, USBTMC, HID, or a serial port. */
const LOCAL_CONNECTION =
  /^(\d{1,3}\.\d{1,3}|[\da-f]{4}\.[\da-f]{4}|(usbtmc|hid)\/[\w./=-]+|\/dev\/[\w./+-]+|COM\d+)$/i;

/** A sigrok driver with its scan options: `fx2lafw`, `ols:conn=/dev/ttyACM0`. */
export const driverSchema = z
  .string()
  .trim()
  .regex(/^[a-z\d][\w-]*(:\w+=[^:\s]+)*$/i, 'write a driver like fx2lafw or ols:conn=/dev/ttyACM0')
  .refine(
    (driver) =>
      driver
        .split(':')
        .every((part) => !/^conn=/i.test(part) || LOCAL_CONNECTION.test(part.slice('conn='.length))),
    'conn must be a USB address or a serial port; for an instrument on the network, record with sigrok-cli and open its .sr file',
  );

/** sigrok-cli separates names with commas, and renames with `=`. */
const channelSchema = z.string().regex(/^[^,=\p{Cc}]+$/u, 'a channel name has no comma or equals sign');

/** Low, high, rising, falling, either edge, over and under. */
export const TRIGGER_MATCHES = ['0', '1', 'r', 'f', 'e', 'o', 'u'] as const;

export const recordingSchema = z.object({
  driver: driverSchema,
  /** All by default. */
  channels: z.array(channelSchema).min(1).optional(),
  /** In hertz; the device's own by default. */
  sampleRate: z.int().positive().optional(),
  /** The length, as one of these two. */
  seconds: z.number().positive().max(1e6).optional(),
  samples: z.int().positive().optional(),
  /** Conditions that must hold together. */
  trigger: z.array(z.object({ channel: channelSchema, match: z.enum(TRIGGER_MATCHES) })).default([]),
  /** Further settings of the driver, such as `voltage_threshold`. */
  config: z.record(z.string().regex(/^\w+$/), z.string().regex(/^[^:\p{Cc}]+$/u)).default({}),
});

export type Recording = z.output<typeof recordingSchema>;
export type TriggerMatch = (typeof TRIGGER_MATCHES)[number];
