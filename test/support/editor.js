// What a student does in the editor, on a page of Playwright's.
import { basename, join } from 'node:path';
import { expect, vi } from 'vitest';
import { newFolder, readJson, write, writeNotebook } from './index.js';

const PATIENCE = { timeout: 120_000, interval: 100 };

/** In the page, under either driver: each drawn cell's prompt and the end of its output, and any dialog or notice. */
export function whatIsShown() {
  const textOf = (part) => part?.textContent.slice(-200) ?? '';
  const cells = [...document.querySelectorAll('.jp-NotebookPanel:not(.lm-mod-hidden) .jp-CodeCell')].map(
    (cell) =>
      `cell ${cell.dataset.windowedListIndex} ${textOf(cell.querySelector('.jp-InputPrompt'))} ${textOf(cell.querySelector('.jp-OutputArea'))}`,
  );
  const notices = document.querySelectorAll('#loading, #outbreak-bar .status, .jp-Dialog, .jp-toast-message');
  return [`The page is ${document.visibilityState}.`, ...[...notices].map(textOf), ...cells].join('\n');
}

/** Waits until a notebook is open. */
export async function editorIn(page) {
  page.setDefaultTimeout(PATIENCE.timeout);
  const panel = page.locator('.jp-NotebookPanel:visible');
  const cells = panel.locator('.jp-CodeCell');
  // Until its file is read, a notebook shows one empty cell under a spinner.
  await panel.and(page.locator(':not(:has(> .jp-Spinner))')).locator('.jp-CodeCell').first().waitFor();

  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const outputOf = (cell) => cell.locator('.jp-OutputArea');
  // JupyterLab draws the cells one by one when it is idle, so some run before they are on the page. Run all chooses the last.
  const isOver = (drawn) =>
    drawn.at(-1).matches('.jp-mod-active') &&
    drawn.every(
      (cell, k) =>
        cell.dataset.windowedListIndex === String(k) &&
        !cell.querySelector('.jp-InputPrompt')?.textContent.includes('*'),
    );

  async function type(cell, code) {
    await cell.locator('.cm-content').click();
    await page.keyboard.press('ControlOrMeta+a');
    await page.keyboard.insertText(code);
  }
  /** Waits for `expected` in the cell's output, and returns all of it. */
  async function run(cell, code, expected) {
    await type(cell, code);
    // The cell's last output may have the expected words too.
    const earlier = await cell.locator('.jp-OutputArea-child').elementHandles();
    await page.keyboard.press('Control+Enter');
    await page.waitForFunction((outputs) => outputs.every((output) => !output.isConnected), earlier);
    await outputOf(cell).getByText(expected).first().waitFor();
    return outputOf(cell).innerText();
  }
  /** Returns the text of each cell's output. */
  async function runAll() {
    await press('Run all');
    await cells.first().locator('.jp-InputPrompt', { hasText: /\d/ }).waitFor();
    await vi.waitUntil(() => panel.locator('.jp-Cell').evaluateAll(isOver), PATIENCE);
    return outputOf(cells).allInnerTexts();
  }
  const stop = () => panel.locator('[data-command="notebook:interrupt-kernel"]').click();
  async function saved() {
    await page.locator('#outbreak-bar').getByText('Saved in this browser').waitFor();
  }
  async function download(click = () => press('Download')) {
    return (await Promise.all([page.waitForEvent('download'), click()]))[0];
  }
  async function choose(file) {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press('Upload')]);
    await chooser.setFiles(file);
  }
  async function upload(file) {
    await choose(file);
    // By name, as the notice of the last upload may still be there.
    await page.getByText(`${basename(file)} is uploaded`).waitFor();
  }
  return { cells, press, outputOf, type, run, runAll, stop, saved, download, choose, upload };
}

/** Uploads a notebook whose outputs are lists of lines, as Jupyter stores them. */
export async function expectLinesToBeJoined(page) {
  const file = writeNotebook(join(newFolder(), 'jupyter.ipynb'), '"from Jupyter"');
  const notebook = readJson(file);
  const shown = (data) => ({ output_type: 'display_data', metadata: {}, data });
  notebook.cells[0].outputs = [
    { output_type: 'stream', name: 'stdout', text: ['one\n', 'two\n'] },
    shown({ 'text/plain': ['three\n', 'four'] }),
    shown({ 'text/html': ['<p>five</p>\n', '<p>six</p>'] }),
  ];
  const editor = await editorIn(page);
  await editor.choose(write(file, JSON.stringify(notebook)));
  const output = editor.outputOf(editor.cells.filter({ hasText: 'from Jupyter' }));
  await output.getByText('six').waitFor();
  expect((await output.innerText()).trim().split(/\s+/)).toEqual(['one', 'two', 'three', 'four', 'five', 'six']);
}

/** Replaces the open notebook, a file of one cell called `stem`, in each way that there is. `second` is another tab on it. */
export async function expectReplacedVersionsToBeKept(page, second, stem) {
  const [editor, other] = [await editorIn(page), await editorIn(second)];
  const answer = (tab, name) => tab.locator('.jp-Dialog button', { hasText: name }).click();
  const item = (name) => page.locator('.jp-DirListing-item', { has: page.getByText(name, { exact: true }) });
  async function change(tab, { type, cells }, code) {
    await tab.bringToFront();
    await type(cells.first(), code);
    await tab.keyboard.press('ControlOrMeta+s');
  }
  const isSaved = (tab) => tab.locator('.lm-TabBar-tab.jp-mod-current:not(.jp-mod-dirty)').waitFor();

  await change(page, editor, '"first tab"');
  await isSaved(page);
  await change(second, other, '"second tab"');
  await answer(second, 'Overwrite');
  await isSaved(second);
  await second.close();
  await change(page, editor, '"given up"');
  await answer(page, 'Revert');
  await editor.cells.getByText('"second tab"').waitFor();

  await editor.type(editor.cells.first(), '"just typed"');
  await editor.choose(writeNotebook(join(newFolder(), `${stem}.ipynb`), '"uploaded"'));
  await answer(page, 'Overwrite');
  await editor.cells.getByText('"uploaded"').waitFor();

  // It has lost its ending on the way.
  await editor.choose(writeNotebook(join(newFolder(), 'mailed'), '"mailed"'));
  await editor.cells.getByText('"mailed"').waitFor();
  await item('mailed.ipynb').click();
  await page.keyboard.press('F2');
  await page.locator('.jp-DirListing-editor').fill(`${stem}.ipynb`);
  await page.keyboard.press('Enter');
  await answer(page, 'Overwrite');
  // The file moves by way of a name of JupyterLab's own, and the list shifts until that has gone.
  await item(`${stem} (before overwrite 3).ipynb`).waitFor();
  await page.locator('.jp-DirListing-item', { hasText: `${stem}.ipynb.` }).waitFor({ state: 'detached' });

  for (const [label, code] of [
    ['before overwrite', '"first tab"'],
    ['before revert', '"given up"'],
    ['before overwrite 2', '"just typed"'],
    ['before overwrite 3', '"uploaded"'],
  ]) {
    await item(`${stem} (${label}).ipynb`).click({ button: 'right' });
    const kept = await editor.download(() => page.getByRole('menuitem', { name: 'Download' }).click());
    expect([readJson(await kept.path()).cells[0].source].flat(), label).toEqual([code]);
  }
}
