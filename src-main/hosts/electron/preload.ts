import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge, HostEvent } from '../../workbench/bridge.ts';
import { CHANNELS } from './channels.ts';

// This runs in the sandbox, where `electron` is the only module, and is built as CommonJS for that reason.
const bridge: Bridge = {
  call: (id, name, args) => ipcRenderer.invoke(CHANNELS.call, id, name, args),
  cancel: (id) => void ipcRenderer.invoke(CHANNELS.cancel, id),
  listen(listener) {
    // The first argument leads back to ipcRenderer, so the page must not get it.
    ipcRenderer.on(CHANNELS.event, (_, event: HostEvent) => listener(event));
    void ipcRenderer.invoke(CHANNELS.listen);
  },
  pickFile: (title, filters) => ipcRenderer.invoke(CHANNELS.pickFile, title, filters),
  pickSavePath: (name, filters) => ipcRenderer.invoke(CHANNELS.pickSavePath, name, filters),
  // The file is already where the user asked for it.
  deliver: () => Promise.resolve(),
  setMenu: (items) => void ipcRenderer.invoke(CHANNELS.setMenu, items),
  async pathOf(file) {
    const path = webUtils.getPathForFile(file as File);
    if (path === '') throw new Error(`${file.name} is not a file on disk; save it first, then open it`);
    return path;
  },
};

contextBridge.exposeInMainWorld('glassbench', bridge);
