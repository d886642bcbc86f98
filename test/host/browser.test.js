// The public API in a Web Worker, bundled as a user would: by esbuild with no settings.
import { build } from 'esbuild';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import * as library from '../../dist/index.js';
import { standInFor } from '../../lib/datasets/stand-ins/index.js';
import { launch, visit } from '../support/browser.js';
import { csvOf, simulatedCases, TRUTH } from '../support/epidemics.js';
import { CHROMIUM, needing, newFolder, ROOT, write } from '../support/index.js';

let bundle;
beforeAll(async () => {
  const project = newFolder();
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(ROOT, join(project, 'node_modules/outbreak-workbook'), 'junction');
  const entry = write(join(project, 'main.js'), "export * from 'outbreak-workbook';");
  bundle = await build({ entryPoints: [entry], bundle: true, write: false, globalName: 'library', logLevel: 'silent' });
});

test('the whole library bundles for a browser, with no warning', () => expect(bundle.warnings).toEqual([]));

needing({ Chromium: CHROMIUM }, 'in a Web Worker', () => {
  let browser, page, problems;
  beforeAll(async () => {
    ({ page, problems } = await visit((browser = await launch()), 'about:blank'));
    const serve = `
      self.fetch = async () => new Response(null, { status: 404 });
      onmessage = ({ data: [code, input] }) =>
        Promise.resolve().then(() => eval(code)(library, input)).then((value) => postMessage({ value }), (error) => postMessage({ error: String(error) }));`;
    await page.evaluate(
      (code) => void (window.worker = new Worker(URL.createObjectURL(new Blob([code])))),
      bundle.outputFiles[0].text + serve,
    );
  });
  afterAll(async () => (await browser?.close(), expect(problems).toEqual([])));

  /** Calls `work` with the library and `input`, in the worker. */
  async function inWorker(work, input) {
    const { value, error } = await page.evaluate(
      (message) =>
        new Promise((resolve, reject) => {
          Object.assign(window.worker, {
            onmessage: ({ data }) => resolve(data),
            onerror: (event) => reject(event.message),
          });
          window.worker.postMessage(message);
        }),
      [String(work), input],
    );
    if (error) throw new Error(error);
    return value;
  }

  test('it has every name that it has in Node', async () => {
    expect(await inWorker((own) => Object.keys(own).sort())).toEqual(Object.keys(library).sort());
  });

  test(
    'a file is read, fitted, saved, put in a table and drawn, with the results of Node',
    { tags: 'slow' },
    async () => {
      const text = csvOf(simulatedCases(TRUTH, 40, library.randomStream(1)));
      const analyse = async (own, [csv, path]) => {
        const { regions } = await own.readCases(new File([csv], 'cases.csv'));
        const { fits } = await own.fitReproduction({ cases: regions, model: 'tanh' });
        own.saveFit(fits[0], path);
        const fit = own.loadFit(path);
        const table = own.toTable(own.posteriorRows([fit]));
        const figure = own.forecastChart(fit);
        return {
          ...fit.parameters.Rt,
          columns: table.columns,
          cell: table.at(0, 'Rt'),
          curves: figure.data.map(({ name }) => name),
        };
      };
      const [there, here] = [
        await inWorker(analyse, [text, 'fit.json']),
        await analyse(library, [text, join(newFolder(), 'fit.json')]),
      ];
      expect(there).toMatchObject({ columns: here.columns, curves: here.curves, cell: there.mean });
      // Engines differ in the last bit of exp and log, and a chain magnifies that: so to four Monte Carlo errors.
      expect(Math.abs(there.mean - here.mean)).toBeLessThan(4 * here.sd * Math.sqrt(2 / here.essBulk));
    },
  );

  test('each kind of packed file is read as in Node.js', { tags: 'slow' }, async () => {
    const folder = join(ROOT, 'test/fixtures/packed');
    const files = readdirSync(folder).map((name) => [...readFileSync(join(folder, name))]);
    const readAll = (own, all) =>
      Promise.all(all.map((bytes) => own.readCases(new File([new Uint8Array(bytes)], 'a'))));
    expect(await inWorker(readAll, files)).toEqual(await readAll(library, files));
  });

  test('tables are filtered and joined by danfo', async () => {
    const rows = await inWorker(({ toTable, joinTables }) => {
      const left = toTable([1, 2, 3].map((id) => ({ id, square: id * id })));
      const right = toTable([3, 2].map((id) => ({ id, name: `n${id}` })));
      return joinTables(left.query(left.square.gt(4)), right, { on: ['id'] }).values;
    });
    expect(rows).toEqual([[3, 9, 'n3']]);
  });

  test('with no download, datasets have their stand-ins, and the agents run and are shown', async () => {
    const { text, first, days } = await inWorker(async (own) => {
      const run = await own.simulateAgents({ agents: 50_000, days: 3 }, { threads: 2, frames: true });
      await own.showFilm(run);
      await own.showFigure(own.frameChart(run, { days: [3] }));
      const { regions } = await own.readCases(await own.exampleFile('ecdc-2020-04-26.csv'));
      return { days: run.days, first: regions[0].values, text: own.published('travel-restrictions', 'r0-mean') };
    });
    const { regions } = await library.readCases(new File([await standInFor('ecdc-2020-04-26.csv')], 'a.csv'));
    expect([first, text]).toEqual([regions[0].values, library.published('travel-restrictions', 'r0-mean')]);
    expect(days.map(({ susceptible, incubating, infectious }) => susceptible + incubating + infectious)).toEqual(
      new Array(4).fill(50_000),
    );
  });

  test('a path gets a message that says why it cannot be read', async () => {
    await expect(inWorker((own) => own.readCases('cases.csv'))).rejects.toThrow(
      /InputError: .*A browser cannot open the disk/,
    );
  });
});
