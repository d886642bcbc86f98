// danfojs-node's own install fetches files from outside npm. Our overrides avoid that, but overrides do not reach
// those who install us, so we ship danfo as a bundle, with its types and the licences of all that is in it.
import { build, type BuildOptions, type Metafile, type Plugin } from 'esbuild';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { patchedDanfo } from './danfo/patches.js';
import { noticesOf } from './notices.js';

const SOURCE = 'node_modules/danfojs-node/dist';
const TARGET = 'dist/vendor/danfo';
const ENTRY = 'danfojs-node/src/index';
// All but the reading and writing of files.
const BROWSER_ENTRY = 'danfojs-base/index';
const TENSORFLOW = './scripts/danfo/tensorflow-cpu.js';

function filesEndingIn(folder: string, ending: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith(ending));
}

/** danfo's declarations name packages that our users do not have: those few option types become `any`. */
function withoutForeignTypes(declarations: string): string {
  return declarations
    .replace(/^import \{(.*)\} from ['"][^.].*$/gm, (_, names: string) =>
      names
        .split(',')
        .map((name) => `type ${name.trim()}<_T = any> = any;`)
        .join(' '),
    )
    .replace(/^import (request|stream) from .*$/gm, '')
    .replace(/\b(request|stream)\.[A-Z]\w*/g, 'any')
    .replace(/^\/\/\/ <reference types=.*$/gm, '');
}

/** A column can be compared with text, such as a date, but danfo's declarations leave that out. */
function comparingText(declarations: string): string {
  return declarations.replace(/^( +(?:eq|ne|lt|le|gt|ge)\(other: )/gm, '$1string | ');
}

function copyTypes(): void {
  for (const file of filesEndingIn(SOURCE, '.d.ts')) {
    const target = join(TARGET, 'types', file);
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, comparingText(withoutForeignTypes(readFileSync(join(SOURCE, file), 'utf8'))));
  }
  writeFileSync(join(TARGET, 'index.d.ts'), `export * from './types/${ENTRY}';\n`);
  // The kernel shows this folder to cells as danfojs-node. Under a second path, a class would be a second type.
  mkdirSync(join(TARGET, 'in-cells'));
  writeFileSync(join(TARGET, 'in-cells/index.d.ts'), `export * from 'outbreak-workbook/${TARGET}/index';\n`);
  writeFileSync(
    join(TARGET, 'browser.d.ts'),
    `/** Evaluates danfo on the first call, which takes a while. */
export declare function loadDanfo(): typeof import('./types/${BROWSER_ENTRY}');\n`,
  );
}

export function pointOurTypesAtTheBundle(): void {
  const ours = filesEndingIn('dist', '.d.ts').filter((name) => !name.startsWith('vendor'));
  for (const file of ours.map((name) => join('dist', name))) {
    const bundle = `./${relative(dirname(file), TARGET).replaceAll('\\', '/')}/index.js`;
    writeFileSync(file, readFileSync(file, 'utf8').replace(/(['"])danfojs-node\1/g, `'${bundle}'`));
  }
}

async function bundle(file: string, options: BuildOptions): Promise<Metafile> {
  const { metafile } = await build({
    ...options,
    outfile: join(TARGET, file),
    bundle: true,
    format: 'cjs',
    keepNames: true,
    minify: true,
    metafile: true,
    logLevel: 'error',
  });
  return metafile;
}

/** Node.js parses the whole of a file that it loads, so what few tables need stays out of the main one. */
function bundleForNode(plugins: Plugin[]): Promise<Metafile>[] {
  // `request` is abandoned and has known flaws. Both load Node's `punycode`, which prints a warning from 22 on.
  const alias = { request: './scripts/danfo/no-downloads.cjs', 'node-fetch': './scripts/danfo/no-downloads.cjs' };
  const apart: Plugin = {
    name: 'tensorflow-apart',
    setup: (bundler) =>
      bundler.onResolve({ filter: /^@tensorflow/ }, () => ({ path: './tensorflow.js', external: true })),
  };
  const wholeWrites: Plugin = {
    name: 'whole-writes',
    setup: (bundler) =>
      bundler.onResolve({ filter: /^fs$/ }, ({ importer }) =>
        importer.includes('danfojs-base') ? { path: resolve('scripts/danfo/whole-writes.ts') } : undefined,
      ),
  };
  return [
    bundle('index.js', {
      entryPoints: [`${SOURCE}/${ENTRY}.js`],
      platform: 'node',
      plugins: [...plugins, apart, wholeWrites],
      external: ['plotly.js-dist-min', '@e965/xlsx'],
      alias,
    }),
    bundle('tensorflow.js', { entryPoints: [TENSORFLOW], platform: 'node', mainFields: ['module', 'main'], alias }),
  ];
}

function bundleForBrowsers(plugins: Plugin[]): Promise<Metafile> {
  return bundle('browser.js', {
    // esbuild evaluates a required module where it is required, and once.
    stdin: { contents: `exports.loadDanfo = () => require('./${BROWSER_ENTRY}.js');`, resolveDir: SOURCE },
    platform: 'browser',
    plugins,
    alias: {
      '@tensorflow/tfjs-node': TENSORFLOW,
      'plotly.js-dist-min': './scripts/danfo/no-plotly.js',
    },
    // A page may imitate `process` for other code, and TensorFlow would then take it for Node.js.
    define: { process: 'undefined' },
  });
}

export async function vendorDanfo(): Promise<void> {
  const plugins = [patchedDanfo(`${SOURCE}/danfojs-base`)];
  const bundles = await Promise.all([...bundleForNode(plugins), bundleForBrowsers(plugins)]);
  writeFileSync(join(TARGET, 'package.json'), '{ "type": "commonjs" }\n');
  copyTypes();
  writeFileSync(join(TARGET, 'NOTICES.txt'), noticesOf(bundles));
}
