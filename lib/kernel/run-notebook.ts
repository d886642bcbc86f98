import type { CellError } from '../notebook/cell-errors.js';
import { sourceText, type Notebook, type NotebookCell, type Output } from '../notebook/ipynb.js';
import { Kernel, type Ending } from './client.js';
import { OutputCollector } from './collector.js';
import type { Converted } from './tslab.js';

export interface RunOptions {
  /** The kernel's working folder. */
  folder: string;
  /** For each cell. */
  timeoutSeconds: number;
  /** Compiles the code cells in the kernel's stead, or gives nothing to leave that to it. */
  compile(this: void, sources: string[]): Promise<Converted[] | undefined>;
  /** Called as each code cell starts, and with each progress line that it sends. */
  onProgress?: (text: string) => void;
}

export interface Failure {
  /** Counted from 1 over all cells, prose too. */
  cell: number;
  firstLine: string;
  error: string;
}

function errorOf(ending: Ending, timeoutSeconds: number): CellError {
  if (ending.status === 'error') return ending.error;
  const text =
    ending.status === 'died'
      ? `The kernel died: ${ending.detail}`
      : `Timed out after ${timeoutSeconds} s. Allow more with --timeout.`;
  const traceback = text.split('\n');
  return { ename: 'Error', evalue: traceback[0], traceback };
}

/** Runs a notebook from the top in a fresh kernel, up to its first failing cell. The given notebook is not changed. */
export async function runNotebook(
  notebook: Notebook,
  options: RunOptions,
): Promise<{ notebook: Notebook; failure?: Failure }> {
  const cells = notebook.cells.map((cell): NotebookCell =>
    cell.cell_type === 'code' ? { ...cell, execution_count: null, outputs: [] } : cell,
  );
  const executed = { ...notebook, cells };
  const code = cells.filter((cell) => cell.cell_type === 'code' && sourceText(cell).trim() !== '');
  // A compiler that fails is no fault of the notebook, whose kernel has one of its own.
  const compiled = await options.compile(code.map(sourceText)).catch(() => undefined);
  const kernel = await Kernel.start({ folder: options.folder, purpose: compiled ? 'compiled-report' : 'report' });
  const collector = new OutputCollector();
  try {
    for (const [k, cell] of code.entries()) {
      const onProgress = (text: string): void =>
        options.onProgress?.(`cell ${k + 1} of ${code.length}${text && ', '}${text}`);
      onProgress('');
      const outputs: Output[] = [];
      const ending = await kernel.execute(
        sourceText(cell),
        options.timeoutSeconds,
        collector.into(outputs, onProgress),
        compiled?.[k],
      );
      Object.assign(cell, { execution_count: k + 1, outputs });
      if (ending.status === 'ok') continue;
      const thrown = errorOf(ending, options.timeoutSeconds);
      outputs.push({ output_type: 'error', ...thrown });
      const error = thrown.traceback.join('\n');
      return {
        notebook: executed,
        failure: { cell: cells.indexOf(cell) + 1, firstLine: sourceText(cell).trim().split('\n')[0], error },
      };
    }
    return { notebook: executed };
  } finally {
    await kernel.stop();
  }
}
