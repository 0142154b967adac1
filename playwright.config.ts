import { defineConfig } from '@playwright/test';

export default defineConfig({
  testDir: 'test/e2e',
  // Generous, because no test measures time: these only end one that hangs.
  timeout: 300_000,
  expect: { timeout: 60_000 },
  workers: 1,
  reporter: 'list',
  forbidOnly: Boolean(process.env.CI),
});
