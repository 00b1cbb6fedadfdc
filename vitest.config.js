import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const SYSTEM_TESTS = 'test/**/*.system.test.js';

const shared = {
  // A worker loads each module once, for all of its files. So a test must undo whatever it changes in one.
  isolate: false,
  restoreMocks: true,
  chaiConfig: { truncateThreshold: 500 },
  globalSetup: ['test/support/global-setup.js'],
  setupFiles: 'test/support/seed.js',
  testTimeout: 60_000,
  hookTimeout: 60_000,
};
const pollingEvery = (interval) => ({ requireAssertions: true, poll: { timeout: 20_000, interval } });

export default defineConfig({
  test: {
    // Vitest would leave one core idle, which on two cores is half of them.
    maxWorkers: Math.min(availableParallelism(), 8),
    projects: [
      {
        test: {
          ...shared,
          name: 'quick',
          include: ['test/**/*.test.js'],
          exclude: [SYSTEM_TESTS],
          expect: pollingEvery(4),
        },
      },
      {
        test: {
          ...shared,
          name: 'system',
          include: [SYSTEM_TESTS],
          globalSetup: [...shared.globalSetup, 'test/support/system-setup.js'],
          expect: pollingEvery(25),
        },
      },
    ],
  },
});
