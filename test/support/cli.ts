import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { projectRoot, scratchFolder } from './needs.ts';

/** The built launcher; `npm run build` makes it. */
export const launcher = join(projectRoot, 'out/main/launcher.js');

/** A command line with a library and a working folder of its own. */
export function commandLine(folder = scratchFolder()) {
  const home = join(folder, 'home');
  const options = { cwd: folder, env: { ...process.env, GLASSBENCH_HOME: home } };
  const run = (...args) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [launcher, ...args], {
      ...options,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    return { status, stdout, stderr };
  };
  const json = (...args) => {
    const { status, stdout, stderr } = run(...args, '--json');
    if (stdout === '') throw new Error(`glassbench ${args.join(' ')} exited with ${status}: ${stderr}`);
    return JSON.parse(stdout);
  };
  const start = (...args) => spawn(process.execPath, [launcher, ...args], options);
  return { folder, home, run, json, start };
}

/** Starts `glassbench serve`, and gives its address and a way to stop it. */
export async function startServer(cli, ...args) {
  const server = cli.start('serve', ...args);
  const exited = new Promise((resolve) => server.once('exit', resolve));
  let errors = '';
  server.stderr.on('data', (text) => (errors += text));
  const url = await new Promise((resolve, reject) => {
    server.stdout.once('data', (text) => resolve(String(text).trim()));
    void exited.then(() => reject(new Error(`The server ended: ${errors}`)));
  });
  return { url, stop: () => (server.kill(), exited) };
}
