// The lessons in Firefox. Playwright needs a patched one, so Puppeteer drives it.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import puppeteer from 'puppeteer-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { allSources } from '../../dist/datasets/sources.js';
import { readNotebook } from '../../dist/notebook/ipynb.js';
import { editorFiles, gatherDatasets } from '../../dist/report/editor/files.js';
import { whatIsShown } from '../support/editor.js';
import { DATA, FIREFOX, needing, newFolder, ROOT, write, writeNotebook } from '../support/index.js';

const FOLDER = join(ROOT, 'notebooks/classroom');
const PATIENCE_MS = 180_000;
const LESSONS = readdirSync(FOLDER).filter((file) => file.endsWith('.ipynb'));
const THREADS = `import { simulateAgents } from 'outbreak-workbook';
for (let k = 0; k < 20; k++) await simulateAgents({ agents: 20_000, days: 0 }, { threads: 3, cache: false });`;

/** In the page. A type error begins with its line and column. */
const isOver = () =>
  /solved|Error|^\d+:\d+ - /.test([...document.querySelectorAll('.jp-OutputArea-output')].at(-1)?.textContent);

needing({ Firefox: FIREFOX, 'the datasets': DATA }, 'the editor in Firefox, from a disk', () => {
  const site = newFolder();
  let browser;
  beforeAll(async () => {
    const notebooks = LESSONS.map((file) => [`classroom/${file}`, readNotebook(join(FOLDER, file))]);
    notebooks.push(['threads.ipynb', readNotebook(writeNotebook(join(newFolder(), 'a.ipynb'), THREADS, "'solved'"))]);
    for (const [file, content] of await editorFiles('solved', notebooks, await gatherDatasets(allSources(), {})))
      write(join(site, file), content);
    browser = await puppeteer.launch({
      browser: 'firefox',
      executablePath: FIREFOX,
      protocolTimeout: PATIENCE_MS,
      defaultViewport: { width: 1300, height: 900 },
    });
  });
  afterAll(() => browser?.close());

  /** Opens a notebook and runs it to its last output. */
  async function runAll(path) {
    const [page, problems] = [await browser.newPage(), []];
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('pageerror', (error) => problems.push(error.message));
    onTestFinished(() => page.close());
    const until = (condition) =>
      page.waitForFunction(condition, { polling: 200 }).catch(async (cause) => {
        const shown = await page.evaluate(whatIsShown).catch((error) => `The page does not answer: ${error}`);
        throw new Error([`Waited in vain for ${condition}`, shown, ...problems].join('\n'), { cause });
      });

    await page.goto(`${pathToFileURL(join(site, 'editor/index.html')).href}#${path}`);
    // At the first moment that a student could, which is before the notebook has been read.
    await until(
      () => !document.querySelector('#loading') && document.querySelector('#outbreak-bar button:enabled:first-child'),
    );
    await page.click('#outbreak-bar button');
    await until(isOver);
    return { page, problems, until, last: await page.$$eval('.jp-OutputArea-output', (all) => all.at(-1).textContent) };
  }

  test.each(LESSONS)('%s passes with its solutions, draws its figures, and is kept', async (file) => {
    const { page, problems, until, last } = await runAll(`classroom/${file}`);
    expect(last).toBe(`All 3 exercises of lesson ${file[0]} are solved.`);
    await until(
      () => document.querySelector('.chart') && !document.querySelector('.chart:not(:has(.trace, .hm, .im))'),
    );
    if (file === LESSONS[0]) {
      await until(() => document.querySelector('#outbreak-bar').textContent.includes('Saved in this browser'));
      await page.reload();
      await until(isOver);
    }
    expect(problems).toEqual([]);
  });

  // Where the kernel's own worker starts them, about one start in twenty never returns.
  test('a cell starts threads again and again', async () => {
    const { problems, last } = await runAll('threads.ipynb');
    expect([last.trim(), problems]).toEqual(['solved', []]);
  });
});
