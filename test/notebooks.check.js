// Runs every notebook on the real data and opens the report. It takes minutes, so it is not part of "npm test".
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { mapInParallel } from '../lib/core/concurrency.js';
import { published, readPaper } from '../lib/datasets/published.js';
import { allSources } from '../lib/datasets/sources.js';
import { testReportPages } from './notebooks/report-pages.js';
import { launch, visit } from './support/browser.js';
import { editorIn } from './support/editor.js';
import { CHROMIUM, DATA, fixture, needing, newFolder, outbreak, readCsv, readJson, ROOT } from './support/index.js';
import { isRaw } from './support/pages.js';

const FIGURES = { 'travel-restrictions': 3, 'reproduction-number': 7, 'what-if-europe': 4 };

needing({ 'the datasets': DATA }, 'every notebook on the real data', () => {
  const out = newFolder();
  let result;
  beforeAll(async () => {
    result = await outbreak(['reproduce', '--require-data', '--out', out], { env: { TZ: 'Pacific/Kiritimati' } });
  });

  test('finishes, and prints the summary and the place of the report', () => {
    expect(result.status, result.stderr).toBe(0);
    expect(result.stdout).toMatch(/Scorecard[^]*travel-restrictions[^]*All numbers, by group/);
    expect(result.stdout).toContain(join(out, 'index.html'));
    expect(result.stdout + result.stderr).not.toContain('stand-in');
  });

  test('agrees with the record, and in every number on the version of Node.js that made it', () => {
    const { record } = readJson(out, 'provenance.json');
    expect([record.changedFindings, result.stdout]).toEqual([[], expect.stringContaining(record.text)]);
    if (parseInt(readJson(ROOT, 'data/recorded/record.json').node) !== parseInt(process.versions.node)) return;
    expect(record.changedNumbers, 'If that is intended, run "npm run record".').toEqual([]);
    expect(readJson(out, 'scorecard.json').map(({ id, answer }) => [id, answer])).toEqual(
      readJson(ROOT, 'data/recorded/scorecard.json').map(({ id, answer }) => [id, answer]),
    );
  });

  test('each executed notebook is under 2 MB, and has each figure as a picture and for Plotly', () => {
    const paths = readdirSync(join(out, 'notebooks'), { recursive: true }).filter((file) => file.endsWith('.ipynb'));
    expect(paths.filter((path) => statSync(join(out, 'notebooks', path)).size >= 2e6)).toEqual([]);
    const figures = paths
      .flatMap((path) => readJson(out, 'notebooks', path).cells.flatMap(({ outputs = [] }) => outputs))
      .filter(({ data }) => data?.['application/vnd.outbreak.v1+json']?.kind === 'figure');
    expect(figures.length).toBeGreaterThan(50);
    expect(figures.filter(({ data }) => !data['image/png'] || !data['application/vnd.plotly.v1+json'])).toEqual([]);
  });

  test.each(Object.keys(FIGURES))(
    'scores every claim of %s that can be checked, with a reason for each miss',
    (paper) => {
      const rows = readJson(out, 'scorecard.json').filter((row) => row.paper === paper);
      const { claims } = readPaper(paper);
      expect(rows.map(({ id }) => id)).toEqual(claims.map(({ id }) => id));
      expect(rows.filter(({ finding }, k) => finding === 'no-data' && !claims[k].unchecked)).toEqual([]);
      expect(rows.filter(({ answer }, k) => claims[k].main && (!answer || /NaN|undefined/.test(answer)))).toEqual([]);
      expect(
        rows.filter(({ verdict, reason }) => (verdict !== 'reproduced' && !reason) || /NaN|undefined/.test(reason)),
      ).toEqual([]);
    },
  );

  test('agrees with the independent reading of the first paper', () => {
    const row = (id) =>
      readJson(out, 'scorecard.json').find((row) => row.paper === 'travel-restrictions' && row.id === id);
    expect(row('r0-mean')).toMatchObject({
      published: 4.62,
      reproduced: expect.closeTo(4.67, 2),
      verdict: 'reproduced',
    });
    expect(row('rho-italy')).toMatchObject({ reproduced: expect.closeTo(5.1, 1), verdict: 'differs' });
    expect(row('degree-germany').reproduced).toBeCloseTo(110, 0);
    expect(row('reached-last').reproduced).toBe('Estonia, Slovakia, Slovenia');
    const expected = fixture('travel-restrictions-fits.csv').map(({ region, d0, R0, eta }) => ({
      region,
      d0,
      R0: expect.closeTo(R0, 2),
      eta: expect.closeTo(eta, 4),
    }));
    expect(readCsv(out, 'tables/travel-restrictions/fits.csv')).toMatchObject(expected);
  });

  test('agrees with the independent reading of the second paper', () => {
    const rows = readJson(out, 'scorecard.json').filter((row) => row.paper === 'reproduction-number');
    const means = rows.filter(({ id }) => /^(r0|rt|tstar|b)-(?!eu|highest|lowest|literature)[a-z]+$/.test(id));
    expect(means).toHaveLength(108);
    expect(means.filter(({ verdict }) => verdict === 'differs').length).toBeLessThanOrEqual(8);
    const isWithin = ({ published, reproduced, tolerance }) =>
      Math.abs(reproduced - published) <= parseFloat(tolerance.slice(1));
    expect(means.filter(isWithin).length).toBeGreaterThanOrEqual(100);
    const table = readCsv(out, 'tables/reproduction-number/table-3.csv');
    expect(Object.keys(table[0]).join()).toMatch(
      /^region,R0,R0_sd,Rt,Rt_sd,tStar,tStar_sd,b,b_sd,delay,spearman,rhat,essBulk/,
    );
    expect(table.find(({ region }) => region === 'Netherlands').spearman).toBeCloseTo(0.96, 2);
    expect(table.at(-1)).toMatchObject({
      region: 'European Union',
      R0: expect.closeTo(4.62, 1),
      Rt: expect.closeTo(0.7, 1),
    });
    const findings = readCsv(out, 'tables/reproduction-number/delay-findings.csv').map(({ value }) => value);
    expect(findings.slice(0, 4)).toEqual(['19 of 25', 12.61, 7.94, '25 of 25']);
  });

  test("Table 3's file has the published values, and withholds the delays that its page does", () => {
    const table = readCsv(out, 'tables/reproduction-number/table-3.csv');
    expect(table[0]).toMatchObject({
      region: 'Austria',
      R0_published: 5.21,
      b_sd_published: 0.54,
      delay_published: 6.45,
    });
    expect(table.filter(({ delay }) => delay === null).map(({ region }) => region)).toEqual(['Bulgaria', 'Slovakia']);
    expect(table.find(({ region }) => region === 'Netherlands').spearman_published).toBe(
      published('reproduction-number', 'spearman-netherlands'),
    );
    expect(readCsv(out, 'tables/reproduction-number/delays.csv').filter((row) => row.published !== null)).toHaveLength(
      25,
    );
    const page = readFileSync(join(out, 'notebooks/reproduction-number/3.1-results.html'), 'utf8');
    expect(page).toMatch(/id="table-3.csv">(?:(?!<tbody)[^])*Spearman/);
  });

  test("no notebook's table has a raw heading, or a number in the thousands without its comma", () => {
    const tables = readdirSync(join(out, 'notebooks'), { recursive: true })
      .filter((path) => path.endsWith('.ipynb'))
      .flatMap((path) => readJson(out, 'notebooks', path).cells.flatMap(({ outputs = [] }) => outputs))
      .flatMap(({ data }) => data?.['application/vnd.outbreak.v1+json']?.shown ?? []);
    expect(tables.length).toBeGreaterThan(50);
    expect(tables.flatMap(({ headings, rows }) => [...headings, ...rows.flat()]).filter(isRaw)).toEqual([]);
  });

  test.each(Object.entries(FIGURES))('saves the figures of %s as SVG and PNG', (paper, count) => {
    for (let number = 1; number <= count; number++) {
      expect(readFileSync(join(out, 'figures', paper, `figure-${number}.svg`), 'utf8')).toMatch(/^<svg/);
      expect(readFileSync(join(out, 'figures', paper, `figure-${number}.png`)).toString('latin1', 1, 4)).toBe('PNG');
    }
  });

  test('has the scores of the backtest in their fixed columns', () => {
    const rows = readCsv(out, 'tables/beyond/forecast-scores.csv');
    expect(Object.keys(rows[0]).join()).toMatch(/^region,method,horizon,observed,median,lower95,upper95,wis/);
    expect([new Set(rows.map(({ region }) => region)).size, new Set(rows.map(({ method }) => method)).size]).toEqual([
      27, 5,
    ]);
  });

  test('each lesson passes its checks with the solutions, and fails each of them without', async () => {
    const copy = newFolder();
    await outbreak(['init', copy, '--students']);
    const { status, stderr } = await outbreak([
      'reproduce',
      join(copy, 'notebooks/classroom'),
      '--out',
      join(copy, 'report'),
    ]);
    const lessons = readdirSync(join(copy, 'notebooks/classroom'));
    expect([status, lessons.length]).toEqual([1, 7]);
    lessons.forEach((file, k) => {
      expect(readFileSync(join(out, 'notebooks/classroom', file), 'utf8')).toContain(
        `All 3 exercises of lesson ${k + 1} are solved`,
      );
      expect(stderr).toContain(`Still to solve: ${k + 1}.1, ${k + 1}.2, ${k + 1}.3.`);
    });
  });

  test('a second run takes our notebooks from the cache, and gives the same scorecard', async () => {
    const again = newFolder();
    await outbreak(['reproduce', '--require-data', '--out', again]);
    expect(readJson(again, 'scorecard.json')).toEqual(readJson(out, 'scorecard.json'));
  });

  test('records the hash of each dataset', () => {
    const hashes = (list) => list.map(({ sha256 }) => sha256).sort();
    expect(hashes(readJson(out, 'provenance.json').datasets)).toEqual(hashes(allSources()));
  });

  needing({ Chromium: CHROMIUM }, 'in a browser, from the folder', () => {
    let browser;
    beforeAll(async () => void (browser = await launch()));
    afterAll(() => browser?.close());
    const open = (path, viewport) => visit(browser, pathToFileURL(join(out, path)).href, viewport);
    const files = () => readdirSync(out, { recursive: true }).filter((file) => !/^(lab|editor)/.test(file));

    test(
      'each page draws its figures and equations, with no error, dead link or outside request',
      { timeout: 400_000 },
      async () => {
        const present = new Set([...files(), 'lab/index.html', 'editor/index.html'].map((file) => join(out, file)));
        let [figures, equations] = [0, 0];
        const pages = files().filter((file) => file.endsWith('.html'));
        await mapInParallel(pages, 2, async (path) => {
          const { page, problems } = await open(path);
          await page.waitForFunction(() => !document.querySelector('.chart img:not([hidden])'), null, {
            timeout: 90_000,
          });
          for (const plot of await page.locator('.plot').all()) {
            expect(await plot.locator('.trace path, .shapelayer path[d*=Q]').count(), path).toBeGreaterThan(0);
            figures++;
          }
          const own = await page.locator('.katex-display').count();
          equations += own;
          expect(await page.locator('.katex-error, [data-title*="Share"]').count(), path).toBe(0);
          const links = await page
            .locator('a')
            .evaluateAll((all) => all.map(({ href }) => href).filter((href) => href.startsWith('file:')));
          expect(
            links.filter((link) => !present.has(fileURLToPath(link))),
            path,
          ).toEqual([]);
          expect(problems, path).toEqual([]);
          await page.close();
        });
        expect(figures).toBe(files().filter((file) => file.endsWith('.svg')).length);
        expect(equations).toBeGreaterThan(0);
      },
    );

    test('"Edit and run" opens the notebook of its page, which runs there on the real data', async () => {
      const { page, problems } = await open('notebooks/travel-restrictions/2.2-mobility-model.html');
      await page.getByRole('main').getByRole('link', { name: 'Edit and run' }).click();
      const editor = await editorIn(page);
      expect(await page.title()).toContain('2.2-mobility-model.ipynb');
      expect((await editor.runAll()).join()).toMatch(/Data: eurostat-avia/);
      await page.locator('.choroplethlayer path').first().waitFor({ state: 'attached' });
      expect(await page.locator('.outbreak-output table.scores').count()).toBeGreaterThan(0);
      expect(problems).toEqual([]);
    });
  });

  testReportPages(out);
});
