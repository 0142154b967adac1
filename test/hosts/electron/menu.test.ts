import { expect, test } from 'vitest';
import { menuTemplate } from '../../../src-main/hosts/electron/menu.ts';

const item = (group, key, title = 'Do') => ({ id: 'id', title, group, key, enabled: true });
const menus = (platform, ...items) => menuTemplate(items, () => {}, platform);
const entry = (platform, one) => menus(platform, one).find(({ label }) => label === one.group).submenu[0];

test.each([
  ['linux', 'File editMenu View Run Tools Help'],
  ['darwin', 'appMenu File editMenu View Run Tools windowMenu Help'],
])('every group is a menu, beside the Edit roles, on %s', (platform, expected) => {
  const bar = menus(platform, item('Help'), item('Tools'), item('Run'), item('Tools'));
  expect(bar.map(({ label, role }) => label ?? role).join(' ')).toBe(expected);
});

test.each([
  ['Mod+O', 'CmdOrCtrl+O', 'CmdOrCtrl+O'],
  ['Mod++', 'CmdOrCtrl+Plus', 'CmdOrCtrl+Plus'],
  ['Mod+Shift+Z', 'CmdOrCtrl+Shift+Z', undefined],
  ['Mod+ArrowLeft', 'CmdOrCtrl+Left', undefined],
  ['Alt+ArrowDown', 'Alt+Down', undefined],
  ['F', 'F', undefined],
])('%s is shown but left to the window, and on macOS not taken from text fields', (key, elsewhere, mac) => {
  expect(entry('win32', item('Run', key))).toMatchObject({
    accelerator: elsewhere,
    registerAccelerator: false,
  });
  expect(entry('darwin', item('Run', key)).accelerator).toBe(mac);
});

test('a title shows as typed, and a disabled command is grey', () => {
  expect(entry('linux', { ...item('Run', undefined, 'R&D'), enabled: false })).toMatchObject({
    label: 'R&&D',
    enabled: false,
  });
});
