// On a disk that is nearly full, a write begins well and is then cut short. None may pass for whole, or cost the old file.
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { loadFit, saveFit } from '../../lib/analyses/saved-fit.js';
import { locateDataset } from '../../lib/datasets/locate.js';
import { loadDanfo } from '../../lib/host/node/danfo.js';
import { keep, recall } from '../../lib/host/node/cache.js';
import { sha256 } from '../../lib/host/node/files.js';
import { writeOutputFolder } from '../../lib/host/node/output-folder.js';
import { Spool } from '../../lib/host/node/spool.js';
import { installKernel } from '../../lib/kernel/install.js';
import { startServer } from '../../lib/kernel/server/server.js';
import { initWorkingCopy } from '../../lib/report/init.js';
import { clientOf } from '../support/editor-server.js';
import { CLI, needing, newFolder, outbreak, ROOT, write } from '../support/index.js';
import { series } from '../support/reading.js';
import { good, served } from '../support/servers.js';
import { smallDisk } from '../support/small-disk.js';

const disk = smallDisk();
const FULL = /Cannot write .*: the disk is full\./;
const SLOW = { tags: 'slow' };
const PAGE = 4096;
const large = (letter) => letter.repeat(220_000);
const casesFile = (days) =>
  write(
    join(newFolder(), 'cases.csv'),
    series(
      'date,new_cases',
      Array.from({ length: days }, (_, k) => 40 + (k % 5)),
    ).join('\n'),
  );

/** Each file and folder on the disk, hidden ones too. */
const everything = (folder = disk.path) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name !== 'filler')
    .sort()
    .map((name) => [name, statSync(join(folder, name)).isFile() && sha256(readFileSync(join(folder, name)))]);

async function changesNothing(free, work) {
  disk.leaveFree(free);
  const before = everything();
  await work();
  expect(everything()).toEqual(before);
}

const throwsAndChangesNothing = (free, work) =>
  changesNothing(free, () => expect(async () => work()).rejects.toThrow(FULL));

