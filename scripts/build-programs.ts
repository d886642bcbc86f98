// Node.js takes longer to find and link some 200 modules than most commands take to do their work. So the command and
// the threads that it starts most often are bundled, in place of their compiled entries. Nothing imports those, and
// each has a process or thread to itself, so no module is loaded both ways.
import { build, type BuildOptions, type Metafile, type Plugin } from 'esbuild';
import { readFileSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { relative } from 'node:path';
import { noticesOf } from './notices.js';

/** Each lies one folder deep in dist, as do the chunks. */
const ENTRIES = ['cli/main', 'analyses/fit-worker', 'analyses/agent-worker', 'analyses/model-worker'];
/** A report's kernels take these two, whose compiled entries stay, where the cells can reach no other copy of the library. */
const COPIES = [
  { in: './dist/kernel/kernel.js', out: 'kernel/bundled' },
  { in: './dist/index.js', out: 'chunks/library' },
];
const CHUNKS = 'chunks';
/** The packages that every start loads. All others stay where npm has put them. */
const BUNDLED = [
  'commander',
  'crc-32',
  'd3-random',
  'diff',
  'env-paths',
  'fast-png',
  'fastest-levenshtein',
  'fflate',
  'jsep',
  'jstat',
  'ml-levenberg-marquardt',
  'ml-matrix',
  'pako',
  'papaparse',
  'proj4',
  'pure-rand',
  'simple-statistics',
  'topojson-client',
  'topojson-simplify',
  'valibot',
  'yaml',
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

async function bundle(entryPoints: BuildOptions['entryPoints']): Promise<Metafile> {
  const { metafile } = await build({
    entryPoints,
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
  return metafile;
}

export async function bundlePrograms(): Promise<void> {
  // Apart, as the commands' many lazy imports would cut the kernels' library into some 80 files.
  const copies = await bundle(COPIES);
  const entries = await bundle(ENTRIES.map((entry) => ({ in: `./dist/${entry}.js`, out: entry })));
  writeFileSync(`dist/${CHUNKS}/NOTICES.txt`, noticesOf([copies, entries]));
}
