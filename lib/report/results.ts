// What a run of the notebooks has produced, read from their outputs.
import { formatCsv } from '../core/csv.js';
import { paperNames, readPaper } from '../datasets/published.js';
import type { Content } from '../host/host.js';
import type { Failure } from '../kernel/run-notebook.js';
import { isFileName } from '../notebook/display.js';
import { formatNotebook, recordOf, type Notebook, type Output } from '../notebook/ipynb.js';
import { FILES_TYPE, type OutputRecord } from '../notebook/outputs.js';
import { notChecked, type ScoreRow } from '../notebook/scorecard.js';

export interface NotebookRun {
  folder: string;
  file: string;
  notebook: Notebook;
  failure?: Failure;
  seconds: number;
}

function outputsOf({ notebook }: NotebookRun): Output[] {
  return notebook.cells.flatMap(({ outputs = [] }) => outputs);
}

export function recordsOf<K extends OutputRecord['kind']>(
  runs: NotebookRun[],
  kind: K,
): Extract<OutputRecord, { kind: K }>[] {
  const records = runs.flatMap(outputsOf).map(recordOf);
  return records.filter((record): record is Extract<OutputRecord, { kind: K }> => record?.kind === kind);
}

export function standInsOf(runs: NotebookRun[]): string[] {
  return [...new Set(recordsOf(runs, 'dataset').flatMap(({ file, standIn }) => (standIn ? file : [])))];
}

/** A row for every claim of every paper that was run, so that a claim which no notebook reached cannot vanish. */
export function scorecardOf(runs: NotebookRun[]): ScoreRow[] {
  const scored = recordsOf(runs, 'scores').flatMap(({ rows }) => rows);
  const named = new Set([...runs.map(({ folder }) => folder), ...scored.map(({ paper }) => paper)]);
  const unreached = runs.some(({ failure }) => failure) ? 'Not reached: a notebook failed.' : 'No notebook scored it.';
  return [...named]
    .filter((paper) => paperNames().includes(paper))
    .flatMap((paper) =>
      readPaper(paper).claims.map(
        (claim) =>
          scored.findLast((row) => row.paper === paper && row.id === claim.id) ??
          notChecked(paper, claim, claim.unchecked ?? unreached),
      ),
    );
}

/** Where a saved output goes, from its kind of folder and its file name. */
export type FileLink = (kind: 'figures' | 'tables', file: string) => string;

export function savedFiles(output: Output, place: FileLink): [string, Content][] {
  const record = recordOf(output);
  if (output.output_type !== 'display_data' || !record || !('name' in record) || !isFileName(record.name ?? ''))
    return [];
  if (record.kind !== 'table') {
    return (['svg', 'png', 'mp4'] as const).flatMap((type): [string, Content][] => {
      const text = output.data[FILES_TYPE]?.[type];
      return text
        ? [[place('figures', `${record.name}.${type}`), type === 'svg' ? text : Buffer.from(text, 'base64')]]
        : [];
    });
  }
  // A CSV travels without the page that warns of it.
  const columns = record.standIn ? [...record.columns, 'data'] : record.columns;
  const rows = record.standIn ? record.rows.map((row) => [...row, 'synthetic stand-in']) : record.rows;
  return [[place('tables', `${record.name}.csv`), formatCsv(columns, rows)]];
}

/** Numbers the later ones of a folder's outputs that share a name, as in copies of one lesson. Returns how many. */
export function numberTwins(runs: NotebookRun[]): number {
  const taken = new Set<string>();
  let renamed = 0;
  for (const run of runs) {
    for (const record of outputsOf(run).map(recordOf)) {
      if (!record || !('name' in record) || !record.name) continue;
      const { kind, name } = record;
      // Some disks take two names that differ in case for one.
      const key = (): string => `${run.folder}/${kind}/${record.name}`.toLowerCase();
      for (let copy = 2; taken.has(key()); copy++) record.name = `${name.slice(0, 70)}-${copy}`;
      taken.add(key());
      if (record.name !== name) renamed++;
    }
  }
  return renamed;
}

/** The executed notebooks, tables and figures, by their paths in the report. */
export function resultFiles(runs: NotebookRun[]): [string, Content][] {
  return runs.flatMap((run): [string, Content][] => [
    [`notebooks/${run.folder}/${run.file}`, formatNotebook(run.notebook)],
    ...outputsOf(run).flatMap((output) => savedFiles(output, (kind, file) => `${kind}/${run.folder}/${file}`)),
  ]);
}
