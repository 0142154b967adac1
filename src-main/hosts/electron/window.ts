import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { app, BrowserWindow, dialog, Menu, nativeTheme, screen } from 'electron';
import { packageRoot, resourcePath } from '../../resources.ts';
import { messageOf } from '../../trace/errors.ts';
import { textMenuTemplate } from './menu.ts';
import { fitBounds, readPlacement, SMALLEST, type Placement } from './placement.ts';

async function offerReload(window: BrowserWindow, reason: string): Promise<void> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: `The window stopped (${reason}).`,
    detail: 'Saved sessions are unchanged.',
    buttons: ['Reload', 'Quit'],
    defaultId: 0,
    cancelId: 1,
  });
  if (response === 0) window.webContents.reload();
  else app.quit();
}

function keepPlacement(window: BrowserWindow, path: string): void {
  const placement: Placement = { bounds: window.getNormalBounds(), maximized: window.isMaximized() };
  try {
    writeFileSync(path, JSON.stringify(placement));
  } catch (error) {
    // A full disk must not keep the window from closing.
    console.error(`warning: ${messageOf(error)}`);
  }
}

/** The one window, where it was left, with no page yet. */
export function createWindow(placementPath: string): BrowserWindow {
  const saved = readPlacement(placementPath);
  const screens = [screen.getPrimaryDisplay(), ...screen.getAllDisplays()].map(({ workArea }) => workArea);
  const window = new BrowserWindow({
    ...fitBounds(saved?.bounds, screens),
    minWidth: SMALLEST.width,
    minHeight: SMALLEST.height,
    title: 'Glassbench',
    icon: resourcePath('icons', 'icon.png'),
    // The page's own background, so that nothing flashes before it is drawn.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#101317' : '#eceef1',
    webPreferences: {
      preload: join(packageRoot, 'out', 'preload', 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
    },
  });
  if (saved?.maximized) window.maximize();
  window.on('close', () => keepPlacement(window, placementPath));
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason !== 'clean-exit') void offerReload(window, reason);
  });
  window.webContents.on('context-menu', (_, { isEditable, selectionText }) => {
    if (isEditable || selectionText) Menu.buildFromTemplate(textMenuTemplate(isEditable)).popup({ window });
  });
  return window;
}
