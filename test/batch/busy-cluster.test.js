// The Slurm engine against a model of Slurm, on a fake clock, so that hours of waiting take no time.
import fc from 'fast-check';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { localEngine } from '../../lib/batch/local.js';
import { slurmEngine } from '../../lib/batch/slurm.js';
import { newFolder } from '../support/index.js';
import { ModelSlurm, OVER_POLICY, TIMED_OUT } from './model-slurm.js';

const current = vi.hoisted(() => ({ slurm: undefined }));
vi.mock('../../lib/batch/programs.js', () => ({
  runProgram: async (...call) => current.slurm.call(...call),
  succeedsNow: (program, args, env) => !current.slurm.call(program, args, { env }).fault,
  stopPrograms() {},
}));

beforeEach(() => void vi.useFakeTimers());
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

const wait = (seconds) => vi.advanceTimersByTimeAsync(1000 * seconds);
const once = (program, fault) => {
  let isDue = true;
  return (called) => (called === program && isDue ? ((isDue = false), fault) : undefined);
};

function batch(count, cluster = {}) {
  const slurm = (current.slurm = new ModelSlurm(cluster));
  const keys = Array.from({ length: count }, (_, k) => `job${String(k).padStart(3, '0')}`);
  const jobs = keys.map((key) => ({ key, args: [], inputs: [] }));
  const places = { store: newFolder(), specFolder: '.' };

  function begin(settings = {}) {
    const run = { said: [], ends: [], isHeld: true };
    const lock = { isHeld: () => run.isHeld, check: () => expect(run.isHeld, 'lost the lock').toBe(true) };
    const listening = process.listeners('exit');
    const started = Date.now();
    slurmEngine(settings, lock, (message) => run.said.push(message))(jobs, places, ({ key }, reason) =>
      run.ends.push([key, reason]),
    )
      .catch((error) => (run.error = error))
      .finally(() => (run.seconds = (Date.now() - started) / 1000));
    run.pressCtrlC = () => process.listeners('exit').forEach((own) => listening.includes(own) || own());
    run.finish = async () => {
      while (run.seconds === undefined) await vi.advanceTimersToNextTimerAsync();
      return run;
    };
    /** It does nothing more, like a command that was killed. */
    run.kill = () => ((run.isHeld = false), run.finish());
    return run;
  }

  async function expectEachOnce(run) {
    const { error, ends } = await run.finish();
    await vi.runAllTimersAsync();
    expect(error).toBeUndefined();
    expect(ends.sort()).toEqual(keys.map((key) => [key, undefined]));
    expect(slurm.ran.sort()).toEqual(keys);
  }
  return { slurm, jobs, places, begin, expectEachOnce };
}

describe('a queue with little room', () => {
  test('an array over MaxSubmitJobs is halved until it is taken', async () => {
    const { slurm, begin, expectEachOnce } = batch(100, { maxSubmitJobs: 30 });
    const run = begin();
    await expectEachOnce(run);
    expect(slurm.arrays[0]).toBe(25);
    expect(slurm.mostQueued).toBe(30);
    expect(run.said).toContainEqual(expect.stringMatching(/AssocMaxSubmitJobLimit.*smaller arrays/));
  });

  test('a batch over MaxJobCount waits for its own ended tasks to be forgotten, and then takes their room at once', async () => {
    const { slurm, begin, expectEachOnce } = batch(60, { maxJobCount: 21 });
    const run = begin();
    await expectEachOnce(run);
    expect(slurm.arrays[0]).toBe(20);
    // Three rounds of 100 seconds, and two waits of 300 for the first task of a round.
    expect(run.seconds).toBeLessThan(900);
    expect(run.said).toContainEqual(expect.stringContaining('until the queue has room'));
  });

  test.each([
    ['ended jobs', { maxJobCount: 11 }, ['COMPLETED', 280]],
    ["other users' jobs", { maxJobCount: 11 }, ['RUNNING', 1000, 'hidden']],
    ["the user's other jobs, however long they take", { maxSubmitJobs: 10 }, ['RUNNING', 5000]],
  ])('a queue that is full of %s is waited out', async (_, cluster, others) => {
    const { slurm, begin, expectEachOnce } = batch(5, cluster);
    slurm.occupy(10, ...others);
    await expectEachOnce(begin());
  });

  test('a limit of no jobs at all is given up on after an hour and MinJobAge', async () => {
    const { error, seconds } = await batch(5, { maxSubmitJobs: 0 }).begin().finish();
    expect(error.message).toContain('AssocMaxSubmitJobLimit');
    expect(Math.floor(seconds / 100)).toBe(39);
  });

  test('a refusal that no wait can mend ends the command at once, and leaves nothing behind', async () => {
    const says = `sbatch: error: QOSMaxWallDurationPerJobLimit\n${OVER_POLICY}`;
    const { begin, places } = batch(9, { fault: (program) => (program === 'sbatch' ? { says } : undefined) });
    const run = await begin().finish();
    expect(run).toMatchObject({ seconds: 0, said: [], error: { message: expect.stringContaining('MaxWallDuration') } });
    expect(readdirSync(join(places.store, 'slurm'))).toEqual([]);
  });

  test('the cap counts the tasks of an earlier run too', async () => {
    const { slurm, begin, expectEachOnce } = batch(30);
    const first = begin({ maxQueued: 7 });
    await wait(5);
    await first.kill();
    await expectEachOnce(begin({ maxQueued: 7 }));
    expect(slurm.mostQueued).toBe(7);
  });
});

