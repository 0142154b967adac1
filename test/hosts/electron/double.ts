import assert from 'node:assert';
import { EventEmitter } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { compileFunction } from 'node:vm';
import type * as Real from 'electron';
import type { Bridge } from '../../../src-main/workbench/bridge.ts';

// A double of `electron`. Each part `satisfies` its type in electron.d.ts (`npm run typecheck` holds it to that), and
// throws where that file says that Electron would: too early, too late, or on a window that is destroyed.

type Handler = Parameters<Real.IpcMain['handle']>[1];
type Frame = Pick<Real.WebFrameMain, 'url' | 'parent'>;

/** Emits an event that a listener may prevent, and tells whether one did. */
export function isPrevented(emitter: EventEmitter, name: string, ...args: unknown[]): boolean {
  let prevented = false;
  emitter.emit(name, { preventDefault: () => (prevented = true) }, ...args);
  return prevented;
}

class WebContents
  extends EventEmitter
  implements Pick<Real.WebContents, 'send' | 'reload' | 'setWindowOpenHandler'>
{
  url = '';
  /** The page's end of the channels, made anew by each load. */
  ipc = new EventEmitter();
  openHandler?: Parameters<Real.WebContents['setWindowOpenHandler']>[0];

  send(channel: string, ...args: unknown[]): void {
    const [ipc, copy] = [this.ipc, structuredClone(args)];
    setImmediate(() => ipc.emit(channel, { sender: 'ipcRenderer' }, ...copy));
  }

  reload(): void {
    this.ipc = new EventEmitter();
    this.emit('did-navigate', {}, this.url);
  }

  setWindowOpenHandler(handler: NonNullable<typeof this.openHandler>): void {
    this.openHandler = handler;
  }
}

