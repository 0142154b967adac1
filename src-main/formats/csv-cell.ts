/** A CSV cell that a spreadsheet takes as text: never as a formula, and on one line. */
export function textCell(text: string): string {
  const safe = text.replace(/\p{Cc}/gu, ' ').replace(/^(?=\s*[-+=@'])/, "'");
  return /[",;]|^ | $/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
