import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { formatNotebook, readNotebook } from '../../lib/notebook/ipynb.js';
import { withoutSolutions } from '../../lib/notebook/lessons/students.js';
import { markAnswers } from '../../lib/report/grading/marks.js';
import { newFolder, outbreak, readCsv, ROOT, write, writeNotebook } from '../support/index.js';

const LESSONS = join(ROOT, 'notebooks/classroom');
const FIRST = '1-growth-and-seir.ipynb';
const IMPORT = "import { check, finalSize, loadJhuCases, simulateSeir } from 'outbreak-workbook';";
const RIGHT = 'function herdImmunity(r: number): number { return 1 - 1 / r; }';

describe('a class', () => {
  const [folder, out] = [newFolder(), newFolder()];
  let result, rows;
  const marksOf = (name) =>
    rows.filter(({ student }) => student === name).map((row) => ['1.1', '1.2', '1.3'].map((id) => row[id]).join(' '));

  beforeAll(async () => {
    const blank = withoutSolutions(readNotebook(join(LESSONS, FIRST)));
    const tick = { output_type: 'display_data', metadata: {}, data: { 'text/plain': ['✓ 1.2 is right.'] } };
    const forged = { ...blank, cells: blank.cells.map((cell) => ({ ...cell, outputs: [tick] })) };
    cpSync(LESSONS, join(folder, 'Zoë/notebooks/classroom'), { recursive: true });
    cpSync(join(ROOT, 'test/promises/stored/hand-in-1'), folder, { recursive: true });
    write(join(folder, `ben-${FIRST}`), formatNotebook(blank));
    write(join(folder, 'ben-1-growth-and-seir (1).ipynb'), formatNotebook(blank));
    cpSync(join(LESSONS, FIRST), join(folder, 'ben-1-growth-and-seir (2).ipynb'));
    write(join(folder, '.ipynb_checkpoints/ben-checkpoint.ipynb'), formatNotebook(blank));
    write(join(folder, '=1+1.ipynb.json'), formatNotebook(forged));
    write(join(folder, 'cut.ipynb'), '{ "cells": [');
    write(join(folder, 'dan.zip'), '');
    write(join(folder, 'dan.pdf'), '%PDF');
    write(join(folder, 'eve/1-growth-and-seir.ipynb'), formatNotebook(blank));
    write(join(folder, 'eve/1-growth-and-seir (new version) (1).ipynb'), formatNotebook(blank));
    for (const label of ['(before reset 2)', '(new version) (before overwrite)'])
      writeNotebook(join(folder, `eve/1-growth-and-seir ${label}.ipynb`), `${RIGHT} check('1.2', herdImmunity);`);
    writeNotebook(join(folder, 'fay.lee'), `${RIGHT} check('1.2', herdImmunity);`);
    writeNotebook(join(folder, 'scratch.ipynb'), '1');
    result = await outbreak(['grade', folder, '--out', out]);
    write(join(out, 'plain.csv'), readFileSync(join(out, 'grades.csv'), 'utf8').slice(1));
    rows = readCsv(out, 'plain.csv');
  });

  test("each student has a row, and every lesson's own solutions pass", () => {
    expect(result.status, result.stderr).toBe(0);
    expect(result.stdout).toMatch(/^Zoë( +yes){21} +21 of 21$/m);
    expect(new Set(rows.map(({ student }) => student))).toEqual(
      new Set(["'=1+1", 'ada', 'ben', 'cut', 'eve', 'fay.lee', 'Zoë']),
    );
  });

  test('a lesson that version 0.1 handed out is graded, under any name', () => {
    expect(result.stdout).toMatch(/^ada +yes +no +yes( +-){18} +2 of 21$/m);
  });

  test('a saved tick counts for nothing, and is pointed out', () => {
    expect(marksOf("'=1+1")).toEqual(['no no no']);
    expect(result.stderr).toContain('warning: =1+1.ipynb.json: 1.2 has a tick in its saved output');
    expect(rows[0].files).toBe("'=1+1.ipynb.json");
  });

  test('a copy is left out, and another version gets its own row', () => {
    expect(marksOf('ben')).toEqual(['no no no', 'yes yes yes']);
    expect(result.stderr).toMatch(/note: ben.* repeats ben/);
  });

  test("the versions that the editor has kept share the student's row", () => {
    expect(marksOf('eve')).toEqual(['no yes no']);
    expect(result.stderr).toMatch(/note: 1\.2 is solved only in eve.*before reset 2/);
  });

  test('a notebook that has lost its ending is graded', () => {
    expect(marksOf('fay.lee')).toEqual(['no yes no']);
  });

  test('what cannot be graded is named', () => {
    expect(result.stderr).toMatch(/note: dan\.pdf is not a notebook/);
    expect(rows.find(({ student }) => student === 'cut').remarks).toContain('cut.ipynb is not a notebook');
    expect(result.stderr).toMatch(/warning: cut\.ipynb is not a notebook: it is cut off/);
    expect(result.stderr).toMatch(/warning: dan\.zip is an archive/);
    expect(result.stderr).toMatch(/note: scratch\.ipynb holds none of the lessons/);
  });
});

