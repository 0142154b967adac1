/** What may follow page one, in the order of the report. */
export const SECTIONS = {
  findings: 'Findings',
  charts: 'DC and RMS charts',
  waveforms: 'Waveforms',
  settings: 'Settings',
  segments: 'Segments',
  registers: 'Register map',
  decoded: 'Decoded traffic',
  notes: 'Notes and measurements',
  method: 'Method and assumptions',
  inputs: 'Inputs',
} as const;

export type SectionId = keyof typeof SECTIONS;
export const SECTION_IDS = Object.keys(SECTIONS) as SectionId[];

export const FORMATS = ['html', 'pdf', 'svg'] as const;
export type Format = (typeof FORMATS)[number];

/** In points. */
export const PAPERS = {
  a4: { title: 'A4', width: 595.28, height: 841.89 },
  letter: { title: 'Letter', width: 612, height: 792 },
} as const;

export type Paper = keyof typeof PAPERS;
