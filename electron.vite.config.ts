import { resolve } from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';

const source = (path) => resolve(import.meta.dirname, path);

/** To import a module of Node's runs all its lazy getters, which for those that every command needs takes 20 ms. */
const lazyBuiltins = {
  name: 'lazy-builtins',
  // The launcher must start on any Node.
  renderChunk: (code, { name }) =>
    name === 'launcher'
      ? null
      : code.replace(
          /^import (\{[^}]*\}) from ("node:[^"]+");$/gm,
          (_, names, id) => `const ${names.replaceAll(' as ', ': ')} = process.getBuiltinModule(${id});`,
        ),
};

/** One character beyond ASCII makes a whole file slower to read, and twice as large in memory. */
const asciiOnly = {
  name: 'ascii-only',
  generateBundle(_, files) {
    for (const file of Object.values(files))
      file.code &&= file.code.replace(
        /[\u0080-\uffff]/g,
        (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
      );
  },
};

export default defineConfig({
  main: {
    plugins: [lazyBuiltins, asciiOnly],
    build: {
      target: 'node20',
      // Bundled, these load in a fraction of the time, which every command pays.
      externalizeDeps: { exclude: ['zod', 'commander', 'svg-pathdata'] },
      rolldownOptions: {
        input: {
          launcher: source('src-main/hosts/launcher.ts'),
          electron: source('src-main/hosts/electron/main.ts'),
          cli: source('src-main/hosts/cli/main.ts'),
          worker: source('src-main/workbench/worker.ts'),
          'vcd-tail': source('src-main/formats/vcd/tail-worker.ts'),
        },
        output: {
          // A command loads a few files, not fifty, and only the layers that it needs.
          codeSplitting: {
            groups: [
              // The thread that reads the later part of a dump must start quickly, so it loads only this.
              { name: 'vcd', test: /formats[\\/](vcd[\\/](body|values)|capture-file)\.ts$/, priority: 3 },
              { name: 'base', test: /workbench[\\/](workbench|methods[\\/]info)\.ts$/, priority: 2 },
              { name: 'decoding', test: /workbench[\\/]methods[\\/]decoders\.ts$/, priority: 1 },
              { name: 'core', test: /workbench[\\/](bus-setup|methods[\\/](simulation|measurement))\.ts$/ },
            ],
          },
          comments: { jsdoc: false },
        },
      },
    },
  },
  preload: {
    build: {
      rolldownOptions: {
        input: { preload: source('src-main/hosts/electron/preload.ts') },
        // A sandboxed preload cannot be an ES module.
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    root: source('src-renderer'),
    plugins: [svelte({ configFile: false })],
    build: {
      minify: true,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { input: source('src-renderer/index.html'), checks: { bundlerTimings: false } },
    },
  },
});
