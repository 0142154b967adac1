import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { installation, manifest, writeFiles } from './installation.ts';

test('a command that reads a capture loads neither Electron, SQLite nor the libraries for reports', () => {
  const { folder, root } = installation();
  for (const name of Object.keys(manifest.dependencies)) rmSync(join(folder, 'node_modules', name));
  writeFiles(folder, {
    'a.vcd': '$timescale 1 s $end $var wire 1 ! a $end $enddefinitions $end #0 0! #3 1!\n',
  });
  const { stdout, stderr } = spawnSync(
    process.execPath,
    [join(root, manifest.bin.glassbench), 'info', 'a.vcd', '--json'],
    {
      cwd: folder,
      encoding: 'utf8',
    },
  );
  expect(stderr).toBe('');
  expect(JSON.parse(stdout).duration).toBe(3);
});
