import { features, isEnabled } from './features.ts';

const MAC = /Mac/.test(navigator.userAgent);

/** A key press as `Command.keys` spells it. Shift is not named where it only picks the character, as for `?`. */
export function chordOf(event: KeyboardEvent): string {
  const key = event.key === ' ' ? 'Space' : event.key.length === 1 ? event.key.toUpperCase() : event.key;
  const shift = event.shiftKey && /^\p{L}/u.test(key);
  return [(event.ctrlKey || event.metaKey) && 'Mod', event.altKey && 'Alt', shift && 'Shift', key]
    .filter(Boolean)
    .join('+');
}

/** The step that each arrow key stands for. */
export const ARROWS: Record<string, { right: number; down: number } | undefined> = {
  ArrowLeft: { right: -1, down: 0 },
  ArrowRight: { right: 1, down: 0 },
  ArrowUp: { right: 0, down: -1 },
  ArrowDown: { right: 0, down: 1 },
};

const NAMES: Record<string, string> = {
  Mod: MAC ? '⌘' : 'Ctrl',
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  Escape: 'Esc',
};

export function keyLabel(chord: string): string {
  return chord.replace(/\w+/g, (name) => NAMES[name] ?? name);
}

function belongsToControl(target: EventTarget | null, chord: string): boolean {
  if (!(target instanceof Element)) return false;
  if (target.matches('input:not([type=checkbox]), textarea, select')) {
    return !/^(Mod\+(?!(Shift\+)?([ACVXYZ]$|Arrow|Home|End|Back|Del))|F\d)/.test(chord);
  }
  return ['Space', 'Enter'].includes(chord) && target.matches('button, input, summary, a');
}

/** Runs the command for a key, unless a dialog or the focused control has a use for it. */
export function handleKey(event: KeyboardEvent): void {
  const chord = chordOf(event);
  if (
    event.defaultPrevented ||
    document.querySelector('dialog[open]') ||
    belongsToControl(event.target, chord)
  )
    return;
  const command = features.commands.find(
    (candidate) => candidate.keys?.includes(chord) && isEnabled(candidate),
  );
  if (!command) return;
  event.preventDefault();
  void command.run();
}
