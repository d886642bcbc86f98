// Our own results on the real data, as data/recorded holds them: how they are written, read and compared with a run.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { parse, version } from '../core/options.js';
import { counted } from '../core/wording.js';
import { sha256 } from '../host/node/files.js';
import { PACKAGE_ROOT } from '../host/node/installation.js';
import type { Files } from '../host/node/output-folder.js';
import { sourceText, type Notebook } from '../notebook/ipynb.js';
import type { ScoreRow } from '../notebook/scorecard.js';

export interface Recorded {
  /** The version of Node.js that made it. Another may round differently, and so draw other numbers. */
  node: string;
  scorecard: ScoreRow[];
  /** The text of each CSV file, by its path in a report. */
  tables: Map<string, string>;
  /** The `codeHash` of each notebook that made it. The tests check their types, so a run need not. */
  notebooks: string[];
}

export interface Agreement {
  /** `findings` if they are all as recorded, but some numbers are not. */
  matches: 'all' | 'findings' | 'no';
  /** One sentence or two. */
  text: string;
  changedFindings: string[];
  /** Rows and tables. */
  changedNumbers: string[];
}

const RECORD_FOLDER = join(PACKAGE_ROOT, 'data', 'recorded');

/** These tables are little more than the publishers' data, which are not ours to pass on. */
const DATA_TABLES = [
  'travel-restrictions/edges',
  'travel-restrictions/degrees',
  'travel-restrictions/lockdowns',
  'travel-restrictions/first-cases',
  'reproduction-number/flights',
  'what-if-europe/agents-by-country',
];
const RELATIVE_ERROR = 1e-6;
const NAMED = 5;

export function codeHash({ cells }: Notebook): string {
  return sha256(JSON.stringify(cells.filter((cell) => cell.cell_type === 'code').map(sourceText)));
}

export function recordOfRun(files: Files, scorecard: ScoreRow[], notebooks: Notebook[] = []): Recorded {
  const tables = [...files].flatMap(([path, text]): [string, string][] =>
    path.startsWith('tables/') && typeof text === 'string' && !DATA_TABLES.some((name) => path === `tables/${name}.csv`)
      ? [[path, text]]
      : [],
  );
  return { node: process.versions.node, scorecard, tables: new Map(tables), notebooks: notebooks.map(codeHash) };
}

export function recordFiles({ node, scorecard, tables, notebooks }: Recorded): Files {
  return new Map([
    ['record.json', `${JSON.stringify({ version: 1, node, notebooks }, null, 2)}\n`],
    ['scorecard.json', `${JSON.stringify(scorecard, null, 2)}\n`],
    ...tables,
  ]);
}

export function readRecord(folder = RECORD_FOLDER): Recorded | undefined {
  if (!existsSync(join(folder, 'record.json'))) return undefined;
  const text = (path: string): string => readFileSync(join(folder, path), 'utf8');
  const about = JSON.parse(text('record.json')) as { version: unknown; node: string; notebooks?: string[] };
  parse(version(1), about.version, `The version of ${folder}`);
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => path.replaceAll('\\', '/'));
  return {
    node: about.node,
    scorecard: JSON.parse(text('scorecard.json')) as ScoreRow[],
    tables: new Map(paths.filter((path) => path.endsWith('.csv')).map((path) => [path, text(path)])),
    notebooks: about.notebooks ?? [],
  };
}

function isSame(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, k) => isSame(item, b[k]));
  if (typeof a !== 'number' || typeof b !== 'number') return a === b;
  return Math.abs(a - b) <= RELATIVE_ERROR * Math.max(Math.abs(a), Math.abs(b)) + 1e-12;
}

function named(names: string[]): string {
  return names.slice(0, NAMED).join(', ') + (names.length > NAMED ? ` and ${names.length - NAMED} more` : '');
}

/** Over the `folders` that were run. Nothing if the record has none of them. */
export function compareWithRecord(run: Recorded, record: Recorded, folders: string[]): Agreement | undefined {
  const rows = record.scorecard.filter(({ paper }) => folders.includes(paper));
  const tables = [...record.tables].filter(([path]) => folders.includes(path.split('/')[1]));
  if (rows.length + tables.length === 0) return undefined;
  const [changedFindings, changedNumbers]: string[][] = [[], []];
  for (const { paper, id, finding, reproduced } of rows) {
    const now = run.scorecard.find((row) => row.paper === paper && row.id === id);
    // Other draws may carry a value into or out of the margin round its limit.
    const isBorderline = now !== undefined && now.finding !== 'no-data' && [finding, now.finding].includes('too-close');
    if (now?.finding !== finding && !isBorderline) changedFindings.push(`${paper}/${id}`);
    else if (!isSame(now?.reproduced, reproduced)) changedNumbers.push(`${paper}/${id}`);
  }
  const cells = (text = ''): unknown =>
    Papa.parse(text, { delimiter: ',', dynamicTyping: true, skipEmptyLines: true }).data;
  for (const [path, text] of tables) if (!isSame(cells(run.tables.get(path)), cells(text))) changedNumbers.push(path);

  const lists = { changedFindings, changedNumbers };
  const [ours, theirs] = [run, record].map(({ node }) => node.split('.')[0]);
  const cause =
    ours === theirs ? '' : ` The record was made with Node.js ${theirs}, and ${ours} may draw other random numbers.`;
  if (changedFindings.length > 0)
    return {
      matches: 'no',
      text: `This run differs from the record in ${counted(changedFindings.length, 'finding')}: ${named(changedFindings)}.${cause}`,
      ...lists,
    };
  if (changedNumbers.length > 0)
    return {
      matches: 'findings',
      text: `No finding of this run differs from the record, but some numbers do: ${named(changedNumbers)}.${cause}`,
      ...lists,
    };
  return {
    matches: 'all',
    text: `This run matches the record, in ${counted(rows.length, 'claim')} and ${counted(tables.length, 'table')}.`,
    ...lists,
  };
}
