/** The IPC channel of each part of the `Bridge`. The preload and the main process share nothing else. */
export const CHANNELS = {
  call: 'glassbench:call',
  cancel: 'glassbench:cancel',
  listen: 'glassbench:listen',
  pickFile: 'glassbench:pick-file',
  pickSavePath: 'glassbench:pick-save-path',
  setMenu: 'glassbench:set-menu',
  /** From the main process to the window. */
  event: 'glassbench:event',
} as const;
