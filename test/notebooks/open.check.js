// "outbreak open", as a command and in Chromium. It is here, with the slow checks, as it needs the editor's build.
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { launch, visit } from '../support/browser.js';
import { editorIn, expectLinesToBeJoined, expectReplacedVersionsToBeKept } from '../support/editor.js';
import { openEditor } from '../support/editor-server.js';
import {
  CHROMIUM,
  isRunning,
  needing,
  newFolder,
  outbreak,
  readJson,
  ROOT,
  write,
  writeNotebook,
} from '../support/index.js';

const LESSON = 'classroom/1-growth-and-seir.ipynb';
const PATIENCE = { timeout: 90_000 };

async function open(args, options) {
  const editor = await openEditor(args, options);
  onTestFinished(() => editor.child.kill() && editor.done);
  return editor;
}

describe('the command', () => {
  test('with no folder makes a working copy once, and later leaves it as the user has', async () => {
    const cwd = newFolder();
    const copy = join(cwd, 'my-workbook');
    const status = async (from) =>
      (await (await open(['--no-browser'], { cwd: from })).send('GET', `/api/contents/${LESSON}`)).status;
    expect(await status(cwd)).toBe(200);
    expect(await status(copy)).toBe(200);
    expect(readdirSync(copy)).not.toContain('my-workbook');
    rmSync(join(copy, 'notebooks', LESSON));
    expect(await status(cwd)).toBe(404);
  });

  test.runIf(process.platform === 'linux')('starts a browser, with no token among its arguments', async () => {
    const log = join(newFolder(), 'log');
    const browser = write(join(newFolder(), 'own-browser'), `#!/bin/sh\necho "$1" > '${log}'\n`);
    chmodSync(browser, 0o755);
    const env = {
      PATH: `${join(browser, '..')}:/usr/bin:/bin`,
      BROWSER: 'own-browser',
      DISPLAY: '',
      WAYLAND_DISPLAY: '',
      XDG_CURRENT_DESKTOP: 'X-Generic',
    };
    const { send, token, address } = await open([newFolder()], { env });
    const given = await vi.waitUntil(() => existsSync(log) && readFileSync(log, 'utf8').trim(), PATIENCE);
    expect(given).not.toContain(token);
    expect((await send('GET', `/${new URL(given).search}`, undefined, {})).headers.location).toBe(address);
  });

  test('names what is wrong with a folder or a port', async () => {
    const { port } = await open([newFolder(), '--no-browser']);
    for (const [args, cause] of [
      [['nowhere'], 'There is no folder nowhere'],
      [[write(join(newFolder(), 'a.ipynb'), '')], 'is a file'],
      [['.', '--port', '70000'], '--port'],
      [['.', '--port', port], `port ${port}: it is in use`],
    ])
      expect(await outbreak(['open', '--no-browser', ...args])).toEqual({
        status: 2,
        stdout: '',
        stderr: expect.stringContaining(cause),
      });
  });

  test.each(['SIGINT', 'SIGKILL'])('leaves no kernel and no file behind after %s', async (signal) => {
    const temporary = newFolder();
    const { child, session } = await open([newFolder(), '--no-browser'], { env: { TMPDIR: temporary } });
    const cell = (await session('a.ipynb')).start('await null; console.log(`${process.pid}`); for (;;);');
    await cell.prints('\n');
    const pid = Number(cell.text());
    expect([isRunning(pid), readdirSync(temporary).length]).toEqual([true, 1]);
    child.kill(signal);
    await vi.waitUntil(() => !isRunning(pid), PATIENCE);
    expect(readdirSync(temporary)).toEqual([]);
  });
});

