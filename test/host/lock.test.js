import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { lockFolder } from '../../lib/host/node/lock.js';
import { newFolder, outbreak, write } from '../support/index.js';
import { series } from '../support/reading.js';
import { firstDays, project, reads } from '../batch/support.js';

const locksIn = (folder) => readdirSync(folder).filter((file) => file.startsWith('.outbreak-lock-'));

afterEach(() => void vi.useRealTimers());

test(
  'of two commands that start together one is refused, and a killed one leaves no lock',
  { tags: 'slow' },
  async () => {
    const study = project(reads(2));
    study.hold('2.csv');
    const both = [study.begin('--threads', '1'), study.begin('--threads', '1')];
    const refused = await Promise.race(both.map((own) => own.done.then(() => own)));
    const holder = both.find((own) => own !== refused);
    expect(await refused.done).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`Another outbreak command (process ${holder.child.pid} on `),
    });
    await study.startOf('2.csv');
    expect(study.startedFiles()).toEqual(['1.csv', '2.csv']);

    holder.child.kill('SIGKILL');
    await holder.done;
    study.release('2.csv');
    expect(await study.run()).toMatchObject({ status: 0, stderr: expect.not.stringContaining('locked') });
    expect(firstDays(study.results())).toEqual([1, 2]);
    expect(locksIn(study.out)).toEqual([]);
  },
);

test('any command is refused a folder that is locked, and leaves it as it is', { tags: 'slow' }, async () => {
  const cwd = newFolder();
  write(join(cwd, 'cases.csv'), series('date,new_cases', Array(30).fill(40)).join('\n'));
  const { release } = await lockFolder(join(cwd, 'out'), () => {});
  const commands = [
    ['forecast', 'cases.csv'],
    ['agents', '--agents', '1000'],
    ['grade', '.'],
  ];
  const refusal = { status: 2, stderr: expect.stringContaining(`(process ${process.pid} on `) };
  const results = await Promise.all(commands.map((args) => outbreak([...args, '--out', 'out'], { cwd })));
  expect(results).toMatchObject(commands.map(() => refusal));
  release();
  expect(readdirSync(join(cwd, 'out'))).toEqual([]);
});

/** Its process number is none of this machine's, which must not count as a sign that it has ended. */
function lockedFromAfar() {
  vi.useFakeTimers();
  const folder = newFolder();
  return { folder, file: write(join(folder, '.outbreak-lock-login2.example+4026531836+99999999+0a1b'), '7') };
}

test("another machine's lock holds as long as it shows life", async () => {
  const { folder, file } = lockedFromAfar();
  setTimeout(() => writeFileSync(file, '8'), 29_000);
  const refusal = expect(lockFolder(folder, () => {})).rejects.toThrow('(process 99999999 on login2.example) is using');
  await vi.advanceTimersByTimeAsync(30_000);
  await refusal;
  expect(existsSync(file)).toBe(true);
});

test("another machine's silent lock is taken over, and a holder sees when that happens to its own", async () => {
  const { folder, file } = lockedFromAfar();
  const said = [];
  const locking = lockFolder(folder, (message) => said.push(message));
  await vi.advanceTimersByTimeAsync(30_000);
  const lock = await locking;
  expect([said, existsSync(file), lock.isHeld()]).toEqual([[expect.stringContaining('login2.example')], false, true]);
  rmSync(folder, { recursive: true, maxRetries: 3 });
  expect(lock.check).toThrow('lost its lock');
});
