import type { MenuItemConstructorOptions } from 'electron';
import type { MenuItem } from '../../workbench/bridge.ts';

type Entry = MenuItemConstructorOptions;

const SEPARATOR: Entry = { type: 'separator' };
const KEY_NAMES: Record<string, string> = {
  ArrowLeft: 'Left',
  ArrowRight: 'Right',
  ArrowUp: 'Up',
  ArrowDown: 'Down',
  '+': 'Plus',
};

/** Keys that a text field has a use for, which macOS leaves to the Edit menu. */
const EDITING_KEY = /^(Shift\+)?([ACVXYZ]$|Arrow|Home|End|Back|Del)/;

/**
 * The window handles its own keys, so a menu only shows them. macOS cannot show a key without binding it, but gives
 * the menu only the presses that the page left alone; so there, none is shown that could be meant for a text field.
 */
function acceleratorOf(key: string | undefined, mac: boolean): string | undefined {
  if (!key || (mac && (!key.startsWith('Mod+') || EDITING_KEY.test(key.slice('Mod+'.length)))))
    return undefined;
  return key.replace(/^Mod/, 'CmdOrCtrl').replace(/Arrow\w+$|\+$/, (name) => KEY_NAMES[name]);
}

/** The menu bar: the window's commands by group, among the items that the system provides. */
export function menuTemplate(
  items: MenuItem[],
  run: (id: string) => void,
  platform: NodeJS.Platform,
): Entry[] {
  const mac = platform === 'darwin';
  const native: Record<string, Entry[]> = {
    File: [{ role: mac ? 'close' : 'quit' }],
    View: [{ role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'resetZoom' }, { role: 'togglefullscreen' }],
    Help: mac ? [] : [{ role: 'about' }],
  };
  const menuOf = (group: string): Entry[] => {
    const commands = items
      .filter((item) => item.group === group)
      .map(({ id, title, key, enabled }): Entry => ({
        id,
        // A single & would mark the next letter as the item's key.
        label: title.replaceAll('&', '&&'),
        enabled,
        accelerator: acceleratorOf(key, mac),
        registerAccelerator: false,
        click: () => run(id),
      }));
    const system = Object.hasOwn(native, group) ? native[group] : [];
    const submenu = [
      ...commands,
      ...(commands.length > 0 && system.length > 0 ? [SEPARATOR] : []),
      ...system,
    ];
    return submenu.length > 0 ? [{ label: group, role: group === 'Help' ? 'help' : undefined, submenu }] : [];
  };
  const others = new Set(items.map(({ group }) => group).filter((group) => !Object.hasOwn(native, group)));
  const onMac = (entry: Entry): Entry[] => (mac ? [entry] : []);
  return [
    ...onMac({ role: 'appMenu' }),
    ...menuOf('File'),
    { role: 'editMenu' },
    ...menuOf('View'),
    ...[...others].sort().flatMap(menuOf),
    ...onMac({ role: 'windowMenu' }),
    ...menuOf('Help'),
  ];
}

/** Electron has no menu for a right click on text, unless it is given one. */
export function textMenuTemplate(editable: boolean): Entry[] {
  return editable
    ? [{ role: 'cut' }, { role: 'copy' }, { role: 'paste' }, { role: 'selectAll' }]
    : [{ role: 'copy' }];
}
