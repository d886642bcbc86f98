import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const ROOT = fileURLToPath(new URL('.', import.meta.url)).replaceAll('\\', '/');

// Tests name the source, and get what the build made of it: Vite's own loader is slow to start, and slows every call
// from one module to another. Only `batch` stays source, since its tests replace one of its modules.
const built = {
  name: 'built',
  enforce: 'pre',
  resolveId(id, importer) {
    if (!id.startsWith('.') || !importer) return null;
    const path = posix.join(posix.dirname(importer), id);
    const isBuilt = path.startsWith(`${ROOT}lib/`) && !path.startsWith(`${ROOT}lib/batch/`);
    return isBuilt ? path.replace(`${ROOT}lib/`, `${ROOT}dist/`) : null;
  },
};

// Loading the library costs each file about a second, which is more than most of these spend on their tests. So they
// share their processes, and must not mock a module or depend on which datasets have been loaded.
const SHARING = ['test/{analyses,cli,core,inference,models,numerics,reader}/**/*.test.js'];

/** A project of tests, from what is special to it. */
const project = ({ setupFiles = [], ...own }) => ({
  plugins: [built],
  test: {
    tags: [
      { name: 'slow', description: 'Left out of "npm test", and run by "npm run test:all".', timeout: 300_000 },
      { name: 'outside', description: 'Needs a dataset, or a program from outside npm.' },
    ],
    setupFiles: [...setupFiles, 'test/support/seed.js'],
    server: { deps: { external: [/^(?!.*\/node_modules\/).*\/dist\//] } },
    testTimeout: 120_000,
    hookTimeout: 900_000,
    ...own,
  },
});

// A mode other than the default names one of the slow checks.
const projectsOf = (mode) =>
  mode === 'test'
    ? [
        { name: 'alone', include: ['test/**/*.test.js'], exclude: SHARING },
        { name: 'sharing', include: SHARING, isolate: false, setupFiles: ['test/support/afresh.js'] },
      ]
    : [{ name: mode, include: [`test/${mode}.check.js`, `test/${mode}/*.check.js`], testTimeout: 600_000 }];

export default defineConfig(({ mode }) => ({
  test: {
    projects: projectsOf(mode).map(project),
    // More than CI's two cores, as many tests wait on timers and on other programs.
    maxWorkers: 3,
  },
}));
