// Each command here is in work that would go on for minutes or for ever, so a signal that has to wait fails the test.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readBytes } from '../../lib/host/node/files.js';
import { CLI, MKFIFO, needing, newFolder, outbreak, ROOT, start, write } from '../support/index.js';
import { series } from '../support/reading.js';

const PATIENCE = { timeout: 30_000, interval: 20 };

function begin(args, cwd) {
  const running = start(process.execPath, args, { cwd });
  onTestFinished(() => void running.child.kill('SIGKILL'));
  return running;
}

function newPipe() {
  const path = join(newFolder(), 'pipe');
  spawnSync(MKFIFO, [path]);
  return path;
}

needing({ mkfifo: MKFIFO }, 'a signal', () => {
  test.each(['SIGINT', 'SIGTERM'])('%s ends a read that never returns', async (signal) => {
    const pipe = newPipe();
    const { child } = begin([CLI, 'read', pipe]);
    // This waits until the command has opened the other end.
    const writer = await open(pipe, 'w');
    child.kill(signal);
    await vi.waitUntil(() => child.signalCode === signal, PATIENCE);
    await writer.close();
  });

  test('leaves the old files of a folder that is being written, and no draft or lock', async () => {
    const folder = newFolder();
    const program = `
      import { claimOutputFolder, writeOutputFolder } from ${JSON.stringify(pathToFileURL(join(ROOT, 'dist/host/node/output-folder.js')))};
      await claimOutputFolder('.', 'fit', []);
      await writeOutputFolder('.', new Map([['a', 'old'], ['b', 'old']]));
      const interrupted = { sha256: () => '', *[Symbol.iterator]() { yield 'n'; process.kill(process.pid, 'SIGINT'); yield 'ew'; } };
      await writeOutputFolder('.', new Map([['a', 'new'], ['b', interrupted], ['c', 'new'], ['d', 'new']]));`;
    expect((await begin(['--input-type=module', '--eval', program], folder).done).status).toBe(130);
    expect(readdirSync(folder).sort()).toEqual(['.outbreak-files.json', 'a', 'b']);
    expect(['a', 'b'].map((file) => readFileSync(join(folder, file), 'utf8'))).toEqual(['old', 'old']);
  });

  test('ends a long network run, whose folder the next command then takes at once', { tags: 'slow' }, async () => {
    const cwd = newFolder();
    const ring = (size) =>
      ['from,to,passengers', ...Array.from({ length: size }, (_, k) => `P${k},P${(k + 1) % size},500`)].join('\n');
    const network = (size, days) => {
      write(join(cwd, 'flows.csv'), ring(size));
      return ['network', 'flows.csv', '--model', 'paper', '--days', days, '--out', 'out'];
    };
    const { child } = begin([CLI, ...network(1000, '3000')], cwd);
    await vi.waitUntil(() => existsSync(join(cwd, 'out/.outbreak-files.json')), PATIENCE);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    expect(await outbreak(network(3, '10'), { cwd })).toMatchObject({
      status: 0,
      stderr: expect.not.stringContaining('locked'),
    });
    expect(readdirSync(join(cwd, 'out')).filter((file) => file.startsWith('.'))).toEqual(['.outbreak-files.json']);
  });
});

needing({ mkfifo: MKFIFO }, 'a pipe', () => {
  test('that never ends is refused when it passes the limit', () => {
    const pipe = newPipe();
    begin([
      '--eval',
      `for (const pipe = fs.openSync(${JSON.stringify(pipe)}, 'w'); ; ) fs.writeSync(pipe, 'x'.repeat(1e4));`,
    ]);
    expect(() => readBytes(pipe, 2e6)).toThrow('it has more than 2 MB, which is the limit');
  });

  test('whose reader has left does not keep a command from writing its folder', { tags: 'slow' }, async () => {
    const cwd = newFolder();
    write(join(cwd, 'cases.csv'), series('date,new_cases', Array(30).fill(40)).join('\n'));
    const { child, done } = begin([CLI, 'forecast', 'cases.csv', '--json', '--out', 'out'], cwd);
    child.stdout.destroy();
    child.stderr.destroy();
    expect([(await done).status, existsSync(join(cwd, 'out/forecast.csv'))]).toEqual([0, true]);
  });
});
