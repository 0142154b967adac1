import { messageOf } from '../../src-main/trace/errors.ts';
import { parseQuantity } from '../../src-main/trace/units.ts';

/** A sample rate as far as it has been typed. An empty field gives neither a rate nor an error. */
export function readRate(text: string, label: string): { hertz?: number; error?: string } {
  if (text.trim() === '') return {};
  try {
    const hertz = parseQuantity(text.replace(/Sa?\/s\s*$/, 'Hz'), 'Hz', label, true);
    return hertz >= 1e-6 && hertz <= 1e15 ? { hertz } : { error: `${label}: ${text} is not a possible rate` };
  } catch (error) {
    return { error: messageOf(error) };
  }
}
