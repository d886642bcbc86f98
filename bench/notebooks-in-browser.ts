// npm run test:browser-kernel -- [PART OF A PATH...]. Runs the notebooks in the editor's kernel in Chromium, and
// compares what they download as with data/recorded. Exits with 1 if one fails or a finding differs.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BrowserContext } from 'playwright-core';
import type { Notebook } from '../lib/notebook/ipynb.js';
import type { NotebookRun } from '../lib/report/results.js';
import { launchChromium, press, runAll } from './editor-page.js';
import { built } from './library.js';

const { allSources } = await built<typeof import('../lib/datasets/sources.js')>('datasets/sources.js');
const { writeAtomically } = await built<typeof import('../lib/host/node/drafts.js')>('host/node/drafts.js');
const { readNotebook } = await built<typeof import('../lib/notebook/ipynb.js')>('notebook/ipynb.js');
const { editorFiles, gatherDatasets } =
  await built<typeof import('../lib/report/editor/files.js')>('report/editor/files.js');
const { builtInFolders } = await built<typeof import('../lib/report/folders.js')>('report/folders.js');
const { compareWithRecord, readRecord, recordOfRun } =
  await built<typeof import('../lib/report/record.js')>('report/record.js');
const { recordsOf, resultFiles } = await built<typeof import('../lib/report/results.js')>('report/results.js');

const site = mkdtempSync(join(tmpdir(), 'outbreak-bench-'));
const record = readRecord();
if (!record) throw new Error('There is no record.');

async function runInPage(browser: BrowserContext, path: string): Promise<{ run: NotebookRun; faults: string[] }> {
  const [page, started, faults] = [await browser.newPage(), performance.now(), [] as string[]];
  page.setDefaultTimeout(300_000);
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', ({ message }) => faults.push(message));
  await page.goto(`${pathToFileURL(join(site, 'editor/index.html')).href}#${path}`);
  await runAll(page);
  for (const text of await page.locator('.jp-Dialog').allInnerTexts())
    throw new Error(`${path} ended in a dialog: ${text}`);
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Download')]);
  const notebook = JSON.parse(readFileSync(await download.path(), 'utf8')) as Notebook;
  const [folder, file] = path.split('/');
  const run = { folder, file, notebook, seconds: (performance.now() - started) / 1000 };
  for (const output of notebook.cells.flatMap(({ outputs = [] }) => outputs))
    if (output.output_type === 'error') faults.push(output.traceback.join('\n'));
  for (const [kind, drawn] of [
    ['figure', '.chart:has(.trace)'],
    ['film', '.player:has(.day:not(:empty))'],
  ] as const) {
    const count = recordsOf([run], kind).length;
    if (count > 0)
      await page
        .locator(drawn)
        .nth(count - 1)
        .waitFor({ timeout: 60_000 })
        .catch(() => faults.push(`A ${kind} was not drawn.`));
  }
  await page.close();
  return { run, faults };
}

/** With the part of the record that this notebook makes. */
function compare(run: NotebookRun, all: NonNullable<typeof record>): ReturnType<typeof compareWithRecord> {
  const own = recordOfRun(
    new Map(resultFiles([run])),
    recordsOf([run], 'scores').flatMap(({ rows }) => rows),
  );
  const scorecard = all.scorecard.filter((row) =>
    own.scorecard.some(({ paper, id }) => paper === row.paper && id === row.id),
  );
  const tables = new Map([...all.tables].filter(([path]) => own.tables.has(path)));
  return compareWithRecord(own, { ...all, scorecard, tables }, [run.folder, ...scorecard.map(({ paper }) => paper)]);
}

/** A browser's Math rounds a last digit otherwise than Node's, so a chain takes another path. This shows by how much. */
function widestGap(run: NotebookRun, { scorecard }: NonNullable<typeof record>): string {
  const gaps = recordsOf([run], 'scores').flatMap(({ rows }) =>
    rows.flatMap(({ paper, id, reproduced: now }) => {
      const then = scorecard.find((row) => row.paper === paper && row.id === id)?.reproduced;
      if (typeof now !== 'number' || typeof then !== 'number' || now === then) return [];
      const text = ` Widest gap: ${id}, ${now.toPrecision(3)} against ${then.toPrecision(3)}.`;
      return { share: Math.abs(now - then) / Math.max(Math.abs(now), Math.abs(then)), text };
    }),
  );
  return gaps.sort((a, b) => b.share - a.share).find(({ share }) => share > 1e-6)?.text ?? '';
}

const wanted = process.argv.slice(2);
const notebooks = builtInFolders()
  .flatMap(({ name, path, files }) =>
    files.map((file): [string, Notebook] => [`${name}/${file}`, readNotebook(join(path, file))]),
  )
  .filter(([path]) => wanted.length === 0 || wanted.some((part) => path.includes(part)));
if (notebooks.length === 0) throw new Error(`No notebook has ${wanted.join(' or ')} in its path.`);
for (const [file, content] of await editorFiles(
  'all',
  notebooks,
  await gatherDatasets(allSources(), { requireData: true }),
))
  writeAtomically(join(site, file), content);

const browser = await launchChromium();
try {
  for (const [path] of notebooks) {
    const { run, faults } = await runInPage(browser, path);
    const agreement = compare(run, record);
    console.log(
      `${path}, ${run.seconds.toFixed(0)} s: ${faults.length > 0 ? 'FAILED' : 'ran'}. ${agreement?.text ?? 'It has no record.'}${widestGap(run, record)}`,
    );
    for (const fault of faults) console.log(fault);
    if (faults.length > 0 || agreement?.matches === 'no') process.exitCode = 1;
  }
} finally {
  await browser.close();
  rmSync(site, { recursive: true });
}
