import { VERDICT_TONES, VERDICT_WORDS } from '../../analysis/colours.ts';
import type { CheckResult, Finding, Verdict } from '../../analysis/result.ts';
import { formatCount } from '../../trace/units.ts';
import { aside, type Block } from '../document.ts';
import type { Tone } from '../drawing.ts';

export function badgeOf(verdict: Verdict | Finding['severity']): { word: string; tone: Tone } {
  return verdict === 'warning'
    ? { word: 'NOTE', tone: 'plain' }
    : { word: VERDICT_WORDS[verdict], tone: VERDICT_TONES[verdict] };
}

export function verdictCell(verdict: Verdict | Finding['severity']): { text: string; tone: Tone } {
  const { word, tone } = badgeOf(verdict);
  return { text: word, tone };
}

/** Says so where a list was cut short. `which` is like "the first" or "the worst". */
export function cutNote(which: string, shown: number, total: number, noun: string, all: boolean): Block[] {
  if (shown >= total) return [];
  const remedy = all ? '' : ' A report with whole tables (--all) has more.';
  return [aside(`These are ${which} ${formatCount(shown)} of ${formatCount(total)} ${noun}.${remedy}`)];
}

export const utc = (date: string | Date): string => {
  const time = new Date(date);
  return Number.isNaN(time.getTime())
    ? String(date)
    : `${time.toISOString().slice(0, 16).replace('T', ' ')} UTC`;
};

/** Drive that is rebuilt from a bus is ideal, so its DC figures say nothing about the real glass. */
export const hasDcFigures = ({ drives, findings }: CheckResult): boolean =>
  drives.length > 0 && !findings.some(({ code }) => code === 'modelled-drive');