export function createElectron({ first = true, screens = [{ x: 0, y: 0, width: 1920, height: 1080 }] } = {}) {
  const ready = Promise.withResolvers<undefined>();
  const exited = Promise.withResolvers<number>();
  const loaded = Promise.withResolvers<BrowserWindow>();
  const handlers = new Map<string, Handler>();
  const windows: BrowserWindow[] = [];
  let isReady = false;
  let quitting = false;
  const early = (what: string) => assert(!isReady, `${what} must come before ready`);
  const late = (what: string) => assert(isReady, `${what} must come after ready`);

  /** What the main process has told Electron. */
  const told = {
    paths: {} as Record<string, string>,
    handover: undefined as unknown,
    schemes: [] as Real.CustomScheme[],
    protocols: new Map<string, Parameters<Real.Protocol['handle']>[1]>(),
    menus: [] as Real.MenuItemConstructorOptions[][],
    popups: [] as Real.MenuItemConstructorOptions[][],
    dialogs: [] as object[],
    spellChecker: true,
    permissionRequest: null as Parameters<Real.Session['setPermissionRequestHandler']>[0],
    permissionCheck: null as Parameters<Real.Session['setPermissionCheckHandler']>[0],
  };
  /** What the user does in the next dialogs: a path or a button's number. With none left, the user cancels. */
  const answers: (string | number)[] = [];
  const ask = (options: object) => (told.dialogs.push(options), answers.shift());

  const app = Object.assign(new EventEmitter(), {
    getName: () => 'Glassbench',
    getVersion: () => '0.0.0',
    whenReady: () => ready.promise,
    setAboutPanelOptions() {},
    setPath(name, path) {
      early('setPath');
      assert(existsSync(path), `${path} does not exist`);
      told.paths[name] = path;
    },
    requestSingleInstanceLock(data) {
      assert(told.paths.userData, 'the lock belongs to the userData folder, which must be set first');
      told.handover = JSON.parse(JSON.stringify(data));
      return first;
    },
    quit() {
      if (quitting) return;
      quitting = true;
      for (const window of windows) if (!window.isDestroyed()) window.close();
      if (!isPrevented(app, 'will-quit')) exited.resolve(0);
    },
    exit: (code = 0) => exited.resolve(code),
  } satisfies Partial<Real.App>);

  type WindowPart = 'loadURL' | 'close' | 'focus' | 'restore' | 'maximize' | 'getNormalBounds';
  type WindowState = 'isDestroyed' | 'isMinimized' | 'isMaximized';
  class BrowserWindow extends EventEmitter implements Pick<Real.BrowserWindow, WindowPart | WindowState> {
    readonly options: Real.BrowserWindowConstructorOptions;
    readonly state = { destroyed: false, minimized: false, maximized: false, focused: false };
    bounds: Real.Rectangle;
    readonly #contents = new WebContents();

    constructor(options: Real.BrowserWindowConstructorOptions) {
      super();
      late('a window');
      const { x = 0, y = 0, width = 800, height = 600 } = (this.options = options);
      this.bounds = { x, y, width, height };
      windows.push(this);
      app.emit('web-contents-created', {}, this.#contents);
    }

    get webContents(): WebContents {
      assert(!this.state.destroyed, 'Object has been destroyed');
      return this.#contents;
    }

    async loadURL(url: string): Promise<void> {
      assert((await fetchPage(url)).ok, `${url} is not served`);
      this.webContents.url = url;
      this.webContents.reload();
      loaded.resolve(this);
    }

    close(): void {
      this.emit('close');
      this.state.destroyed = true;
      this.#contents.emit('destroyed');
      if (!quitting) app.emit('window-all-closed');
    }

    focus = () => void (this.state.focused = true);
    restore = () => void (this.state.minimized = false);
    maximize = () => void (this.state.maximized = true);
    getNormalBounds = () => this.bounds;
    isDestroyed = () => this.state.destroyed;
    isMinimized = () => this.state.minimized;
    isMaximized = () => this.state.maximized;
  }

  const displays = () => (late('screen'), screens.map((workArea) => ({ workArea }) as Real.Display));
  const templates = new WeakMap<Real.Menu, Real.MenuItemConstructorOptions[]>();
  const defaultSession = {
    setPermissionRequestHandler: (handler) => void (told.permissionRequest = handler),
    setPermissionCheckHandler: (handler) => void (told.permissionCheck = handler),
    setSpellCheckerEnabled: (enabled) => void (told.spellChecker = enabled),
  } satisfies Partial<Real.Session>;

  const main = {
    app,
    BrowserWindow,
    nativeTheme: { shouldUseDarkColors: false } satisfies Partial<Real.NativeTheme>,
    screen: {
      getPrimaryDisplay: () => displays()[0],
      getAllDisplays: displays,
    } satisfies Partial<Real.Screen>,
    session: {
      get defaultSession() {
        late('defaultSession');
        return defaultSession;
      },
    },
    protocol: {
      registerSchemesAsPrivileged: (schemes) => (early('a privileged scheme'), void (told.schemes = schemes)),
      handle: (scheme, handler) => (late('protocol.handle'), void told.protocols.set(scheme, handler)),
    } satisfies Partial<Real.Protocol>,
    ipcMain: {
      handle(channel, handler) {
        assert(!handlers.has(channel), `a second handler for ${channel}`);
        handlers.set(channel, handler);
      },
    } satisfies Partial<Real.IpcMain>,
    Menu: {
      buildFromTemplate(template) {
        const entries = template as Real.MenuItemConstructorOptions[];
        const menu = { popup: () => void told.popups.push(entries) } as Real.Menu;
        templates.set(menu, entries);
        return menu;
      },
      setApplicationMenu: (menu) => void told.menus.push((menu && templates.get(menu)) ?? []),
    } satisfies Partial<typeof Real.Menu>,
    dialog: {
      async showOpenDialog(_: unknown, options: Real.OpenDialogOptions = {}) {
        const path = ask(options);
        return { canceled: path === undefined, filePaths: path === undefined ? [] : [String(path)] };
      },
      async showSaveDialog(_: unknown, options: Real.SaveDialogOptions = {}) {
        const path = ask(options);
        return { canceled: path === undefined, filePath: String(path ?? '') };
      },
      async showMessageBox(_: unknown, options: Real.MessageBoxOptions = { message: '' }) {
        return { response: Number(ask(options) ?? options.cancelId), checkboxChecked: false };
      },
      showErrorBox: (title, content) => void ask({ title, content }),
    } satisfies Partial<Real.Dialog>,
  } satisfies Partial<Record<keyof typeof Real, unknown>>;

  async function fetchPage(url: string, init?: RequestInit): Promise<Response> {
    const handler = told.protocols.get(new URL(url).protocol.slice(0, -1));
    assert(handler, `nothing handles ${url}`);
    return handler(new Request(url, init));
  }

  /** An `ipcRenderer.invoke` from any sender. Both ways, only what `structuredClone` can copy gets through. */
  async function invoke(sender: unknown, senderFrame: Frame | null, channel: string, ...args: unknown[]) {
    const handler = handlers.get(channel);
    assert(handler, `No handler registered for '${channel}'`);
    const event = { sender, senderFrame } as Real.IpcMainInvokeEvent;
    return structuredClone(await handler(event, ...structuredClone(args)));
  }

  /** Runs the window's preload as the sandbox does, as a script that can require nothing else. Gives the page's globals. */
  function runPreload({ webContents, options }: BrowserWindow): { glassbench?: Bridge } {
    const globals: Record<string, unknown> = {};
    const renderer = {
      contextBridge: {
        exposeInMainWorld: (key, api) => void (globals[key] = api),
      } satisfies Partial<Real.ContextBridge>,
      ipcRenderer: Object.assign(webContents.ipc, {
        invoke: (channel, ...args) =>
          invoke(webContents, { url: webContents.url, parent: null }, channel, ...args),
      } satisfies Partial<Real.IpcRenderer>),
      webUtils: {
        getPathForFile: (file) => (file as { onDisk?: string }).onDisk ?? '',
      } satisfies Partial<Real.WebUtils>,
    };
    const source = readFileSync(options.webPreferences?.preload ?? '', 'utf8');
    compileFunction(source, ['require'])((name: string) => (assert.equal(name, 'electron'), renderer));
    return globals;
  }

  function becomeReady(): void {
    isReady = true;
    ready.resolve(undefined);
  }

  const control = { told, answers, windows, handlers, fetchPage, invoke, runPreload, becomeReady };
  return { main, ...control, loaded: loaded.promise, exited: exited.promise };
}
