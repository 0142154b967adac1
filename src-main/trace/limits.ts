/** Past these, input is refused at once. docs/limits.md explains each. */
export const LIMITS = {
  captureBytes: 4 * 2 ** 30,
  unpackedBytes: 16 * 2 ** 30,
  /** Firmware, scripts, panels, drawings and tables, which are read whole. */
  documentBytes: 16 * 2 ** 20,
  signals: 200_000,
  lineBytes: 4 * 2 ** 20,
  nesting: 256,
  /** Changes and samples in one trace. */
  changes: 1_000_000_000,
  simulatedSeconds: 4 * 3600,
  panelSegments: 20_000,
} as const;
