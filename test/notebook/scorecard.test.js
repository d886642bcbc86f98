import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { paperNames, readPaper } from '../../lib/datasets/published.js';
import { allSources } from '../../lib/datasets/sources.js';
import { judge } from '../../lib/notebook/scorecard.js';
import { builtInFolders } from '../../lib/report/folders.js';
import { ROOT } from '../support/index.js';

test.each([
  [{ value: 4, decimals: 1 }, 4.4, 4.41],
  [{ value: -4, decimals: 1 }, -3.6, -3.59],
  [{ value: 4, sd: 0.5 }, 3, 2.99],
  [{ value: 0.9, kind: 'correlation' }, 0.85, 0.84],
  [{ value: 30, kind: 'delay' }, 32, 32.1],
  [{ value: 13944, kind: 'count' }, 13944, 13943],
  [{ value: '2020-03-09' }, '2020-03-09', '2020-03-10'],
  [{ value: true }, true, false],
  [{ value: '3 to 4', within: { min: 3, max: 4 } }, 3, 2.99],
  [{ value: 0 }, 0, NaN],
  [{ value: 0.04 }, 0.0449, 0.0451],
  [{ value: 3 }, 3.5, 3.51],
  [{ value: 0.2, decimals: 2 }, 0.22, 0.221],
  [{ value: 2e-7 }, 2.49e-7, 2.51e-7],
  [{ value: 0.71, sd: 0 }, 0.715, 0.716],
])('%j accepts %s and not %s', (claim, near, far) => {
  expect(judge('p', claim, { value: near, why: 'Because.' }, [])).toMatchObject({ verdict: 'reproduced', reason: '' });
  expect(judge('p', claim, { value: far, why: 'Because.' }, [])).toMatchObject({
    verdict: 'differs',
    reason: 'Because.',
  });
});

test.each([
  [{}, { value: 10.5 }, 'holds', 'reproduced'],
  [{}, { value: 12 }, 'unexplained', 'differs'],
  [{}, { value: 12, why: 'Shown.' }, 'explained', 'differs'],
  [{}, { value: 12, why: 'A guess.', finding: 'unexplained' }, 'unexplained', 'differs'],
  [{}, { value: 12, finding: 'error-in-paper' }, 'error-in-paper', 'differs'],
  [{}, { value: 10, finding: 'error-in-paper' }, 'holds', 'reproduced'],
  [{}, { value: 10, finding: 'no-evidence' }, 'no-evidence', 'not-checked'],
  [{}, { value: 12, finding: 'no-evidence' }, 'unexplained', 'differs'],
  [{}, { value: 10, finding: 'depends-on-reading' }, 'depends-on-reading', 'not-checked'],
  [{}, { value: 10.8, monteCarloError: 0.1 }, 'too-close', 'not-checked'],
  [{}, { value: 8.8, monteCarloError: 0.1 }, 'too-close', 'not-checked'],
  [{}, { value: 10.6, monteCarloError: 0.1 }, 'holds', 'reproduced'],
  [{}, { value: 11.4, monteCarloError: 0.1 }, 'unexplained', 'differs'],
  [{ kind: 'count' }, { value: 10, monteCarloError: 0.1 }, 'too-close', 'not-checked'],
  [{ input: true }, { value: 10 }, 'input', 'not-checked'],
])('a published 10 %j against %j is %s', (claim, result, finding, verdict) => {
  const row = judge('p', { value: 10, ...claim }, result, []);
  expect(row).toMatchObject({ finding, verdict, reproduced: result.value });
  expect(row.reason === '').toBe(finding === 'holds');
});

test.each(paperNames())('%s has three to five main claims, and a group for each claim', (paper) => {
  const { claims } = readPaper(paper);
  expect([3, 4, 5]).toContain(claims.filter(({ main }) => main).length);
  expect(claims.filter(({ group }) => !group)).toEqual([]);
});

test('the ids in stored notebooks keep their type, but for the 33 that repeated another claim', () => {
  const types = paperNames().flatMap((paper) =>
    readPaper(paper).claims.map(({ id, value, within }) => `${paper} ${id} ${within ? 'number' : typeof value}`),
  );
  const released = readFileSync(join(ROOT, 'test/promises/stored/claims-1.txt'), 'utf8').trim().split('\n');
  expect(released.filter((line) => !types.includes(line))).toHaveLength(33);
});

test('a claim is not checked on a stand-in that it needs, even if the numbers agree', () => {
  const claim = { value: 4, needs: ['jhu'] };
  expect(judge('p', claim, { value: 4 }, ['jhu-x.csv'])).toMatchObject({ verdict: 'not-checked', reproduced: null });
  expect(judge('p', claim, { value: 4 }, ['eurostat.tsv']).verdict).toBe('reproduced');
});

test.each(paperNames())('the claims of %s have their own ids, and name datasets that exist', (paper) => {
  const { claims } = readPaper(paper);
  expect(new Set(claims.map(({ id }) => id)).size).toBe(claims.length);
  const files = allSources().flatMap(({ file, usedBy }) => (usedBy.includes(paper) ? file : []));
  expect(
    claims.flatMap(({ needs = [] }) => needs).filter((start) => !files.some((file) => file.startsWith(start))),
  ).toEqual([]);
});

test('the notebooks are stored without outputs', () => {
  const paths = builtInFolders().flatMap(({ path, files }) => files.map((file) => join(path, file)));
  expect(paths.length).toBeGreaterThan(0);
  expect(paths.filter((path) => JSON.parse(readFileSync(path)).cells.some((cell) => cell.outputs?.length > 0))).toEqual(
    [],
  );
});
