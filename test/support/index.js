import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Papa from 'papaparse';
import { afterAll, describe } from 'vitest';
import { locateDataset } from '../../lib/datasets/locate.js';
import { allSources } from '../../lib/datasets/sources.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli/main.js');

// With a space in it, as many users' paths have.
const scratch = mkdtempSync(join(tmpdir(), 'outbreak test '));
afterAll(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));

export const newFolder = () => mkdtempSync(join(scratch, 'x'));

export function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
export const readCsv = (...path) =>
  Papa.parse(readFileSync(join(...path), 'utf8'), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
export const fixture = (name) => readCsv(ROOT, 'test/fixtures', name);

export const largestGap = (a, b) => Math.max(...Array.from(a, (value, k) => Math.abs(value - b[k])));

// No test downloads from outside, and none writes to the user's cache.
process.env.OUTBREAK_OFFLINE = '1';
export const USERS_PROXIES = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => /^(https?|all|no)_proxy$/i.test(name)),
);
for (const name of Object.keys(USERS_PROXIES)) delete process.env[name];
const located = await Promise.all(allSources().map((source) => locateDataset(source)));
process.env.OUTBREAK_CACHE = newFolder();
/** A folder with the real datasets, if this machine has them all. */
export const DATA = located.every((found) => 'bytes' in found) ? newFolder() : undefined;
if (DATA) {
  allSources().forEach(({ file }, k) => write(join(DATA, file), located[k].bytes));
  process.env.OUTBREAK_DATA = DATA;
}

const onPath = (name) =>
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
export const CHROMIUM =
  process.env.CHROMIUM ?? onPath('chromium') ?? onPath('chromium-browser') ?? onPath('google-chrome');
export const FIREFOX = process.env.FIREFOX ?? onPath('firefox-esr');
export const MKFIFO = onPath('mkfifo');
export const PDFTOTEXT = onPath('pdftotext');
export const OPENSSL = onPath('openssl');
export const NBCONVERT = onPath('jupyter-nbconvert');
export const JUPYTER_NOTEBOOK = onPath('jupyter-notebook');
/** The Python that runs Jupyter, and so has its client library. */
export const JUPYTER_PYTHON = NBCONVERT && /^#! ?(\S*python\S*)/.exec(readFileSync(NBCONVERT, 'latin1'))?.[1];

/** A suite that needs things from outside npm. Without them it is skipped, and says so; in CI it fails. */
export function needing(things, name, suite) {
  const missing = Object.keys(things)
    .filter((key) => !things[key])
    .join(', ');
  if (!missing) return describe(name, { tags: 'outside' }, suite);
  if (process.env.CI) throw new Error(`CI lacks ${missing}, which "${name}" needs.`);
  process.stderr.write(`Skipped "${name}": it needs ${missing}.\n`);
  return describe.skip(`${name} (needs ${missing})`, suite);
}

export function start(command, args, { env, cwd = newFolder() } = {}) {
  const child = spawn(command, args, { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (printed[name] += text));
  return { child, printed, done: once(child, 'close').then(([status]) => ({ status, ...printed })) };
}

export const run = (command, args, options) => start(command, args, options).done;
export const outbreak = (args, options) => run(process.execPath, [options?.cli ?? CLI, ...args], options);

/** The built package, as if installed, with no datasets beside it. Returns its command and an environment without them. */
export function copyWithoutData() {
  // An installed package cannot build its editor.
  if (!existsSync(join(ROOT, 'dist/editor')))
    spawnSync(process.execPath, ['--import', 'tsx', 'scripts/build-editor.ts'], { cwd: ROOT });
  const root = join(newFolder(), 'node_modules', 'outbreak-workbook');
  for (const name of ['dist', 'data', 'notebooks', 'package.json'])
    cpSync(join(ROOT, name), join(root, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'), 'junction');
  return { cli: join(root, 'dist/cli/main.js'), env: { OUTBREAK_DATA: '', OUTBREAK_CACHE: newFolder() } };
}

/** Code that holds its thread for ever and cannot be interrupted, with no load on the processor. */
export const STUCK = "eval('Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)');";

/** A cell is code, or `{ markdown }`. */
export function writeNotebook(path, ...cells) {
  const list = cells.map((cell) =>
    cell.markdown
      ? { cell_type: 'markdown', metadata: {}, source: cell.markdown }
      : { cell_type: 'code', metadata: {}, source: cell, outputs: [], execution_count: null },
  );
  const kernelspec = { name: 'outbreak-tslab', display_name: 'TypeScript', language: 'typescript' };
  return write(path, JSON.stringify({ nbformat: 4, nbformat_minor: 4, metadata: { kernelspec }, cells: list }));
}

export function isRunning(pid) {
  if (process.platform !== 'win32')
    return /^\s*[^Z\s]/.test(spawnSync('ps', ['-o', 'stat=', '-p', String(pid)]).stdout);
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
