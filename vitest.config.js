import { defineConfig } from 'vitest/config';

// A mode other than the default names one of the slow checks.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'test' ? 'test/**/*.test.js' : `test/${mode}.check.js`],
    testTimeout: mode === 'test' ? 120_000 : 600_000,
    hookTimeout: 900_000,
    // More than CI's two cores, as many tests wait on timers and on other programs.
    maxWorkers: 3,
  },
}));
