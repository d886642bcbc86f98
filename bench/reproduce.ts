import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { locateDataset } from '../lib/datasets/locate.js';
import { allSources } from '../lib/datasets/sources.js';
import { writeAtomically } from '../lib/host/node/drafts.js';
import { builtFile, PACKAGE_ROOT } from '../lib/host/node/installation.js';
import type { Finding } from './measure.js';

const RELEASE = '8f5574b';
const FIRST_PAPER = ['index.html', 'notebooks/travel-restrictions/3-results.html'];

/** The built clone that OUTBREAK_RELEASE names, or else a new one in `folder`. */
function builtRelease(folder: string): string {
  if (process.env.OUTBREAK_RELEASE) return resolve(process.env.OUTBREAK_RELEASE);
  execFileSync('git', ['clone', '--quiet', '--no-checkout', PACKAGE_ROOT, folder]);
  execFileSync('git', ['checkout', '--quiet', RELEASE], { cwd: folder });
  // It installs the packages, and builds.
  execFileSync(process.execPath, ['scripts/setup.js'], { cwd: folder, stdio: 'inherit' });
  return folder;
}

/** So that no run spends its time on downloads. */
async function gatherDatasets(folder: string): Promise<void> {
  for (const source of allSources()) {
    const located = await locateDataset(source);
    if ('bytes' in located) writeAtomically(join(folder, source.file), located.bytes);
  }
}

/** The seconds until the command has ended, and until the first paper could be read. */
async function timeRun(root: string, cache: string, data: string): Promise<{ whole: number; firstPaper: number }> {
  const cwd = mkdtempSync(`${cache}-run-`);
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  const command = spawn(process.execPath, [join(root, 'dist/cli/main.js'), 'reproduce', '--require-data'], {
    cwd,
    env: { ...process.env, OUTBREAK_CACHE: cache, OUTBREAK_DATA: data },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let [printed, firstPaper] = ['', Infinity];
  command.stderr.on('data', (text) => (printed += String(text)));
  const watch = setInterval(() => {
    if (FIRST_PAPER.every((page) => existsSync(join(cwd, 'report', page))))
      firstPaper = Math.min(firstPaper, elapsed());
  }, 100);
  const [status] = (await once(command, 'close').finally(() => clearInterval(watch))) as [number | null];
  if (status !== 0) throw new Error(`The workbook in ${root} failed:\n${printed.slice(-2000)}`);
  return { whole: elapsed(), firstPaper: Math.min(firstPaper, elapsed()) };
}

/**
 * Every notebook, from a built clone with an empty cache to the report. A shared machine changes its speed within minutes,
 * so today's runs both before and after the release's, and their mean counts.
 */
export default async function reproduce(): Promise<Finding[]> {
  const folder = mkdtempSync(join(tmpdir(), 'outbreak-bench-'));
  try {
    const data = join(folder, 'data');
    await gatherDatasets(data);
    const releaseRoot = builtRelease(join(folder, 'release'));
    const timeToday = (cache: string): ReturnType<typeof timeRun> => {
      // The first run in a clone also builds the editor.
      rmSync(builtFile('editor'), { recursive: true, force: true });
      return timeRun(PACKAGE_ROOT, join(folder, cache), data);
    };
    const before = await timeToday('earlier-cache');
    const release = await timeRun(releaseRoot, join(folder, 'release-cache'), data);
    const after = await timeToday('cache');
    const warm = await timeRun(PACKAGE_ROOT, join(folder, 'cache'), data);
    const cold = { whole: (before.whole + after.whole) / 2, firstPaper: (before.firstPaper + after.firstPaper) / 2 };
    return [
      { what: `release ${RELEASE}, seconds`, value: release.whole },
      { what: 'today, before it, seconds', value: before.whole },
      { what: 'today, after it, seconds', value: after.whole },
      { what: 'times as fast as the release', value: release.whole / cold.whole, atLeast: 2 },
      { what: 'first paper, seconds', value: cold.firstPaper },
      { what: "first paper, share of the release's time", value: cold.firstPaper / release.whole, atMost: 0.1 },
      { what: 'again with a full cache, seconds', value: warm.whole, atMost: 60 },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
