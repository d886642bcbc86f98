/** @module-tag slow */
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { launch, visit } from '../support/browser.js';
import {
  CHROMIUM,
  DATA,
  JUPYTER_NOTEBOOK,
  JUPYTER_PYTHON,
  NBCONVERT,
  needing,
  newFolder,
  outbreak,
  readJson,
  ROOT,
  run,
  start,
} from '../support/index.js';

const cwd = newFolder();
const env = {
  JUPYTER_DATA_DIR: newFolder(),
  JUPYTER_CONFIG_DIR: newFolder(),
  JUPYTER_RUNTIME_DIR: newFolder(),
  IPYTHONDIR: newFolder(),
};
const NOTEBOOK = 'notebooks/travel-restrictions/2.2-mobility-model.ipynb';
const LESSON = 'notebooks/classroom/1-growth-and-seir.ipynb';

beforeAll(async () => {
  await outbreak(['kernel', 'install'], { env });
  await outbreak(['init', cwd]);
});

needing({ jupyter_client: JUPYTER_PYTHON }, "with Jupyter's own client", () => {
  test.concurrent.each(['ipc', 'tcp'])('the kernel keeps the protocol over %s', async (transport) => {
    const [name, endless] = ['outbreak-tslab', 'await null; console.log(1); for (;;);'];
    const script = join(ROOT, 'test/kernel/client.py');
    const { status, stdout, stderr } = await run(JUPYTER_PYTHON, [script, name, transport, endless], { env });
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout)).toEqual({
      interruptMode: 'message',
      info: ['kernel_info_reply', 'ok'],
      comms: ['comm_info_reply', 'ok'],
      failing: ['status', 'execute_input', 'error', 'status'],
      traceback: ['RangeError: far', "    at cell [1], line 2: throw new RangeError('far');"],
      silent: ['status', 'status'],
      behindFailure: { stopping: 'aborted', goingOn: 'ok' },
      interrupted: ['Interrupted', 'Interrupted'],
      afterwards: 'ok',
      heartbeat: true,
      exitCode: 0,
    });
  });
});

needing({ nbconvert: NBCONVERT, 'the datasets': DATA }, 'under nbconvert', () => {
  test('a notebook of a working copy runs, with its figures and scores', async () => {
    const result = await run(
      NBCONVERT,
      ['--to', 'notebook', '--execute', '--output', join(cwd, 'done.ipynb'), NOTEBOOK],
      { cwd, env },
    );
    expect(result.status, result.stderr).toBe(0);
    const bundles = readJson(cwd, 'done.ipynb').cells.flatMap(({ outputs = [] }) =>
      outputs.map(({ data = {} }) => data),
    );
    expect(bundles.filter((data) => data['image/png'] && data['application/vnd.plotly.v1+json'])).toHaveLength(3);
    const scores = bundles
      .map((data) => data['application/vnd.outbreak.v1+json'])
      .find((record) => record?.kind === 'scores');
    expect(scores.rows[0]).toMatchObject({
      id: 'degree-smallest',
      reproduced: 'Estonia, Slovakia, Slovenia',
      verdict: 'reproduced',
    });
  });
});

needing({ 'Jupyter Notebook': JUPYTER_NOTEBOOK, Chromium: CHROMIUM }, 'in Jupyter Notebook', () => {
  test('the figures are interactive, maps too, with no outside request', async () => {
    const server = start(JUPYTER_NOTEBOOK, ['--no-browser', '--allow-root', '--ip=127.0.0.1', '--port=18888'], {
      cwd,
      env,
    });
    onTestFinished(() => server.child.kill() && server.done);
    const [, origin, token] = await vi.waitUntil(
      () => /(http:\/\/127\.0\.0\.1:\d+)\/\S*(\?token=\w+)/.exec(server.printed.stderr),
      { timeout: 60_000 },
    );
    const browser = await launch();
    onTestFinished(() => browser.close());
    for (const [notebook, figures, part] of [
      [NOTEBOOK, 3, '.choroplethlocation'],
      [LESSON, 2, '.scatterlayer .trace'],
    ]) {
      const { page, problems } = await visit(browser, `${origin}/notebooks/${notebook}${token}`);
      await page.waitForFunction(() => window.Jupyter?.notebook?.kernel?.info_reply?.implementation, null, {
        timeout: 60_000,
      });
      await page.evaluate(() => window.Jupyter.notebook.execute_all_cells());
      await page.waitForFunction(
        (count) => document.querySelectorAll('.js-plotly-plot:has(.trace path)').length === count,
        figures,
        { timeout: 90_000 },
      );
      // A map's countries come after its other traces.
      await expect.poll(() => page.locator(`.js-plotly-plot ${part}`).count(), { timeout: 90_000 }).toBeGreaterThan(5);
      if (notebook === LESSON) await page.getByText('All 3 exercises of lesson 1 are solved').waitFor();
      expect(problems.filter((problem) => problem.startsWith('outside'))).toEqual([]);
    }
  });
});
