// The kernel's files reach into tslab's own modules, which is why package.json pins tslab exactly.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as TypeScript from 'typescript';
import { packageFolder } from '../host/node/packages.js';
import type { Diagnostic } from '../notebook/cell-errors.js';

export const TSLAB_FOLDER = packageFolder('tslab');
const requireFromTslab = createRequire(join(TSLAB_FOLDER, 'package.json'));

const COMPILER = '@tslab/typescript-for-tslab';
let compiler: typeof TypeScript | undefined;
const setUps: (() => void)[] = [];

/** The TypeScript 5.0 that compiles cells. A kernel whose cells come compiled never loads it. */
export function loadCompiler(): typeof TypeScript {
  compiler ??= requireFromTslab(COMPILER) as typeof TypeScript;
  for (const setUp of setUps.splice(0)) setUp();
  return compiler;
}

/** Puts off `setUp` until the compiler is wanted. */
export function beforeCompiling(setUp: () => void): void {
  setUps.push(setUp);
}

/** A cell as the executor takes it. */
export interface Converted {
  output?: string;
  /** The declarations of this cell and all before it. */
  declOutput?: string;
  diagnostics: Diagnostic[];
}

export interface Converter {
  convert(declarations: string, source: string): Converted;
}

export interface Executor {
  /** False if the cell failed, which it has then told its console. */
  execute(source: string): Promise<boolean>;
  /** Stops waiting for the cell. */
  interrupt(): void;
  inspect(source: string, position: number): object | undefined;
  complete(source: string, position: number): { start: number; end: number; candidates: string[] };
}

interface Modules {
  converter: {
    createConverter(this: void, options: { isBrowser?: boolean }): Converter;
    isCompleteCode(source: string): { completed: boolean; indent?: string };
  };
  executor: {
    createExecutor(
      folder: string,
      converters: { node: Converter; browser: Converter },
      console: Record<'log' | 'error', (...values: unknown[]) => void>,
    ): Executor;
  };
  /** What a cell's opening doc comment says of it, such as `@module`. */
  metadata: { getCodeMetadata(this: void, source: string): object };
  inspect: { printQuickInfo(info: object): string };
  /** `display`, which a cell can import from tslab, writes through this. */
  jupyter: { lastWriteDisplayData: (content: object, update: boolean) => void };
}

/** Loads one of tslab's modules so that it gets `exports` when it requires `dependency`. */
function loadWith<Name extends keyof Modules>(name: Name, dependency: string, exports: object): Modules[Name] {
  const path = requireFromTslab.resolve(dependency);
  const real = requireFromTslab.cache[path];
  requireFromTslab.cache[path] = { exports, loaded: true } as NodeJS.Module;
  try {
    return requireFromTslab(`./dist/${name}.js`) as Modules[Name];
  } finally {
    if (real) requireFromTslab.cache[path] = real;
    else delete requireFromTslab.cache[path];
  }
}

/** tslab's converter, on a compiler in which some functions are ours. Before any other use of the converter. */
export function converterWith(functions: object): Modules['converter'] {
  return loadWith('converter', COMPILER, { ...loadCompiler(), ...functions });
}

/** The executor would load the compiler only to look for a doc comment, which few cells have. */
const LAZY_METADATA: Modules['metadata'] = {
  getCodeMetadata: (source) => (/\/\*\*[^]*@/.test(source) ? tslab('metadata').getCodeMetadata(source) : {}),
};

export function tslab<Name extends keyof Modules>(name: Name): Modules[Name] {
  if (name === 'executor') return loadWith(name, './dist/metadata.js', LAZY_METADATA);
  loadCompiler();
  return requireFromTslab(`./dist/${name}.js`) as Modules[Name];
}