describe.each([
  ['SBATCH_CLUSTERS', 'far'],
  ['SBATCH_CLUSTERS', 'near,far'],
  ['SLURM_CLUSTERS', 'near,far'],
])('with %s=%s', (variable, value) => {
  beforeEach(() => void vi.stubEnv(variable, value));

  test('tasks are followed on their cluster, even by a later run without that setting', async () => {
    const { slurm, begin, expectEachOnce } = batch(8, { taskSeconds: 200 });
    const first = begin();
    await wait(100);
    expect((await first.kill()).said).toEqual([expect.stringContaining('as Slurm job 1 on far')]);
    vi.unstubAllEnvs();
    await expectEachOnce(begin());
    expect(slurm.arrays).toEqual([8]);
  });

  test.each([undefined, 'lost'])("Ctrl-C cancels them there, if sbatch's answer is %s", async (fault) => {
    const { slurm, begin } = batch(6, { fault: once('sbatch', fault) });
    const run = begin();
    await wait(5);
    run.pressCtrlC();
    expect(slurm.tasks.map(({ state }) => state)).toEqual(new Array(6).fill('CANCELLED'));
    await run.kill();
  });
});

describe('a result that NFS shows late', () => {
  test.each([0, 10, 300])('is waited for, with a MinJobAge of %i', async (minJobAge) => {
    const { begin, expectEachOnce } = batch(6, { minJobAge, lateSeconds: 59 });
    await expectEachOnce(begin());
  });

  test('is waited for by a later run', async () => {
    const { begin, expectEachOnce } = batch(4, { lateSeconds: 59 });
    const first = begin();
    await wait(30);
    await first.kill();
    await expectEachOnce(begin());
  });

  test('is failed if it never shows', async () => {
    const { ends } = await batch(1, { minJobAge: 0, lateSeconds: 1e6 }).begin().finish();
    expect(ends).toEqual([['job000', 'The task left the queue without a result.']]);
  });
});

describe('a controller under load', () => {
  test.each([
    ['lost', [6]],
    ['late', [6, 6]],
  ])('an array whose answer is %s runs no job twice', async (fault, arrays) => {
    const { slurm, begin, expectEachOnce } = batch(6, { fault: once('sbatch', fault) });
    await expectEachOnce(begin());
    expect(slurm.arrays).toEqual(arrays);
  });

  test.each(['scontrol', 'squeue', 'sbatch'])('a first %s that times out is tried again', async (program) => {
    const { slurm, begin, expectEachOnce } = batch(6, { fault: once(program, { says: TIMED_OUT }) });
    await expectEachOnce(begin());
    expect(slurm.arrays).toEqual([6]);
  });

  test('after ten minutes of silence the tasks are left to a later run', async () => {
    const { slurm, begin, expectEachOnce } = batch(6, { taskSeconds: 1000 });
    const first = begin();
    await wait(5);
    slurm.fault = () => ({ says: 'slurm_load_jobs error: Unable to contact slurm controller (connect failure)' });
    expect((await first.finish()).error.message).toContain('No task was cancelled');
    slurm.fault = () => undefined;
    await expectEachOnce(begin());
    expect(slurm.arrays).toEqual([6]);
  });
});

test.each([
  ['PREEMPTED', 4],
  ['NODE_FAIL', 4],
  ['TIMEOUT', 1],
  ['OUT_OF_MEMORY', 1],
])('a task that always ends as %s is submitted %i times', async (state, times) => {
  const { slurm, begin } = batch(1, { mishap: () => state });
  expect((await begin().finish()).ends).toEqual([['job000', expect.stringContaining(`as ${state}.`)]]);
  expect(slurm.arrays).toHaveLength(times);
});

test('a preemption that Slurm has forgotten is read from the log', async () => {
  const mishaps = ['PREEMPTED'];
  const { begin, expectEachOnce } = batch(1, { minJobAge: 0, mishap: () => mishaps.shift() });
  await expectEachOnce(begin());
});

test('a command that has lost its lock cancels nothing', async () => {
  const { slurm, begin } = batch(2);
  const run = begin();
  await wait(5);
  run.isHeld = false;
  run.pressCtrlC();
  expect((await run.finish()).error.message).toContain('lost the lock');
  expect(slurm.calls).not.toContain('scancel');
});

test("a killed command's array is taken over, and a local run waits its turn", async () => {
  const { slurm, jobs, places, begin, expectEachOnce } = batch(6);
  const first = begin();
  await wait(5);
  await first.kill();
  const [name] = readdirSync(join(places.store, 'slurm'));
  await expect(localEngine(1, {})(jobs, places, () => {})).rejects.toThrow(`scancel --me --name=${name}`);
  await expectEachOnce(begin());
  expect(slurm.arrays).toEqual([6]);
});

test('whatever befalls it, each job runs once and none is lost', async () => {
  const cluster = fc.record({
    maxJobCount: fc.constantFrom(3, 8, 10_000),
    maxSubmitJobs: fc.constantFrom(1, 5, Infinity),
    minJobAge: fc.constantFrom(2, 300),
    lateSeconds: fc.constantFrom(0, 50),
  });
  const faults = fc.array(fc.constantFrom(undefined, undefined, 'lost', 'late', { says: TIMED_OUT }), {
    maxLength: 30,
  });
  const mishaps = fc.array(fc.constantFrom(undefined, 'REQUEUED', 'PREEMPTED', 'NODE_FAIL'), { maxLength: 3 });
  const cap = fc.constantFrom(undefined, 1, 4);
  await fc.assert(
    fc.asyncProperty(cluster, faults, mishaps, cap, async (settings, [...faulty], [...unlucky], maxQueued) => {
      const { begin, expectEachOnce } = batch(8, {
        ...settings,
        fault: () => faulty.shift(),
        mishap: () => unlucky.shift(),
      });
      await expectEachOnce(begin({ maxQueued }));
    }),
    { numRuns: 20 },
  );
});
