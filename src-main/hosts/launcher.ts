#!/usr/bin/env node
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import module from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';

// This file must run on Node 20, where loading better-sqlite3 crashes the process, so it imports nothing of ours.
const OLDEST_NODE = 22;

/** The Node that npm installed beside us as the optional package "node". */
function bundledNode(): string | undefined {
  try {
    const folder = dirname(module.createRequire(import.meta.url).resolve('node/package.json'));
    const path = join(folder, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
    return existsSync(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

function relaunch(node: string): void {
  const child = spawn(node, process.argv.slice(1), { stdio: 'inherit' });
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  for (const signal of signals) process.on(signal, () => child.kill(signal));
  child.on('exit', (code, signal) => {
    if (!signal) process.exit(code);
    for (const one of signals) process.removeAllListeners(one);
    process.kill(process.pid, signal);
  });
}

if (Number.parseInt(process.versions.node) >= OLDEST_NODE) {
  module.enableCompileCache?.();
  await import(pathToFileURL(join(import.meta.dirname, 'cli.js')).href);
} else {
  const node = bundledNode();
  if (node && node !== process.execPath) relaunch(node);
  else {
    console.error(
      `error: Glassbench needs Node ${OLDEST_NODE} or later, and this is ${process.version}. Install a newer Node, ` +
        'or install Glassbench again with its optional packages and install scripts allowed.',
    );
    process.exitCode = 2;
  }
}
