// Lets a notebook in any folder import the library, with its types, as if it were in that folder's node_modules.
import Module, { createRequire } from 'node:module';
import { join, relative, resolve, sep } from 'node:path';
import { builtFile, PACKAGE_ROOT } from '../host/node/installation.js';
import { packageFolder } from '../host/node/packages.js';
import { beforeCompiling, loadCompiler, TSLAB_FOLDER } from './tslab.js';

type FileFunction = (path: string, ...rest: unknown[]) => unknown;

const LIBRARY = 'outbreak-workbook';
/** A cell gets the copy that the library has, so that tables pass between the two. */
const DANFO = 'danfojs-node';
const IMPORTABLE = ['simple-statistics', 'ml-levenberg-marquardt'];
const TYPES_ONLY = ['plotly.js-dist', 'valibot'];

/** What every notebook can import, with the same types wherever it lies. */
export const PROVIDED = [LIBRARY, DANFO, ...IMPORTABLE, ...TYPES_ONLY];

export function provideTypes(workingFolder: string): void {
  const folders = new Map([
    [LIBRARY, PACKAGE_ROOT],
    [join('@types', 'node'), packageFolder('@types/node', TSLAB_FOLDER)],
    ...[...IMPORTABLE, ...TYPES_ONLY].map((name) => [name, packageFolder(name)] as const),
  ]);
  // TypeScript cannot name a type from a node_modules inside another, where an installed package's own notebooks are.
  const modules = join((workingFolder + sep).split(`${sep}node_modules${sep}`)[0] + sep, 'node_modules');
  const typeRoot = join(modules, '@types');
  // The compiler reads all that is there, and a clone has the types of its build tools there.
  const ownTypeRoot = join(PACKAGE_ROOT, 'node_modules', '@types');

  function forward(path: string): string {
    // In any node_modules: the package's own may hold the real danfo, whose types are not those of our bundle.
    const rest = path.split(/[\\/]node_modules[\\/]danfojs-node(?=[\\/]|$)/).at(1);
    if (rest !== undefined) return builtFile('vendor/danfo/in-cells') + rest;
    const inside = relative(modules, path);
    for (const [name, folder] of folders) {
      if (inside === name || inside.startsWith(name + sep)) return folder + inside.slice(name.length);
    }
    return path;
  }

  const sys = loadCompiler().sys as unknown as Record<string, FileFunction>;
  const real = { ...sys };
  for (const name of ['fileExists', 'readFile']) sys[name] = (path, ...rest) => real[name](forward(path), ...rest);
  sys.directoryExists = (path) => resolve(path) === typeRoot || real.directoryExists(forward(path));
  sys.getDirectories = (path) =>
    [typeRoot, ownTypeRoot].includes(resolve(path)) ? ['node'] : real.getDirectories(forward(path));
  sys.getCurrentDirectory = () => workingFolder;
  sys.realpath = (path) => (forward(path) === path ? real.realpath(path) : path);
}

function provideCode(library: string): void {
  const own = createRequire(import.meta.url);
  const files = new Map([
    [LIBRARY, builtFile(library)],
    [DANFO, builtFile('vendor/danfo/index.js')],
    ...IMPORTABLE.map((name) => [name, own.resolve(name)] as const),
  ]);
  const loader = Module as unknown as { _resolveFilename: FileFunction };
  const resolveFilename = loader._resolveFilename;
  loader._resolveFilename = (request, ...rest) => files.get(request) ?? resolveFilename.call(Module, request, ...rest);
}

/** `library` is the built file that the cells get. */
export function providePackages(library: string): void {
  const workingFolder = process.cwd();
  beforeCompiling(() => provideTypes(workingFolder));
  provideCode(library);
}