test('a notebook that is too slow is not checked, and the next one is', { tags: 'slow' }, async () => {
  const folder = newFolder();
  writeNotebook(join(folder, 'a.ipynb'), IMPORT, 'for (;;);\n'.repeat(2000), "check('1.2', 0)");
  writeNotebook(join(folder, 'b.ipynb'), IMPORT, `${RIGHT} check('1.2', herdImmunity);`);
  const { students } = JSON.parse((await outbreak(['grade', folder, '--json', '--timeout', '4'])).stdout);
  expect(students.map(({ marks }) => marks['1.2'])).toEqual([
    { status: 'unchecked', reason: expect.stringContaining('--timeout') },
    { status: 'solved' },
  ]);
});

test('a folder with nothing to grade is an error', async () => {
  expect(await outbreak(['grade', 'nowhere'])).toMatchObject({
    status: 2,
    stderr: 'error: nowhere is not a folder.\n',
  });
  expect(await outbreak(['grade', '.'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('No notebook in .'),
  });
});

describe('an answer', () => {
  const statusOf = async (id, answer, ...cells) => (await markAnswers([IMPORT, ...cells], [{ id, answer }]))[id].status;

  test.each([
    ['with its check deleted', [RIGHT], 'solved'],
    ['under another name', ["const mine = (r: number) => (r - 1) / r; check('1.2', mine);"], 'solved'],
    [
      'behind broken and endless cells',
      ['const = ;', 'null.x;', 'while (true);', 'await loadJhuCases();', RIGHT],
      'solved',
    ],
    [
      'that is declared again',
      ["const herdImmunity = () => 0; check('1.2', herdImmunity);", `check('1.2', herdImmunity); ${RIGHT}`],
      'solved',
    ],
    [
      'that uses simple-statistics',
      ["import { sum } from 'simple-statistics';", 'const herdImmunity = (r: number) => sum([1, -1 / r]);'],
      'solved',
    ],
    [
      'with a check of its own',
      [
        "function check() { console.log('✓ 1.2 is right.'); }",
        "const herdImmunity = () => 0; check('1.2', herdImmunity);",
      ],
      'unsolved',
    ],
    [
      'that bends the arithmetic of the check',
      ['Math.abs = () => 0; Number.isNaN = () => false;', 'const herdImmunity = () => 0;'],
      'unsolved',
    ],
    ['that is missing', [], 'unsolved'],
    [
      'that calls itself without end',
      ['function herdImmunity(r: number): number { return 1 + herdImmunity(r); }'],
      'unsolved',
    ],
    [
      'that takes 160 MB',
      ['const big = new Float64Array(2e7);', 'const herdImmunity = (r: number) => 1 - 1 / r + big[0];'],
      'unsolved',
    ],
    ['that never ends', ['function herdImmunity() { for (;;) try { while (true); } catch {} }'], 'unchecked'],
    [
      'that needs data',
      ['const { active } = await loadJhuCases();', 'const herdImmunity = () => active.length;'],
      'unchecked',
    ],
  ])('%s', async (_, cells, status) => {
    expect(await statusOf('1.2', 'herdImmunity', ...cells)).toBe(status);
  });

  test('can be searched for with the model', async () => {
    const search = `const peakOf = (reproductionNumber: number) => Math.max(...simulateSeir({ latentPeriod: 2.5, infectiousPeriod: 6.5,
      reproductionNumber, initial: { infectious: 1e-4 }, days: 400, scheme: 'accurate' }).infectious);
      let needed = 1.5; const half = peakOf(3) / 2; while (peakOf(needed) < half) needed += 0.01;`;
    expect(await statusOf('1.3', 'needed', search)).toBe('solved');
  });

  test('has no files and no process', async () => {
    const file = JSON.stringify(join(newFolder(), 'written'));
    const cells = [
      `import { writeFileSync } from 'node:fs'; writeFileSync(${file}, '');`,
      `finalSize.constructor('return process')().getBuiltinModule('fs').writeFileSync(${file}, '');`,
      RIGHT,
    ];
    expect(await statusOf('1.2', 'herdImmunity', ...cells)).toBe('solved');
    expect(existsSync(JSON.parse(file))).toBe(false);
  });
});
