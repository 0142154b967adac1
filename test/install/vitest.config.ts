import { defineConfig } from 'vitest/config';

// These tests fetch packages and build the project anew, so `npm test` leaves them to `npm run test:install`.
export default defineConfig({
  test: {
    include: ['test/install/*.check.ts'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 120_000,
    hookTimeout: 1_200_000,
  },
});
