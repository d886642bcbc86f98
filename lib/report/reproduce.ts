// Runs a workbook from its datasets to its report.
import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { messageOf } from '../core/errors.js';
import { counted } from '../core/wording.js';
import { onDatasetLoaded } from '../datasets/load.js';
import { locateDataset } from '../datasets/locate.js';
import { allSources } from '../datasets/sources.js';
import { RESULTS_FOLDER } from '../host/node/cache.js';
import { draftFolder } from '../host/node/drafts.js';
import { optimiseOnlyHotCode, startThreadsRoomy } from '../host/node/optimiser.js';
import { claimOutputFolder, writeOutputFolder, type Files } from '../host/node/output-folder.js';
import { readNotebook } from '../notebook/ipynb.js';
import { editorAssets } from './editor/assets.js';
import { reportEditorFiles } from './editor/for-report.js';
import { findingsByPaper, type Findings } from './findings.js';
import { findFolders, hasLab, type NotebookFolder } from './folders.js';
import { labFiles } from './lab/files.js';
import { compareWithRecord, readRecord, recordFiles, recordOfRun, type Recorded } from './record.js';
import { numberTwins, resultFiles, scorecardOf, standInsOf, type NotebookRun } from './results.js';
import { runFolders, type Progress } from './run-folders.js';
import { reportFiles } from './site/site.js';

export interface ReproduceOptions {
  folders: string[];
  out: string;
  offline?: boolean;
  requireData?: boolean;
  cache: boolean;
  full?: boolean;
  timeoutSeconds: number;
  /** A folder into which the scorecard and the tables are written as a record. */
  record?: string;
}

/** Fetches and checks the datasets once, before any kernel starts. Returns whether all could be had. */
async function prepareData(folders: NotebookFolder[], options: ReproduceOptions, { log }: Progress): Promise<boolean> {
  const names = folders.map(({ name }) => name);
  if (hasLab(names)) names.push('lab');
  let complete = true;
  for (const source of allSources().filter(({ usedBy }) => names.some((name) => usedBy.includes(name)))) {
    const located = await locateDataset(source, { offline: options.offline, requireData: options.requireData, log });
    if (!('missing' in located)) continue;
    log(`${source.file} was not found, and ${located.missing}. Using a synthetic stand-in.`);
    complete = false;
  }
  return complete;
}

/** An empty one, in which the notebooks of this run still share what they compute. */
function folderForThisRun(): string {
  const folder = draftFolder(tmpdir());
  process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

function conclude(runs: NotebookRun[], results: Files, record?: Recorded): { own: Recorded; findings: Findings } {
  const notebooks = runs.map(({ notebook }) => notebook);
  const [own, standIns] = [recordOfRun(results, scorecardOf(runs), notebooks), standInsOf(runs)];
  const folders = runs.map(({ folder }) => folder);
  const agreement = record && standIns.length === 0 ? compareWithRecord(own, record, folders) : undefined;
  return { own, findings: { papers: findingsByPaper(own.scorecard, standIns, record), agreement } };
}

/** Runs the notebooks, and writes the report as each folder ends, also when some of them fail. */
export async function reproduce(
  options: ReproduceOptions,
  progress: Progress,
): Promise<{ runs: NotebookRun[]; findings: Findings }> {
  const { out } = options;
  const { log } = progress;
  const { folders, notes } = findFolders(options.folders);
  for (const note of notes) log(`note: ${note}`);
  const names = folders.map(({ name }) => name);
  const tasks = folders.flatMap(({ name, path, files }) =>
    files.map((file) => ({ folder: name, path, file, notebook: readNotebook(join(path, file)) })),
  );
  const complete = await prepareData(folders, options, progress);
  await claimOutputFolder(out, 'reproduce', [
    'index.html',
    'scorecard.json',
    ...tasks.map(({ folder, file }) => `notebooks/${folder}/${file}`),
  ]);
  if (options.record) await claimOutputFolder(options.record, 'reproduce --record', ['record.json', 'scorecard.json']);
  // For the kernels, and for the lab, which reads its data in this process.
  Object.assign(process.env, {
    ...((options.offline || !complete) && { OUTBREAK_OFFLINE: '1' }),
    ...(options.requireData && { OUTBREAK_REQUIRE_DATA: '1' }),
    ...(!options.cache && { [RESULTS_FOLDER]: folderForThisRun() }),
    ...(options.full && { OUTBREAK_FULL: '1' }),
  });
  // prepareData has named each stand-in.
  onDatasetLoaded(() => {});

  // A clone builds the editor meanwhile. A failure shows when its files are asked for.
  editorAssets().catch(() => {});
  optimiseOnlyHotCode();
  startThreadsRoomy();
  const results: Files = new Map();
  let runs: NotebookRun[] = [];
  let lab: Files | undefined;
  const record = readRecord();
  const plan = {
    reuse: options.cache && complete,
    timeoutSeconds: options.timeoutSeconds,
    typeChecked: record?.notebooks ?? [],
  };
  for await (const ended of runFolders(tasks, plan, progress)) {
    const twins = numberTwins(ended);
    if (twins > 0) log(`${counted(twins, 'output')} had the name of an earlier one, and got a number after it.`);
    const fresh = resultFiles(ended);
    for (const [path, content] of fresh) results.set(path, content);
    runs = [...runs, ...ended].sort((a, b) => names.indexOf(a.folder) - names.indexOf(b.folder));
    if (!lab) fresh.push(...(lab = hasLab(names) ? await labFiles() : new Map()));

    const unfinished = names.filter((name) => !runs.some(({ folder }) => folder === name));
    if (unfinished.length === 0) break;
    const { own, findings } = conclude(runs, results, record);
    const pages = reportFiles(runs, own.scorecard, findings, { hasEditor: false, unfinished });
    await writeOutputFolder(out, new Map([...fresh, ...pages]), log, { keepOthers: true });
    log(
      `Ready to read, with ${names.length - unfinished.length} of ${names.length} folders: ${resolve(out, 'index.html')}`,
    );
  }

  const editor = await reportEditorFiles(out, runs).catch((error: unknown): Files => {
    log(`warning: The report has no editor. ${messageOf(error)}`);
    return new Map();
  });
  const { own, findings } = conclude(runs, results, record);
  const pages = reportFiles(runs, own.scorecard, findings, { hasEditor: editor.size > 0, unfinished: [] });
  await writeOutputFolder(out, new Map([...results, ...pages, ...(lab ?? []), ...editor]), log);
  if (options.record) {
    if (runs.some(({ failure }) => failure)) log('The record was not written, as a notebook failed.');
    else await writeOutputFolder(options.record, recordFiles(own), log);
  }
  return { runs, findings };
}
