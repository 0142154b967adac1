import { execFile, execFileSync, spawn, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startServer } from '../support/cli.ts';
import { projectRoot, scratchFolder } from '../support/needs.ts';

/** A user's shell: the system's own Node, and nothing that `npm run` has added but the way to the registry. */
const shell = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(?!config_(registry|cache|userconfig)$)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(delimiter),
};
const systemNode = execFileSync('node', ['--version'], { env: shell, encoding: 'utf8' }).trim();
const npm = (cwd, ...args) =>
  promisify(execFile)('npm', [...args, '--no-audit', '--no-fund'], { cwd, env: shell });

/** Each installs into `folder`, and gives the command's path. */
const WAYS = {
  async 'globally from npm pack, with no install scripts'(folder) {
    await npm(projectRoot, 'pack', '--pack-destination', folder);
    await npm(
      folder,
      'install',
      '--global',
      '--prefix',
      folder,
      '--ignore-scripts',
      `./${readdirSync(folder)[0]}`,
    );
    return join(folder, 'bin/glassbench');
  },
  async 'into a project from a git URL'(folder) {
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    await npm(folder, 'install', `git+${pathToFileURL(projectRoot)}`);
    return join(folder, 'node_modules/.bin/glassbench');
  },
};

describe.each(Object.keys(WAYS))(`installed %s, on Node ${systemNode}`, (way) => {
  const [prefix, cwd] = [scratchFolder(), scratchFolder()];
  const options = { cwd, env: { ...shell, GLASSBENCH_HOME: join(cwd, 'home') } };
  let bin, input;
  const run = (...args) => spawnSync(bin, args, { ...options, encoding: 'utf8' });

  beforeAll(async () => {
    bin = await WAYS[way](prefix);
    const simulated = run('simulate', 'an563', '--example', 'numeral-6-fault', '--duration', '9s', '--json');
    expect(simulated).toMatchObject({ status: 0, stderr: '' });
    input = `session:${JSON.parse(simulated.stdout).id}`;
  });

  test('checks what it has simulated, and exits with the verdict', () => {
    const { status, stdout } = run('check', input, '--json');
    expect(status).toBe(1);
    expect(Math.abs(JSON.parse(stdout).segments.find(({ id }) => id === '6A').dcMv)).toBeCloseTo(2500, -1);
  });

  test.each([
    ['html', /^<!doctype html>[^]*2500/i],
    ['pdf', /^%PDF-[^]*%%EOF/],
  ])('reports as %s', (extension, content) => {
    expect(run('report', input, '-o', `report.${extension}`)).toMatchObject({ status: 0, stderr: '' });
    expect(readFileSync(join(cwd, `report.${extension}`), 'latin1')).toMatch(content);
  });

  test('serves the window, and stops when told to', async () => {
    const { url, stop } = await startServer({ start: (...args) => spawn(bin, args, options) });
    onTestFinished(stop);
    const script = /<script.* src="(.+?)"/.exec(await (await fetch(url)).text())[1];
    expect((await fetch(new URL(script, url))).status).toBe(200);
    expect(await stop()).toBe(0);
    await expect(fetch(url)).rejects.toThrow();
  });

  test("without its optional Node, runs on the system's or says that this is too old", () => {
    const entries = readdirSync(prefix, { recursive: true, withFileTypes: true });
    const { parentPath } = entries.find((entry) => entry.isFile() && entry.name === 'node');
    renameSync(parentPath, `${parentPath}.away`);
    onTestFinished(() => renameSync(`${parentPath}.away`, parentPath));
    const [major, minor] = systemNode.slice(1).split('.').map(Number);
    expect(run('sessions', 'list')).toMatchObject(
      major > 22 || (major === 22 && minor >= 14)
        ? { status: 0 }
        : { status: 2, stderr: expect.stringContaining('needs Node 22.14') },
    );
  });
});

test('the lock file names no registry', () => {
  expect(readFileSync(join(projectRoot, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
});
