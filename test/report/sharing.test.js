// What the notebooks of one run share, and what is readable before it ends.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { SECONDS, TimeLeft } from '../../lib/report/time-left.js';
import { CLI, newFolder, outbreak, readJson, ROOT, start, write, writeNotebook } from '../support/index.js';

const printedBy = (cwd, name) =>
  readJson(cwd, `report/notebooks/${name}.ipynb`)
    .cells.flatMap(({ outputs = [] }) => outputs.map(({ text = '' }) => text))
    .join('');
const waitFor = (file) => `while (!fs.existsSync('${file}')) await new Promise((go) => setTimeout(go, 20));`;
const OPENING = `import * as fs from 'fs';
const { cached } = require(${JSON.stringify(join(ROOT, 'dist/host/cache.js'))});`;

describe('a run of two folders with --no-cache', () => {
  const cwd = newFolder();
  const env = { OUTBREAK_CACHE: newFolder() };
  const home = () => readFileSync(join(cwd, 'report/index.html'), 'utf8');
  const hasCompiler = "console.log(Object.keys(require.cache).some((path) => path.includes('typescript-for-tslab')));";
  const early = {};
  let result;

  beforeAll(async () => {
    // The second asks while the first is at work, which goes on until then.
    const slowly = `async () => { fs.writeFileSync('begun', ''); ${waitFor('asked')} return 'first'; }`;
    writeNotebook(join(cwd, 'one/a.ipynb'), OPENING, `console.log(await cached('test', 1, ${slowly}));`);
    writeNotebook(
      join(cwd, 'one/b.ipynb'),
      OPENING,
      `${waitFor('begun')} const value = cached('test', 1, () => 'second'); fs.writeFileSync('asked', '');`,
      'console.log(await value);',
    );
    writeNotebook(join(cwd, 'two/plain.ipynb'), "import * as fs from 'fs';", waitFor('go'), hasCompiler);
    write(join(cwd, 'two/half.ts'), 'export const half = (value: number): number => value / 2;');
    writeNotebook(join(cwd, 'two/local.ipynb'), "import { half } from './half';", 'console.log(half(3));');
    const command = start(process.execPath, [CLI, 'reproduce', 'one', 'two', '--no-cache'], { cwd, env });
    try {
      await vi.waitUntil(() => command.printed.stderr.includes('Ready to read'), { timeout: 100_000 });
      Object.assign(early, { home: home(), hasPage: existsSync(join(cwd, 'report/notebooks/one/a.html')) });
    } finally {
      write(join(cwd, 'two/go'), '');
    }
    result = await command.done;
  });

  test('can be read when the first has ended, and says what is to come until it has come', () => {
    expect(result.status, result.stderr).toBe(0);
    expect(result.stderr).toMatch(/Ready to read, with 1 of 2 folders: .*report.index\.html/);
    expect(result.stderr).toMatch(/Time left: about \d+/);
    expect(early).toEqual({ home: expect.stringContaining('Still to come: Two.'), hasPage: true });
    expect(home()).not.toContain('Still to come');
  });

  test('computes once what two notebooks ask for together, and keeps nothing', () => {
    expect([printedBy(cwd, 'one/a'), printedBy(cwd, 'one/b')]).toEqual(['first\n', 'first\n']);
    expect(readdirSync(env.OUTBREAK_CACHE)).toEqual([]);
  });

  test("spares a kernel the compiler, unless its notebook imports a file of the user's", () => {
    expect([printedBy(cwd, 'two/plain'), printedBy(cwd, 'two/local')]).toEqual(['false\n', '1.5\n']);
  });
});

test('a notebook that waits for a result computes it itself when the other dies', { tags: 'slow' }, async () => {
  const cwd = newFolder();
  const dying = `async () => { fs.writeFileSync('begun', ''); ${waitFor('asked')} process.exit(7); }`;
  writeNotebook(join(cwd, 'own/a.ipynb'), OPENING, `await cached('test', 2, ${dying});`);
  writeNotebook(
    join(cwd, 'own/b.ipynb'),
    OPENING,
    `${waitFor('begun')} const value = cached('test', 2, () => 'second'); fs.writeFileSync('asked', '');`,
    'console.log(await value);',
  );
  expect((await outbreak(['reproduce', 'own'], { cwd })).status).toBe(1);
  expect(printedBy(cwd, 'own/b')).toBe('second\n');
});

test('the table of times names only what the workbook has', () => {
  expect(Object.keys(SECONDS).filter((name) => !existsSync(join(ROOT, 'notebooks', name)))).toEqual([]);
});

test('the time left follows the pace of the notebooks that ran, and not of those from the cache', () => {
  let now = 0;
  const names = Array.from({ length: 7 }, (_, k) => `own/${k}.ipynb`);
  const left = new TimeLeft(names, 2, () => now);
  left.end(names[0]);
  expect(left.text()).toBeUndefined();
  left.start(names[1]);
  left.start(names[2]);
  now = 120;
  left.end(names[1]);
  // Four have not begun, and take two minutes each, two at a time.
  expect(left.text()).toBe('about 4 min');
  // The last one has no other to share its work with.
  for (const name of names.slice(3, 6)) left.end(name);
  expect(left.text()).toBe('about 2 min');
});
