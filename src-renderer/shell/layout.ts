import { innerWidth } from 'svelte/reactivity/window';
import { savedStacks } from '../decoders/stacks.ts';
import { help } from '../help/help.svelte.ts';
import { bench } from './bench.svelte.ts';
import { features, type Pane } from './features.ts';
import type { SessionView } from './host.ts';
import { preferences } from './preferences.svelte.ts';

/** In a narrower window, the waveforms and the inspector need the sidebar's room. */
const MIN_WIDTH_FOR_SIDEBAR = 1400;

export const showsSidebar = (): boolean =>
  !help.isOpen &&
  (preferences.sidebar ?? (!bench.session || (innerWidth.current ?? 0) >= MIN_WIDTH_FOR_SIDEBAR));

/** The manual stands in the sidebar's place. */
export function toggleSidebar(): void {
  preferences.sidebar = !showsSidebar();
  help.close();
}

/**
 * A capture in which no glass was found, and which carries logic or has a decoder. For other analog captures, the user
 * most likely expected glass, and must be told why there is none.
 */
export function isBusCapture(session: SessionView): boolean {
  const { origin, glass, check, isBus } = session;
  if (origin.kind !== 'capture' || glass.panel) return false;
  return savedStacks(session).length > 0 || (isBus && check.findings[0]?.code === 'no-glass');
}

/** The panes that each kind of session needs first. The others follow in their own order. */
const LEADING_PANES = {
  firmware: ['findings', 'offsets', 'program', 'registers'],
  script: ['registers', 'findings', 'drive', 'script', 'offsets'],
  capture: ['findings', 'offsets', 'wiring', 'measurements'],
  sniffedBus: ['controller', 'decoders', 'readings', 'registers', 'findings'],
  bus: ['decoders', 'controller', 'measurements', 'channels'],
};
const GLASS_PANES = ['findings', 'wiring'];

function kindOf(session: SessionView): keyof typeof LEADING_PANES {
  if (session.origin.kind === 'simulation') return bench.device?.input === 'script' ? 'script' : 'firmware';
  if (isBusCapture(session)) return 'bus';
  return savedStacks(session).length > 0 ? 'sniffedBus' : 'capture';
}

/** A bus capture shows a pane about glass only when it is asked for, or for warnings about the file. */
export function panesOf(session: SessionView | undefined): Pane[] {
  if (!session) return [];
  const kind = kindOf(session);
  const hidden = ({ id }: Pane): boolean =>
    kind === 'bus' &&
    GLASS_PANES.includes(id) &&
    id !== bench.pane &&
    !(id === 'findings' && session.warnings.length > 0);
  const rank = ({ id }: Pane): number => LEADING_PANES[kind].indexOf(id) + 1 || Infinity;
  return features.panes
    .filter((pane) => (pane.when?.(session) ?? true) && !hidden(pane))
    .sort((a, b) => rank(a) - rank(b) || a.order - b.order);
}