needing({ 'a tmpfs of its own': disk }, 'on a nearly full disk', () => {
  test("the editor's saves, uploads, copies and checkpoints fail with the cause, and work once there is room", async () => {
    write(join(disk.path, 'a.txt'), large('a'));
    const server = await startServer({ folder: disk.path, assets: newFolder(), page: JSON.stringify });
    const files = (method, path, body) => clientOf(server.address).send(method, `/api/contents/${path}`, body);
    const text = { type: 'file', format: 'text', content: large('b') };
    const cells = [{ cell_type: 'markdown', metadata: {}, source: large('c') }];
    const notebook = { type: 'notebook', content: { nbformat: 4, nbformat_minor: 4, metadata: {}, cells } };
    await files('POST', 'a.txt/checkpoints');
    await files('PUT', 'a.ipynb', notebook);
    await files('PUT', 'upload.txt', { ...text, chunk: 1 });
    for (const request of [
      ['PUT', 'a.txt', text],
      ['PUT', 'a.ipynb', notebook],
      ['PUT', 'upload.txt', { ...text, chunk: -1 }],
      ['POST', '', { copy_from: 'a.txt' }],
      ['POST', 'a.txt/checkpoints'],
      ['POST', 'a.ipynb/checkpoints'],
      ['POST', 'a.txt/checkpoints/checkpoint'],
    ]) {
      await changesNothing(12 * PAGE, async () =>
        expect(await files(...request)).toMatchObject({ status: 507, body: { message: expect.stringMatching(FULL) } }),
      );
    }
    disk.leaveFree(200 * PAGE);
    expect((await files('PUT', 'a.txt', text)).status).toBe(200);
    expect(readFileSync(join(disk.path, 'a.txt'), 'utf8') === large('b')).toBe(true);
    await server.close();
  });

  test('an output folder stays wholly as it was, though the first files would fit', async () => {
    const save = (files) => writeOutputFolder(join(disk.path, 'out'), new Map(Object.entries(files)), () => {});
    await save({ 'a.csv': '1', 'edited.csv': '1', 'stale.csv': '1', 'z.html': large('1') });
    write(join(disk.path, 'out/edited.csv'), 'mine');
    for (const last of [large('2'), new Spool().add(large('2')).add(large('3'))])
      await throwsAndChangesNothing(12 * PAGE, () =>
        save({ 'a.csv': '2', 'edited.csv': '2', 'new/b.csv': '2', 'z.html': last }),
      );
  });

  test('a working copy, the kernel, a saved fit and a spool are whole or not there', async () => {
    const fit = loadFit(join(ROOT, 'test/promises/stored/fit-2.json'));
    write(join(disk.path, 'fit.json'), 'the old fit');
    await throwsAndChangesNothing(12 * PAGE, () => initWorkingCopy(join(disk.path, 'copy')));
    await throwsAndChangesNothing(12 * PAGE, () => installKernel(disk.path));
    await throwsAndChangesNothing(PAGE, () => saveFit(fit, join(disk.path, 'fit.json'), { overwrite: true }));
    await throwsAndChangesNothing(12 * PAGE, () => new Spool(disk.path).add(large('a')).add(large('b')));
  });

  test.each([
    ['toCSV', 'table.csv'],
    ['toJSON', 'table.json'],
    ['toExcel', 'table.xlsx'],
  ])("danfo's %s leaves the old file", SLOW, async (writer, name) => {
    const danfo = loadDanfo();
    const table = new danfo.DataFrame({ cases: [...Array(3000).keys()] });
    const filePath = write(join(disk.path, name), 'old');
    await throwsAndChangesNothing(PAGE, () => danfo[writer](table, { filePath }));
  });

  test('a download that does not fit is not left for a later run to find', async () => {
    vi.stubEnv('OUTBREAK_CACHE', disk.path);
    const { source } = await served(good);
    await throwsAndChangesNothing(0, () => locateDataset(source, { offline: false, log: () => {} }));
    vi.unstubAllEnvs();
  });

  test('a result that cannot be cached says so, and leaves the one before it', async () => {
    vi.stubEnv('OUTBREAK_RUN_RESULTS', disk.path);
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    keep('kind', 'key', 'old');
    await changesNothing(12 * PAGE, () => keep('kind', 'key', large('a')));
    expect([recall('kind', 'key'), warn.mock.calls]).toEqual([{ value: 'old' }, [[expect.stringMatching(FULL)]]]);
    warn.mockRestore();
    vi.unstubAllEnvs();
  });

  test.each([
    [['--json'], PAGE],
    [[], 0],
  ])('what a command prints into a file is whole, or it fails (%j)', (flags, free) => {
    disk.leaveFree(free);
    const file = openSync(join(disk.path, 'printed'), 'w');
    const { status, stderr } = spawnSync(process.execPath, [CLI, 'read', casesFile(900), ...flags], {
      stdio: ['ignore', file, 'pipe'],
      encoding: 'utf8',
    });
    closeSync(file);
    expect([status, stderr.split('\n').at(-2)]).toEqual([
      2,
      'error: Cannot write the standard output: the disk is full.',
    ]);
  });

  test('forecast --out fails, and keeps the report of the run before', SLOW, async () => {
    const forecast = (days) => outbreak(['forecast', casesFile(days), '--out', join(disk.path, 'out')]);
    expect((await forecast(60)).status).toBe(0);
    await changesNothing(4 * PAGE, async () =>
      expect(await forecast(70)).toMatchObject({ status: 2, stderr: expect.stringMatching(FULL) }),
    );
  });

  test('a batch fails the job whose result does not fit, and does it once there is room', SLOW, async () => {
    const spec = write(
      join(newFolder(), 'jobs.json'),
      JSON.stringify({ version: 1, jobs: [['read', casesFile(4000)]] }),
    );
    const batch = () => outbreak(['batch', spec, '--out', join(disk.path, 'out')]);
    disk.leaveFree(8 * PAGE);
    expect(await batch()).toMatchObject({ status: 1, stderr: expect.stringMatching(FULL) });
    expect(readdirSync(join(disk.path, 'out/outbreak-jobs'))).toEqual([]);
    disk.leaveFree(200 * PAGE);
    expect((await batch()).status).toBe(0);
    expect(JSON.parse(readFileSync(join(disk.path, 'out/results.json')))[0].regions[0].daily).toHaveLength(4000);
  });
});