needing({ Chromium: CHROMIUM }, 'in Chromium', () => {
  const copy = newFolder();
  const lessons = join(copy, 'notebooks/classroom');
  const lessonFile = join(copy, 'notebooks', LESSON);
  let editor, browser, page, problems;

  const cellWith = (text) =>
    page.locator('.jp-CodeCell:visible', { has: page.locator('.cm-content', { hasText: text }) });
  const button = (name) => page.getByRole('button', { name, exact: true });
  const dialogButton = (name) => page.locator('.jp-Dialog button', { hasText: name });
  const listed = (name) => page.locator('.jp-DirListing-item', { has: page.getByText(name, { exact: true }) });
  const stop = () => page.locator('[data-command="notebook:interrupt-kernel"]:visible').click();
  const shot = (name) =>
    process.env.SCREENSHOTS && page.screenshot({ path: join(process.env.SCREENSHOTS, `open-${name}.png`) });

  /** JupyterLab passes over Ctrl-S until it has the checkpoint that ends the last one. */
  async function save() {
    const ended = page.waitForResponse(
      (reply) => reply.request().method() === 'POST' && reply.url().includes('/checkpoints'),
    );
    await page.keyboard.press('ControlOrMeta+s');
    await (await ended).finished();
  }

  /** Keeps from the page the answer to its next such request. Once there is one, gives a function that lets it through. */
  function holdAnswer(method, address) {
    let isTaken = false;
    return new Promise((held) =>
      page.route(address, async (route) => {
        if (isTaken || route.request().method() !== method) return route.fallback();
        isTaken = true;
        const response = await route.fetch();
        // The page first gets a moment in which to do wrong.
        held(() => sleep(1000).then(() => route.fulfill({ response })));
      }),
    );
  }

  async function type(cell, code) {
    await cell.locator('.cm-content').click();
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.insertText(code);
  }

  /** In the last cell of the notebook that is in front. Returns its output. */
  async function runLast(code) {
    const cell = page.locator('.jp-CodeCell:visible').last();
    await type(cell, code);
    await page.keyboard.press('Control+Enter');
    return cell.locator('.jp-OutputArea');
  }

  async function choose(name, command) {
    await listed(name).click({ button: 'right' });
    await page.locator(`.lm-Menu [data-command="${command}"]`).click();
  }

  beforeAll(async () => {
    await outbreak(['init', copy, '--students']);
    editor = await openEditor([copy, '--no-browser']);
    browser = await launch();
    ({ page, problems } = await visit(browser, `${editor.address}#${LESSON}`, { width: 1400, height: 900 }));
    page.setDefaultTimeout(PATIENCE.timeout);
    await listed('1-growth-and-seir.ipynb').waitFor();
  });
  afterEach(async ({ task }) => {
    await shot(task.name.replace(/\W+/g, '-').slice(0, 30));
    // A reload cancels the requests that are under way. One that the server refuses is logged as an error too.
    expect(problems.splice(0).filter((problem) => !problem.startsWith(`failed: http://${editor.host}/api/`))).toEqual(
      [],
    );
  });
  afterAll(async () => {
    await browser.close();
    editor.child.kill();
    await editor.done;
  });

  test('an exercise is solved, and a figure drawn', async () => {
    await type(
      cellWith('function herdImmunity'),
      "function herdImmunity(r0: number) { return 1 - 1 / r0; }\ncheck('1.2', herdImmunity);",
    );
    await button('Run all').click();
    await page.getByText('Still to solve: 1.1, 1.3.').waitFor();
    await page.getByText('✓ 1.2 is right.').waitFor();
    await cellWith('loadJhuCases()').scrollIntoViewIfNeeded();
    await page.locator('.outbreak-output .main-svg .trace path').first().waitFor({ state: 'attached' });
  });

  test('the work is there after a reload, and its download is graded', async () => {
    await save();
    expect(readFileSync(lessonFile, 'utf8')).toContain('Still to solve: 1.1, 1.3.');
    await page.reload();
    await cellWith('1 - 1 / r0').getByText('✓ 1.2 is right.').waitFor();
    const [download] = await Promise.all([page.waitForEvent('download'), button('Download').click()]);
    const handedIn = newFolder();
    await download.saveAs(join(handedIn, 'ada', download.suggestedFilename()));
    expect((await outbreak(['grade', handedIn])).stdout).toMatch(/^ada +no +yes +no +1 of 3$/m);
  });

  test('a save asks before it overwrites a change on the disk', async () => {
    await type(cellWith('const needed'), 'const needed = 2;');
    // So that no autosave is due while the file is changed.
    await save();
    const { mtime } = statSync(lessonFile);
    const theirs = readFileSync(lessonFile, 'utf8').replace('Growth and', 'Spread and');
    utimesSync(write(lessonFile, theirs), mtime, mtime);
    await page.keyboard.press('ControlOrMeta+s');
    await dialogButton('Overwrite').waitFor();
    expect(readFileSync(lessonFile, 'utf8')).toBe(theirs);
    await shot('conflict');
    await dialogButton('Overwrite').click();
    await vi.waitUntil(() => readFileSync(lessonFile, 'utf8').includes('Growth and'), PATIENCE);
    expect(readFileSync(lessonFile, 'utf8')).toContain('const needed = 2;');
  });

  test('a new notebook completes names, and shows type errors', async () => {
    await page.locator('.jp-DirListing-content').click({ button: 'right', position: { x: 50, y: 400 } });
    await page.locator('.lm-Menu [data-command="notebook:create-new"]').click();
    await page.getByRole('tab', { name: 'Untitled.ipynb', selected: true }).waitFor();
    await (
      await runLast("import { addDays } from 'outbreak-workbook';\nconst keptValue = 6 * 7; keptValue")
    )
      .getByText('42')
      .waitFor();
    await type(cellWith('keptValue'), 'keptV');
    await page.keyboard.press('Tab');
    await page.locator('.jp-Completer-item', { hasText: 'keptValue' }).click();
    await cellWith('keptValue').waitFor();
    await (await runLast("addDays('2020-03-01', 'one');")).getByText(/1:23 - Argument of type 'string'/).waitFor();
  });

  test('an endless cell is stopped, and keeps the variables', async () => {
    const output = await runLast("await null;\nconsole.log('begun');\nwhile (true) {}");
    await output.getByText('begun').waitFor();
    await stop();
    await output.getByText('line 3: while (true) {}').waitFor();
    await shot('stopped');
    await (await runLast('keptValue')).getByText('42').waitFor();
  });

  test('one that cannot be stopped brings the offer of a restart', async () => {
    await (await runLast("await null; console.log('stuck'); eval('for (;;);');")).getByText('stuck').waitFor();
    await stop();
    await dialogButton('Restart').waitFor();
    await shot('offer');
    await Promise.all([page.waitForResponse(/\/restart/), dialogButton('Restart').click()]);
    await (await runLast('keptValue')).getByText("Cannot find name 'keptValue'").waitFor();
  });

  test('files are uploaded, read by a cell, renamed and deleted', async () => {
    // Large enough to come in parts.
    const cases = write(join(newFolder(), 'cases.csv'), 'date,cases\n'.padEnd(2.5e6, '2020-03-01,1\n'));
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Upload').click()]);
    await chooser.setFiles(cases);
    await page.getByText('cases.csv is uploaded').waitFor();
    await (
      await runLast("import { readFileSync } from 'fs';\nreadFileSync('cases.csv').length")
    )
      .getByText('2500000')
      .waitFor();

    // In the middle of an autosave.
    const writing = holdAnswer('PUT', /Untitled\.ipynb/);
    await runLast('1 + 100');
    const release = await writing;
    await choose('Untitled.ipynb', 'filebrowser:rename');
    await page.locator('.jp-DirListing-editor').fill('mine.ipynb');
    await page.keyboard.press('Enter');
    await release();
    await page.getByRole('tab', { name: 'mine.ipynb' }).waitFor();
    await (await runLast('1 + 1000')).getByText('1001').waitFor();
    await save();
    expect(readJson(lessons, 'mine.ipynb').cells.at(-1).outputs).toMatchObject([{ text: '1001\n' }]);

    await choose('cases.csv', 'filebrowser:delete');
    await shot('delete');
    await page.locator('.jp-Dialog .jp-mod-accept').click();
    await listed('cases.csv').waitFor({ state: 'detached' });
    expect(readdirSync(lessons).filter((name) => !/^[.\d]/.test(name))).toEqual(['mine.ipynb']);
  });

  test('Ctrl-S during an autosave asks nothing, and what is typed during a save is saved by the next', async () => {
    const file = writeNotebook(join(copy, 'twice.ipynb'), '"none"');
    const stored = () => readFileSync(file, 'utf8');
    await page.goto(`${editor.address}#twice.ipynb`);
    await cellWith('"none"').waitFor();
    const cell = page.locator('.jp-CodeCell:visible').last();
    const autosave = holdAnswer('PUT', /twice\.ipynb/);
    await type(cell, '"first"');
    const release = await autosave;
    await type(cell, '"second"');
    const byHand = holdAnswer('PUT', /twice\.ipynb/);
    await Promise.all([page.keyboard.press('ControlOrMeta+s'), release()]);
    const question = page.locator('.jp-Dialog');
    await vi.waitUntil(async () => stored().includes('second') || (await question.count()), PATIENCE);
    expect(await question.allInnerTexts()).toEqual([]);
    const releaseNext = await byHand;
    await type(cell, '"third"');
    await releaseNext();
    await vi.waitUntil(() => stored().includes('third'), PATIENCE);
  });

  test('Run all waits for a notebook that is still being read', async () => {
    writeNotebook(join(copy, 'slow.ipynb'), '6 * 9');
    const reading = holdAnswer('GET', /slow\.ipynb\?.*content=1/);
    await page.goto(`${editor.address}#slow.ipynb`);
    const release = await reading;
    await page.getByRole('tab', { name: 'slow.ipynb', selected: true }).waitFor();
    await button('Run all').click();
    await release();
    await cellWith('6 * 9').locator('.jp-OutputArea').getByText('54').waitFor();
  });

  test('what a cell shows while its socket is down arrives afterwards, and once', async () => {
    const gate = join(copy, 'gate');
    const code = `import { existsSync, rmSync } from 'fs';
      console.log('before');
      while (!existsSync('gate')) await new Promise((done) => setTimeout(done, 20));
      console.log('during'); setTimeout(() => rmSync('gate'), 200); 6 * 7`;
    writeNotebook(join(copy, 'drop.ipynb'), code);
    const tab = await browser.newPage();
    onTestFinished(() => tab.close());
    let [isDown, line] = [false, undefined];
    await tab.routeWebSocket(/channels/, (socket) => {
      if (isDown) return socket.close({ code: 4000 });
      line = socket;
      // As when a network fails: the server still takes the socket for open.
      socket.connectToServer().onMessage((message) => isDown || socket.send(message));
    });
    await tab.goto(`${editor.address}#drop.ipynb`);
    const { cells, outputOf, press } = await editorIn(tab);
    await press('Run all');
    await outputOf(cells.first()).getByText('before').waitFor();
    isDown = true;
    write(gate, '');
    await vi.waitUntil(() => !existsSync(gate), PATIENCE);
    await line.close({ code: 4000 });
    await tab.locator('#outbreak-bar').getByText('No connection').waitFor();
    isDown = false;
    await cells.first().locator('.jp-InputPrompt', { hasText: '1' }).waitFor();
    await outputOf(cells.first()).getByText('42').waitFor();
    expect((await outputOf(cells.first()).innerText()).trim().split(/\s+/)).toEqual(['before', 'during', '42']);
  });

  test('a version that is replaced is kept', async () => {
    writeNotebook(join(copy, 'both.ipynb'), '"none"');
    await page.goto(`${editor.address}#both.ipynb`);
    await cellWith('"none"').waitFor();
    // With the kernel's details in the file, the second tab has nothing of its own to autosave.
    await (await runLast('6 * 8')).getByText('48').waitFor();
    await save();
    const second = await visit(browser, `${editor.address}#both.ipynb`);
    await expectReplacedVersionsToBeKept(page, second.page, 'both');
    // The rename is first refused, and then asked about.
    expect(problems.splice(0)).toEqual([expect.stringContaining('409')]);
  });

  test('outputs that Jupyter has saved show as they did there', () => expectLinesToBeJoined(page));

  test('a notebook that is cut off says so, and its tab goes', async () => {
    write(join(copy, 'cut.ipynb'), '{ "cells": [');
    await page.goto(`${editor.address}#cut.ipynb`);
    await page.getByText('it is cut off or damaged').waitFor();
    await dialogButton('Close').click();
    await page.getByRole('tab', { name: 'cut.ipynb', includeHidden: true }).waitFor({ state: 'detached' });
    problems.splice(0, Infinity, ...problems.filter((problem) => !/status of 400|cut off/.test(problem)));
  });

  test('prose shows a picture from the folder, and a received output runs no script', async () => {
    cpSync(join(ROOT, 'docs/pictures/spread.png'), join(copy, 'map.png'));
    const notebook = readJson(writeNotebook(join(copy, 'received.ipynb'), { markdown: '![A map](map.png)' }, '1'));
    const data = { 'text/html': '<b>Bold</b><script>window.ran = true</script>' };
    Object.assign(notebook.cells[1], {
      metadata: { trusted: true },
      outputs: [{ output_type: 'display_data', metadata: {}, data }],
    });
    write(join(copy, 'received.ipynb'), JSON.stringify(notebook));
    await page.goto(`${editor.address}#received.ipynb`);
    await page.getByText('Bold', { exact: true }).waitFor();
    await page.waitForFunction(() => document.querySelector('img[alt="A map"]')?.naturalWidth > 0);
    expect(await page.evaluate(() => window.ran)).toBeUndefined();
    // JupyterLab puts the picture in the page before it mends its address, and the browser may be quicker.
    problems.splice(0, Infinity, ...problems.filter((problem) => !/status of 403|map\.png/.test(problem)));
  });
});
