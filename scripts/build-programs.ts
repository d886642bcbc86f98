// Node.js takes longer to find and link some 200 modules than most commands take to do their work. So the command and
// the threads that it starts most often are bundled, in place of their compiled entries. Nothing imports those, and
// each has a process or thread to itself, so no module is loaded both ways.
import { build, type Plugin } from 'esbuild';
import { readFileSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { relative } from 'node:path';
import { noticesOf } from './notices.js';

/** Each lies one folder deep in dist, as do the chunks. */
const ENTRIES = ['cli/main', 'analyses/fit-worker', 'analyses/agent-worker'];
/** A report's kernels take these two, whose compiled entries stay, where the cells can reach no other copy of the library. */
const COPIES = [
  { in: './dist/kernel/kernel.js', out: 'kernel/bundled' },
  { in: './dist/index.js', out: 'chunks/library' },
];
const CHUNKS = 'chunks';
/** The packages that every start loads. All others stay where npm has put them. */
const BUNDLED = [
  'commander',
  'd3-random',
  'env-paths',
  'fastest-levenshtein',
  'jstat',
  'ml-levenberg-marquardt',
  'ml-matrix',
  'papaparse',
  'pure-rand',
  'simple-statistics',
  'valibot',
];

const asInstalled: Plugin = {
  name: 'as-installed',
  setup(bundler) {
    const isOurs = (file: string): boolean => !relative('.', file).includes('node_modules');
    bundler.onResolve({ filter: /^[@a-z]/ }, ({ path, importer, kind }) => {
      const stays =
        kind !== 'entry-point' && isOurs(importer) && !isBuiltin(path) && !BUNDLED.includes(path.split('/')[0]);
      return stays ? { path, external: true } : undefined;
    });
    // A module finds files from its own place.
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (!isOurs(path)) return undefined;
      const own = `new URL('../${relative('dist', path).replaceAll('\\', '/')}', import.meta.url).href`;
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', own) };
    });
  },
};

export async function bundlePrograms(): Promise<void> {
  const { metafile } = await build({
    entryPoints: [...ENTRIES.map((entry) => ({ in: `./dist/${entry}.js`, out: entry })), ...COPIES],
    outdir: 'dist',
    outbase: 'dist',
    allowOverwrite: true,
    chunkNames: `${CHUNKS}/[name]-[hash]`,
    bundle: true,
    splitting: true,
    platform: 'node',
    format: 'esm',
    metafile: true,
    plugins: [asInstalled],
    // For the packages that are written in CommonJS.
    banner: {
      js: "import { createRequire as requireAt } from 'node:module';\nconst require = requireAt(import.meta.url);",
    },
  });
  writeFileSync(`dist/${CHUNKS}/NOTICES.txt`, noticesOf([metafile]));
}
