/** A row of decoded results, as the timing diagram and reports show it. */
export interface AnnotationRow {
  /** Stays the same while its decoder is in the session. */
  id: string;
  /** Such as "I2C: address and data". */
  label: string;
  /** The signals that it was decoded from. */
  signals: string[];
}

export interface AnnotationBox {
  fromTick: number;
  toTick: number;
  /** Longest first. Empty where the box stands for several annotations too narrow to tell apart. */
  labels: string[];
  tone: 'data' | 'control' | 'warning';
}
