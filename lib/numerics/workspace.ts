// The loops of simd/loops.ts and their memory. One serves all arrays, which are copied in and out.
import binary from '#numeric-loops';

export type Triangular = 'solve' | 'solveTransposed' | 'multiplyTransposed';

/** An array is given by its address in bytes. */
interface Loops extends Record<
  Triangular,
  (root: number, origin: number, first: number, size: number, x: number) => void
> {
  addScaled(to: number, from: number, count: number, factor: number): void;
  addProduct(matrix: number, origin: number, first: number, values: number, count: number, weight: number): void;
  factorise(matrix: number, origin: number, first: number, last: number, size: number, border: number): void;
  convolve(kernel: number, length: number, values: number, step: number, result: number, count: number): void;
}

export interface Workspace {
  loops: Loops;
  /** The memory as numbers, and as whole numbers. */
  numbers: Float64Array;
  wholes: Int32Array;
}

const NUMBERS_IN_PAGE = 8192;

let compiled: WebAssembly.Module | undefined;
let workspace: Workspace | undefined;

/**
 * One with room for `count` numbers. A small one is replaced, and never grown: growing detaches its buffer, and after
 * a thread has detached one buffer, V8 checks every access to any typed array. That halves the speed of plain loops.
 */
export function workspaceFor(count: number): Workspace {
  if (workspace && count <= workspace.numbers.length) return workspace;
  const memory = new WebAssembly.Memory({ initial: 2 * Math.ceil(count / NUMBERS_IN_PAGE) });
  const { exports } = new WebAssembly.Instance((compiled ??= new WebAssembly.Module(binary)), { env: { memory } });
  const loops = exports as unknown as Loops;
  return (workspace = { loops, numbers: new Float64Array(memory.buffer), wholes: new Int32Array(memory.buffer) });
}
