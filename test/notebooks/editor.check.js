// The editor that needs no install, as a teacher writes it and a student uses it.
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { allSources } from '../../lib/datasets/sources.js';
import { sha256 } from '../../lib/host/node/files.js';
import { readNotebook, sourceText } from '../../lib/notebook/ipynb.js';
import { launch, visit } from '../support/browser.js';
import { editorIn, expectLinesToBeJoined, expectReplacedVersionsToBeKept, whatIsShown } from '../support/editor.js';
import {
  CHROMIUM,
  DATA,
  needing,
  newFolder,
  outbreak,
  readJson,
  ROOT,
  write,
  writeNotebook,
} from '../support/index.js';
import { plainHost } from '../support/servers.js';

const LESSON = 'classroom/1-growth-and-seir.ipynb';
const PATIENCE = { timeout: 90_000 };
const PARCEL = /outbreakParcels\[.*\] = "(.*)"/;

async function writeSite(out, ...args) {
  const { status, stderr } = await outbreak(['lab', ...args, '--out', out]);
  expect([status, stderr]).toEqual([0, '']);
}

needing({ 'the datasets': DATA }, "a class's site", () => {
  const host = newFolder();
  const site = join(host, 'teacher', 'my class');
  beforeAll(() => writeSite(site));
  const files = () => readdirSync(site, { recursive: true }).filter((file) => statSync(join(site, file)).isFile());
  const unpacked = (file) => {
    const bytes = readFileSync(join(site, file));
    const packed = PARCEL.exec(bytes.toString('latin1', 0, 2000).includes('outbreakParcels[') ? bytes : '');
    return packed ? gunzipSync(Buffer.from(packed[1], 'base64')) : bytes;
  };

  test('is under 40 MB, and holds no solution or answer, packed or plain', () => {
    expect(files().reduce((sum, file) => sum + statSync(join(site, file)).size, 0)).toBeLessThan(40e6);
    const folder = join(ROOT, 'notebooks/classroom');
    const cells = readdirSync(folder).flatMap((file) => readNotebook(join(folder, file)).cells.map(sourceText));
    const solutions = cells.flatMap((text) =>
      [...text.matchAll(/Students get: .*\n([^]*?)\/\/ End/g)].map(([, code]) => code),
    );
    const answers = cells.filter((text) => text.startsWith('**Answer.**'));
    expect([solutions.length, answers.length > 0]).toEqual([21, true]);
    // As a minifier or JSON would leave it.
    const squeezed = (text) => text.replace(/\\n|[\s\\'",]/g, '');
    const secrets = [...solutions, ...answers, 'Students get', '1 - 1 / 3.2'].map(squeezed);
    const all = files()
      .map((file) => squeezed(unpacked(file).toString()))
      .join();
    expect(all).toContain(squeezed('That is the share that is still susceptible.'));
    expect(secrets.filter((secret) => all.includes(secret))).toEqual([]);
  });

  test('carries each dataset unchanged, with its credit and its notice, and the licences of its code', () => {
    const credits = unpacked('editor/credits.html').toString().replaceAll('&#39;', "'");
    for (const { file, publisher, licence, notice = '', sha256: pinned } of allSources()) {
      expect(sha256(unpacked(`editor/data/${file}.js`))).toBe(pinned);
      for (const words of [file, publisher, licence, notice]) expect(credits).toContain(words);
    }
    for (const name of ['@jupyterlab/notebook', '@jupyterlite/services', 'tslab', 'plotly.js-dist', 'danfojs-node'])
      expect(unpacked('editor/NOTICES.txt').toString()).toMatch(new RegExp(`^${name} \\d`, 'm'));
  });

  test.each(['lab', 'editor'])('its page %s names each script and style by its content', (folder) => {
    const page = readFileSync(join(site, folder, 'index.html'), 'utf8');
    const named = [...page.matchAll(/(?:src|href)="(?:\.\/)?([\w.]+\.(?:js|css))([^"]*)"/g)];
    expect(named.length).toBeGreaterThan(2);
    for (const [, file, query] of named)
      expect(query).toBe(`?${sha256(readFileSync(join(site, folder, file))).slice(0, 12)}`);
  });

  test('is not written if a mistyped mark would leave a solution in it', async () => {
    const [own, out] = [newFolder(), newFolder()];
    writeNotebook(join(own, 'a.ipynb'), '// Solution: students get NaN\nconst secret = 42;\n// End of solution.');
    expect(await outbreak(['lab', '--notebooks', own, '--out', out])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('would give away a solution'),
    });
    expect(existsSync(join(out, 'editor'))).toBe(false);
  });

  needing({ Chromium: CHROMIUM }, 'in Chromium', () => {
    const sent = [];
    const server = plainHost(host, sent);
    let browser;
    beforeAll(
      async () => ([browser] = await Promise.all([launch(), once(server.listen(0, '127.0.0.1'), 'listening')])),
    );
    afterAll(() => (server.close(), browser?.close()));

    const onDisk = (folder) => pathToFileURL(join(folder, 'editor/index.html')).href;
    /** Any console error or outside request fails the test that opened the page. */
    async function open(address, viewport) {
      const { page, problems } = await visit(browser, address, viewport);
      onTestFinished(async ({ task }) => {
        if (task.result.state === 'fail') console.error(await page.evaluate(whatIsShown).catch(String));
        await page.close();
        expect(problems).toEqual([]);
      });
      return page;
    }

    test.each([
      ['a disk', () => onDisk(site)],
      ['a subfolder of a host', () => `http://127.0.0.1:${server.address().port}/teacher/my class/editor/index.html`],
    ])('from %s, a student solves an exercise, stops a loop, reloads, and hands in', async (_, address) => {
      const page = await open(`${address()}#${LESSON}`);
      const editor = await editorIn(page);
      const outputs = await editor.runAll();
      expect(outputs.join()).toMatch(/Data: jhu[^]*✗ 1\.1[^]*Still to solve: 1\.1, 1\.2, 1\.3/);
      await page.locator('.outbreak-output .trace path').first().waitFor();
      const exercise = editor.cells.filter({ hasText: 'function doublingTime' });
      const given = (await exercise.locator('.cm-line').allTextContents()).join('\n');
      await editor.run(exercise, given.replace('return NaN', 'return days / Math.log2(last / first)'), '✓ 1.1');

      const last = editor.cells.last();
      await editor.run(last, "console.log('going round'); for (;;);", 'going round');
      await editor.stop();
      await editor.outputOf(last).getByText('The variables are gone').waitFor();
      await editor.run(last, 'doublingTime', /Cannot find name 'doublingTime'[^]*run the cells above/);
      await editor.type(last, 'finishLesson(1);');
      await editor.saved();

      await page.reload();
      await editorIn(page);
      expect(await exercise.innerText()).toMatch(/Math\.log2[^]*✓ 1\.1/);
      await page.locator('.outbreak-output .trace path').first().waitFor();
      const [handedIn, download] = [newFolder(), await editor.download()];
      await download.saveAs(join(handedIn, 'alice', download.suggestedFilename()));
      expect((await outbreak(['grade', handedIn])).stdout).toMatch(/^alice +yes +no +no\b/m);
    });

    test('on a phone the buttons and a figure fit the screen', async () => {
      const page = await open(`${onDisk(site)}#classroom/2-numerical-schemes.ipynb`, { width: 390, height: 800 });
      await (await editorIn(page)).runAll();
      for (const part of [
        page.locator('.main-svg').first(),
        page.getByRole('button', { name: 'Download', exact: true }),
      ]) {
        // A figure is drawn anew when its room changes, and has no box meanwhile.
        const { x, width } = await vi.waitUntil(() => part.boundingBox(), PATIENCE);
        expect([x >= 0, x + width <= 390, width > 60]).toEqual([true, true, true]);
      }
    });

    /** Changes what the browser has stored for the page's course. */
    const setStored = (page, ...item) =>
      page.evaluate(async ([key, value]) => {
        const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
        const isOwn = ({ name }) => name.startsWith(`outbreak-editor ${globalThis.outbreakCourse.name}`);
        const database = await done(indexedDB.open((await indexedDB.databases()).find(isOwn).name));
        const work = database.transaction('work', 'readwrite').objectStore('work');
        if (value === null) work.delete(key);
        else work.put(value, key);
        // Leaving the page would undo a change that is not yet committed.
        await new Promise((oncomplete, onabort) => Object.assign(work.transaction, { oncomplete, onabort }));
      }, item);

    /** The site with other notebooks in it. Each is a list of cells. */
    async function courseOf(notebooks, { out = newFolder(), change = () => {} } = {}) {
      const own = join(newFolder(), 'own');
      for (const [file, cells] of Object.entries(notebooks)) change(writeNotebook(join(own, file), ...cells));
      await writeSite(out, '--notebooks', own);
      return out;
    }

    test("the kernel reports errors, completes, stops a wait, fits a student's file and hands files back", async () => {
      const cells = [
        "import { newDisplay } from 'tslab';\nimport * as ours from 'outbreak-workbook';\nconst kept = 42;\nconsole.log('old'); console.clear();\nconst shown = newDisplay(); shown.text('first'); shown.text('second');",
        "function fail() {\n  throw new RangeError('too far');\n}\nfail();",
        "ours.toTable([{ a: 1 }]).head('two');",
        "console.log('not reached');",
      ];
      const goOnAfterSecond = (path) => {
        const notebook = readJson(path);
        notebook.cells[1].metadata.tags = ['raises-exception'];
        write(path, JSON.stringify(notebook));
      };
      const out = await courseOf({ 'a.ipynb': cells }, { change: goOnAfterSecond });
      const course = readFileSync(join(out, 'editor/course.js'), 'utf8');
      write(join(out, 'editor/course.js'), course.replace('"ecdc-2020-04-26.csv",', ''));
      const page = await open(onDisk(out));
      const editor = await editorIn(page);
      await editor.press('Run all');
      await editor.cells.nth(2).getByText('Argument of type').waitFor();
      await editor.outputOf(editor.cells.nth(3)).waitFor({ state: 'attached' });
      expect((await editor.outputOf(editor.cells).allInnerTexts()).map((text) => text.trim())).toEqual([
        'second',
        expect.stringMatching(/^RangeError: too far\s+at cell \[2\], line 2, in fail/),
        expect.stringMatching(/^1:31 - Argument of type 'string'/),
        '',
      ]);
      await editor.cells.nth(2).and(page.locator('.jp-mod-active')).waitFor();
      const stored = readJson(await (await editor.download()).path());
      expect(stored.cells[1].outputs).toMatchObject([{ ename: 'RangeError', evalue: 'too far' }]);

      const cell = editor.cells.last();
      await editor.type(cell, 'ours.simulate');
      await page.keyboard.press('Tab');
      await page.locator('.jp-Completer-item', { hasText: 'simulateAgents' }).waitFor();
      await page.keyboard.press('Escape');
      await editor.run(cell, "console.log('waiting'); await new Promise(() => {});", 'waiting');
      await editor.stop();
      await editor.outputOf(cell).getByText('The cell was stopped.').waitFor();
      await editor.run(cell, 'kept + 1', '43');
      await editor.run(cell, 'for (let k = 0; k < 1e6; k++) console.log(k);', 'Cut off after');
      await editor.run(cell, '(await ours.loadEcdcCases()).length', 'A synthetic stand-in takes its place');

      await editor.upload(join(ROOT, 'test/fixtures/packed/streamed-zip64.zip'));
      await editor.run(cell, "(await ours.readCases('streamed-zip64.zip')).regions[0].dates[59]", '2020-04-29');
      await editor.run(cell, "await ours.readCases('my 100%.csv');", 'Choose Upload');
      const days = Array.from(
        { length: 45 },
        (_, k) => `${new Date(Date.UTC(2021, 2, 1 + k)).toJSON().slice(0, 10)},${Math.round(20 * 1.06 ** k) + (k % 3)}`,
      );
      await editor.upload(write(join(newFolder(), 'my 100%.csv'), ['date,new cases', ...days].join('\n')));
      const fit = `const { regions } = await ours.readCases('my 100%.csv');
        const [fit] = (await ours.fitReproduction({ cases: [{ ...regions[0], population: 1e7 }], model: 'constant' })).fits;
        ours.saveFit(fit, 'fit.json');
        (await import('node:fs')).writeFileSync('run.json', '{ "version": 1, "days": 3, "agents": 20000 }');
        await ours.showFilm(await ours.simulateAgents(ours.readScenario('run.json'), { frames: true }));
        console.log('the same:', ours.loadFit('fit.json').region === fit.region);`;
      await page.evaluate(() => {
        window.threads = [];
        window.Worker = class extends Worker {
          constructor(address) {
            window.threads.push(super(address));
          }
          terminate() {
            super.terminate();
            this.isEnded = true;
          }
        };
      });
      expect(await editor.run(cell, fit, /the same:|Error|\d:\d+ - /)).toContain('the same: true');
      await page.getByRole('button', { name: 'Play' }).click();
      await page.locator('.player .day', { hasText: 'Day 3' }).waitFor();
      await page.locator('.jp-DirListing-item', { hasText: 'fit.json' }).click({ button: 'right' });
      const download = await editor.download(() => page.getByRole('menuitem', { name: 'Download' }).click());
      expect([download.suggestedFilename(), readJson(await download.path()).version]).toEqual([
        'fit.json',
        expect.any(Number),
      ]);

      // The fit's threads are the page's, and wait for more work until their kernel ends.
      const waitingThreads = () => page.evaluate(() => window.threads.filter(({ isEnded }) => !isEnded).length);
      expect(await waitingThreads()).toBeGreaterThan(0);
      await editor.run(cell, "console.log('going round'); for (;;);", 'going round');
      await editor.stop();
      await editor.outputOf(cell).getByText('The variables are gone').waitFor();
      expect(await waitingThreads()).toBe(0);
    });

    test('on a host that lets browsers keep its files an update arrives, and an older copy undoes nothing', async () => {
      const [out, older] = [join(host, 'cached'), newFolder()];
      await courseOf({ 'a.ipynb': ['"a one"'], 'b.ipynb': ['"b one"'] }, { out });
      cpSync(out, older, { recursive: true });
      // Not through `visit`, as Playwright turns the cache off for a page whose requests it watches.
      const page = await browser.newPage();
      onTestFinished(() => page.close());
      const address = `http://127.0.0.1:${server.address().port}/cached/editor/index.html#own/b.ipynb`;
      async function comeBack() {
        await page.goto('about:blank');
        sent.length = 0;
        await page.goto(address, { waitUntil: 'commit' });
        return editorIn(page);
      }
      const editor = await comeBack();
      const code = () => editor.cells.first().locator('.cm-content').innerText();
      // Earlier releases stored no such time.
      await setStored(page, 'written', null);

      await courseOf({ 'a.ipynb': ['"a two"'], 'b.ipynb': ['"b two"'] }, { out });
      await comeBack();
      expect([await code(), page.url()]).toEqual(['"b two"', address]);
      expect(new Set(sent.map((path) => basename(path)))).toEqual(new Set(['course.js', 'edition.js', 'index.html']));
      await editor.type(editor.cells.first(), '"mine"');
      await editor.saved();

      cpSync(older, out, { recursive: true });
      await comeBack();
      await page.getByText('This copy of the course is older').waitFor();
      expect(await code()).toBe('"mine"');
      await page.locator('.jp-DirListing-item', { hasText: 'a.ipynb' }).dblclick();
      await editor.cells.getByText('"a two"').waitFor();
      expect(await page.locator('.jp-DirListing-itemText').allInnerTexts()).toEqual(['a.ipynb', 'b.ipynb']);
    });

    test('an update, a reset, a rename and another course all leave the work alone', async () => {
      const out = await courseOf({ 'a.ipynb': ['"a one"'], 'b.ipynb': ['"b one"'] });
      const page = await open(onDisk(out));
      const editor = await editorIn(page);
      const code = () => editor.cells.first().locator('.cm-content').innerText();
      async function look(address, file) {
        await page.goto('about:blank');
        await page.goto(`${address}#own/${file}`);
        await editorIn(page);
        return code();
      }
      await editor.type(editor.cells.first(), '"mine"');
      await editor.saved();

      const another = await courseOf({ 'a.ipynb': ['"a one"'] });
      expect(await look(onDisk(another), 'a.ipynb')).toBe('"a one"');

      // The update comes on a new stick.
      await courseOf({ 'a.ipynb': ['"a two"'], 'b.ipynb': ['"b two"'] }, { out });
      const stick = newFolder();
      cpSync(join(out, 'editor'), join(stick, 'editor'), { recursive: true });
      rmSync(out, { recursive: true });
      expect(await look(onDisk(stick), 'a.ipynb')).toBe('"mine"');
      await editor.press('Open the new version');
      await editor.cells.getByText('"a two"').waitFor();
      const item = (name) => page.locator('.jp-DirListing-item', { hasText: name });
      await item('b.ipynb').dblclick();
      await editor.cells.getByText('"b two"').waitFor();

      await item('b.ipynb').click();
      await page.keyboard.press('F2');
      await page.locator('.jp-DirListing-editor').fill('a.ipynb');
      await page.keyboard.press('Enter');
      await editor.press('Cancel');
      await item('a.ipynb').dblclick();
      await editor.cells.getByText('"mine"').waitFor();

      await editor.press('Reset to original');
      await editor.press('Cancel');
      expect(await code()).toBe('"mine"');
      await editor.press('Reset to original');
      await editor.press('Reset');
      await editor.cells.getByText('"a two"').waitFor();
      await item('a (before reset).ipynb').dblclick();
      await editor.cells.getByText('"mine"').waitFor();
      await editor.saved();

      // A second tab that only looks brings no question.
      await item('a.ipynb').dblclick();
      await editor.cells.getByText('"a two"').waitFor();
      const second = await open(`${onDisk(stick)}#own/a.ipynb`);
      await (await editorIn(second)).saved();
      await expectReplacedVersionsToBeKept(page, second, 'a');
      await expectLinesToBeJoined(page);

      await page.keyboard.press('ControlOrMeta+Shift+s');
      await page.locator('.jp-Dialog input').fill('own/b.ipynb');
      await editor.press('Save');
      await editor.press('Overwrite');
      await page.getByRole('tab', { name: 'b.ipynb', selected: true }).waitFor();
      await editor.type(editor.cells.first(), '"saved as"');
      await editor.saved();
      await item('b (before overwrite).ipynb').dblclick();
      await editor.cells.getByText('"b two"').waitFor();

      // As a later editor would leave it.
      await setStored(page, 'format', 2);
      await page.reload();
      await page.getByText('saved by a newer editor').waitFor();
    });
  });
});
