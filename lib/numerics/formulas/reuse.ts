// Making a program takes longer than a small model takes to run. One that is given back serves again for the same terms with other
// data, as when a parameter is swept or a slider is moved.
import { Layout } from './layout.js';
import { Program } from './program.js';
import type { Shape, Term, Terms } from './terms.js';

const MOST_KEPT = 12;
const MOST_BYTES = 2e6;
const MOST_LINKS = 5000;

const shelf = new Map<string, { program: Program }>();

export interface Loan<T> {
  made: T;
  /** Nothing of it may be used after this. */
  giveBack(this: void): void;
}

/** `purpose` must hold all that `make` goes by, apart from the terms and the layout. The program comes started. */
export function borrow<T extends { program: Program }>(
  terms: Terms,
  layout: Layout,
  purpose: unknown[],
  make: () => T,
): Loan<T> {
  const isSmall = layout.links.every(({ row }) => row.length <= MOST_LINKS);
  const links = isSmall ? layout.links.map(({ row, column }) => `${row.join()} ${column.join()}`) : [];
  const [all, key] = [terms.all(), `${JSON.stringify(purpose)} ${links.join(';')} ${terms.signature()}`];
  const kept = isSmall ? (shelf.get(key) as T | undefined) : undefined;
  const made = kept ?? make();
  if (kept) kept.program.load((term) => all[term.id] ?? term);
  else made.program.start();
  shelf.delete(key);
  function giveBack(): void {
    if (!isSmall || made.program.assembly.bytes > MOST_BYTES) return;
    if (shelf.size >= MOST_KEPT) shelf.delete(shelf.keys().next().value as string);
    shelf.set(key, made);
  }
  return { made, giveBack };
}

/** The values of terms that need no state, at time 0. */
export function valuesOf(terms: Terms, roots: Term[]): Float64Array {
  const layout = new Layout(terms.sizes, roots);
  const { made, giveBack } = borrow(terms, layout, ['values', roots.map(({ id }) => id)], () => {
    const program = new Program(layout);
    return { program, write: program.writer(roots.map((term): [Term, Shape] => [term, term.shape])) };
  });
  const values = made.write(0).slice();
  giveBack();
  return values;
}
