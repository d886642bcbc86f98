import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newFolder, outbreak, readJson, ROOT, write, writeNotebook } from '../support/index.js';

const cwd = newFolder();
write(join(cwd, 'broken/a.ipynb'), '{"cells": [');
writeNotebook(join(cwd, 'mine/notebooks/own/a.ipynb'), '1');
write(join(cwd, 'wrong/eurostat-ttr00012.tsv'), 'not the pinned file');

test.each([
  [['nonsense'], /unknown command/],
  [['reproduce', '--bogus'], /unknown option/],
  [['reproduce', '--timeout', 'soon'], /--timeout must be a number.*"soon"/],
  [['reproduce', 'nowhere'], /"nowhere" is not a folder, nor one of ours: travel-restrictions/],
  [['reproduce', 'wrong'], /no notebooks in wrong/],
  [['reproduce', 'broken'], /a\.ipynb is not a notebook/],
  [['reproduce', 'mine', '--out', 'broken/a.ipynb'], /is a file, not a folder/],
  [['reproduce', 'mine', '--out', 'mine'], /a\.ipynb exists, and we did not write it/],
  [['network', 'flows.csv', '--reopen', '2020-03-01'], /--reopen needs --close/],
  [['init', 'broken/a.ipynb'], /Cannot write .*is a file/],
  [['reproduce'], /The dataset eurostat-ttr00012\.tsv has the wrong hash/],
])('%j is one message and exit 2', async (args, message) => {
  const { status, stdout, stderr } = await outbreak(args, { cwd, env: { OUTBREAK_DATA: join(cwd, 'wrong') } });
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('init writes the notebooks and the models, and keeps those that the user has changed', async () => {
  const folder = newFolder();
  const mine = write(join(folder, 'notebooks/travel-restrictions/3-results.ipynb'), 'mine');
  const myModel = write(join(folder, 'models/towns.yaml'), 'mine');
  const { status, stdout, stderr } = await outbreak(['init', folder]);
  expect(status).toBe(0);
  expect(stderr).toMatch(/Kept your .*3-results/);
  expect(readFileSync(mine, 'utf8')).toBe('mine');
  expect(readJson(folder, 'notebooks/travel-restrictions/4-discussion.ipynb').nbformat).toBe(4);
  expect(stderr).toMatch(/Kept your .*towns\.yaml/);
  expect(readFileSync(myModel, 'utf8')).toBe('mine');
  expect(readdirSync(join(folder, 'models'))).toEqual(readdirSync(join(ROOT, 'data/models')));
  expect(stdout).toContain('and 7 models');
  const [, model] = /outbreak simulate "?([^"\n]+)/.exec(stdout);
  expect(readFileSync(model)).toEqual(readFileSync(join(ROOT, 'data/models/sir.yaml')));
});

test("installing the kernel again keeps the user's additions", async () => {
  const home = newFolder();
  const path = write(join(home, 'kernels/outbreak-tslab/kernel.json'), '{"argv": ["old"], "env": {"A": "1"}}');
  await outbreak(['kernel', 'install'], { env: { JUPYTER_DATA_DIR: home } });
  expect(readJson(path)).toMatchObject({
    env: { A: '1' },
    argv: [process.execPath, expect.stringMatching(/launcher\.js$/), '{connection_file}'],
  });
});

test('copies of one notebook keep their own names and outputs in the report', { tags: 'slow' }, async () => {
  const folder = newFolder();
  for (const student of ['ana', 'bob']) {
    const code = `import { showTable } from 'outbreak-workbook';\nshowTable([{ by: '${student}' }], { name: 'answer' });`;
    writeNotebook(join(folder, `handed/${student}.ipynb`), { markdown: '# Lesson' }, code);
  }
  expect((await outbreak(['reproduce', 'handed'], { cwd: folder })).status).toBe(0);
  const text = (path) => readFileSync(join(folder, 'report', path), 'utf8');
  expect(text('index.html')).toMatch(/ana\.ipynb: Lesson[^]*bob\.ipynb: Lesson/);
  expect(['answer', 'answer-2'].map((name) => text(`tables/handed/${name}.csv`))).toEqual(['by\nana\n', 'by\nbob\n']);
  expect(text('notebooks/handed/bob.html')).toContain('answer-2.csv');
});
