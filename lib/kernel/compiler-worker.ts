// Type-checks and compiles the notebooks of a report. It reads the library's types once, where each kernel would again.
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import type * as TypeScript from 'typescript';
import { PACKAGE_ROOT } from '../host/node/installation.js';
import { serve } from '../host/threads.js';
import { convertCell } from './earlier-cells.js';
import { PROVIDED, provideTypes } from './resolution.js';
import { converterWith, loadCompiler, tslab, type Converted, type Converter } from './tslab.js';

provideTypes(join(PACKAGE_ROOT, 'notebooks'));
const compiler = loadCompiler() as typeof TypeScript & {
  bindSourceFile(file: TypeScript.SourceFile, options: TypeScript.CompilerOptions): void;
  getPreEmitDiagnosticsOfFiles(program: TypeScript.Program, files: TypeScript.SourceFile[]): TypeScript.Diagnostic[];
};

/** The usual builder works out, twice for each cell, which files depend on which. These cells depend on no source file. */
const createProgram: TypeScript.CreateProgram<TypeScript.BuilderProgram> = (...args) => {
  const builder = compiler.createAbstractBuilder(...args);
  // tslab reads the cell's names before anything has been checked.
  for (const file of builder.getSourceFiles()) compiler.bindSourceFile(file, builder.getCompilerOptions());
  const program = builder.getProgram() as { emit(...args: unknown[]): TypeScript.EmitResult };
  return {
    ...builder,
    getAllDependencies: ({ fileName }) => [fileName],
    // The last argument has the declarations written even if they name types that were not read.
    emit: (file, write, token, only, transformers) => program.emit(file, write, token, only, transformers, true),
  };
};

/** With these the compiler reads no file but the cell. That is enough to compile it, and takes a third of the time. */
const NO_TYPES = { noResolve: true, noLib: true, lib: undefined, types: [] };
/** The error by which tslab tells that a cell awaits something. */
const AWAIT_OUTSIDE_FUNCTION = 1308;

let extraOptions: TypeScript.CompilerOptions = {};
const { createConverter } = converterWith({
  createWatchCompilerHost: (files: string[], options: TypeScript.CompilerOptions, system: TypeScript.System) =>
    compiler.createWatchCompilerHost(
      files,
      { ...options, ...extraOptions },
      system,
      createProgram,
      undefined,
      () => {},
    ),
  getPreEmitDiagnosticsOfFiles: (program: TypeScript.Program, files: TypeScript.SourceFile[]) =>
    program.getCompilerOptions().noResolve
      ? program.getSemanticDiagnostics(files[0]).filter(({ code }) => code === AWAIT_OUTSIDE_FUNCTION)
      : compiler.getPreEmitDiagnosticsOfFiles(program, files),
});
const converters = new Map<boolean, Converter>();

function converterFor(checksTypes: boolean): Converter {
  extraOptions = checksTypes ? {} : NO_TYPES;
  const converter = converters.get(checksTypes) ?? createConverter({});
  converters.set(checksTypes, converter);
  return converter;
}

/** Whether a cell compiles to the same in any folder, and whatever the cells before it have written there. */
function isSelfContained(source: string): boolean {
  const { importedFiles, referencedFiles, typeReferenceDirectives } = compiler.preProcessFile(source, true, true);
  return (
    importedFiles.every(({ fileName }) => PROVIDED.includes(fileName) || isBuiltin(fileName)) &&
    referencedFiles.length + typeReferenceDirectives.length === 0 &&
    Object.keys(tslab('metadata').getCodeMetadata(source)).length === 0
  );
}

/** Gives nothing for a notebook that its kernel has to compile. That is also so if it has a type error to report. */
function compileNotebook(sources: string[], checksTypes: boolean): Converted[] | undefined {
  if (!sources.every(isSelfContained)) return undefined;
  const cells: Converted[] = [];
  for (const source of sources) {
    const cell = convertCell(converterFor(checksTypes), cells.at(-1)?.declOutput ?? '', source);
    if (cell.diagnostics.length > 0) return undefined;
    cells.push(cell);
  }
  return cells;
}

export const COMPILER_TASKS = { compileNotebook };

export default serve(COMPILER_TASKS);
