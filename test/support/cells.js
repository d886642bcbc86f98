import { join } from 'node:path';
import { expect } from 'vitest';
import { newFolder, outbreak, readJson, ROOT, writeNotebook } from './index.js';

export const codeOf = (notebook) =>
  readJson(ROOT, 'notebooks', notebook).cells.flatMap(({ cell_type, source }) =>
    cell_type === 'code' ? source.join('') : [],
  );

/**
 * Runs notebooks, each a list of cells, and returns what each cell has printed. They go in one run, as starting a run
 * and its compiler takes longer than most of them do.
 */
export async function printedBy(notebooks) {
  const cwd = newFolder();
  notebooks.forEach((cells, k) => writeNotebook(join(cwd, `part/${k}.ipynb`), ...cells));
  const { status, stderr } = await outbreak(['reproduce', 'part'], { cwd });
  expect(status, stderr).toBe(0);
  return notebooks.map((_, k) =>
    readJson(cwd, `report/notebooks/part/${k}.ipynb`).cells.map(({ outputs }) =>
      outputs.flatMap(({ text = [] }) => text).join(''),
    ),
  );
}

/**
 * For each `name: [notebook, variable, expression]`, runs one of our notebooks as far as the cell that declares the
 * variable. Returns the values of the expressions there, by those names.
 */
export async function afterCells(parts) {
  const printed = await printedBy(
    Object.values(parts).map(([notebook, variable, expression = variable]) => {
      const sources = codeOf(notebook);
      const last = sources.findIndex((source) => new RegExp(`^const ${variable}\\b`, 'm').test(source));
      expect(last, `${notebook} declares ${variable}`).toBeGreaterThanOrEqual(0);
      return [...sources.slice(0, last + 1), `console.log(JSON.stringify(${expression}));`];
    }),
  );
  return Object.fromEntries(Object.keys(parts).map((name, k) => [name, JSON.parse(printed[k].at(-1))]));
}
