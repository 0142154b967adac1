// For `npm install --global GIT_URL`, npm runs `prepare` without having installed the development packages.
// Installing them here is no cure: npm then reports success, and leaves a link to its deleted clone.
try {
  import.meta.resolve('electron-vite');
} catch {
  console.error(
    'Glassbench is built as it is installed, and npm has left out the packages for that.\n' +
      'From a git URL, install globally in two steps: "npm pack URL", then "npm install -g" on the file that it makes.\n' +
      'In a clone, run "npm ci --include=dev".',
  );
  process.exit(1);
}
