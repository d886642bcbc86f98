import { encode } from 'fast-png';
import { existsSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isRunning, newFolder, outbreak, write } from '../support/index.js';
import { casesCsv, firstDays, HOSTILE, project, reads, until } from './support.js';

test('results are what each command prints, in order, and a repeated job runs once', async () => {
  const jobs = [
    ['agents', '--agents', '20000', '--days', '5', '--seed', '3'],
    ['rt', '9.csv', '--si-mean', '4', '--si-sd', '2', '--window', '3'],
    ['read', '2.csv'],
  ];
  const study = project([...jobs, jobs[2]]);
  expect((await study.run('--threads', '2')).status).toBe(0);
  const alone = await Promise.all(jobs.map((job) => outbreak([...job, '--json'], { cwd: study.folder })));
  expect(study.results()).toEqual([...alone, alone[2]].map(({ stdout }) => JSON.parse(stdout)));
  expect(study.status()).toMatchObject({ version: 1, jobs: [...jobs, jobs[2]], failures: [] });
  expect(study.started()).toHaveLength(3);
  expect(
    study
      .started()
      .find(({ args }) => args[0] === 'agents')
      .args.slice(-2),
  ).toEqual(['--threads', '1']);
});

test('a grid runs each combination', async () => {
  const study = project({ version: 1, grid: { command: ['read', '1.csv'], flags: { '--population': [500, 70] } } });
  expect((await study.run()).status).toBe(0);
  expect(study.results().map(({ regions }) => regions[0].population)).toEqual([500, 70]);
});

test('Ctrl-C leaves no job running, and the same command does what is missing', { tags: 'slow' }, async () => {
  const study = project(reads(3));
  study.hold('2.csv');
  const first = study.begin('--threads', '1');
  const { pid } = await study.startOf('2.csv');
  first.child.kill('SIGINT');
  expect(await first.done).toMatchObject({
    status: 130,
    stderr: expect.stringContaining('the same command does the rest'),
  });
  await until(() => !isRunning(pid));
  expect(existsSync(join(study.out, 'results.json'))).toBe(false);

  study.release('2.csv');
  expect((await study.run()).status).toBe(0);
  expect(firstDays(study.results())).toEqual([1, 2, 3]);
  expect(study.startedFiles()).toEqual(['1.csv', '2.csv', '2.csv', '3.csv']);
});

test(
  'a changed job, a changed file and a damaged result are run again, and nothing else',
  { tags: 'slow' },
  async () => {
    const study = project(reads(4));
    await study.run();
    const store = join(study.out, 'outbreak-jobs');
    const kept = readdirSync(store).filter((file) => file.endsWith('.json'));
    truncateSync(
      join(
        store,
        kept.find((file) => readFileSync(join(store, file), 'utf8').includes('"daily":[4,')),
      ),
      40,
    );
    write(join(study.folder, '2.csv'), casesCsv(20));
    study.setSpec([['read', '3.csv', '--population', '99'], ...reads(4).toSpliced(2, 1)]);
    expect((await study.run()).stderr).toContain('3 of 4 jobs to run');
    expect(firstDays(study.results())).toEqual([3, 1, 20, 4]);
    expect(study.results()[0].regions[0].population).toBe(99);
    expect(study.startedFiles()).toEqual(['1.csv', '2.csv', '2.csv', '3.csv', '3.csv', '4.csv', '4.csv']);
  },
);

test("a scenario's heat map counts as an input", { tags: 'slow' }, async () => {
  const study = project([['agents', 'maps/town.json', '--agents', '500', '--days', '1']]);
  const paint = (grey) =>
    write(
      join(study.folder, 'maps/town.png'),
      encode({ width: 8, height: 8, channels: 1, data: new Uint8Array(64).fill(grey) }),
    );
  const map = { heatMap: 'town.png', legend: [{ colour: '#6e6e6e', density: 100 }] };
  write(join(study.folder, 'maps/town.json'), JSON.stringify({ map, origin: { eastKm: 10, northKm: 10 } }));
  paint(100);
  expect((await study.run()).status).toBe(0);
  expect((await study.run('--dry-run')).stdout).toBe('');
  paint(120);
  expect(JSON.parse((await study.run('--dry-run')).stdout)).toEqual(study.status().jobs[0]);
});

test('failed jobs are listed with their reasons, and the others finish', async () => {
  const study = project([['read', 'absent.csv'], ...reads(3)]);
  study.hold('2.csv');
  study.hold('3.csv');
  const running = study.begin('--threads', '2');
  process.kill((await study.startOf('2.csv')).pid, 'SIGKILL');
  await study.startOf('3.csv');
  write(join(study.folder, '3.csv'), casesCsv(30));
  study.release('3.csv');
  const { status, stderr } = await running.done;
  expect(status).toBe(1);
  expect(firstDays(study.results())).toEqual([null, 1, null, null]);
  const { failures } = study.status();
  expect(failures).toEqual([
    { job: 0, args: ['read', 'absent.csv'], reason: 'Cannot read absent.csv: there is no such file.' },
    { job: 2, args: ['read', '2.csv'], reason: expect.stringContaining('ended without a result') },
    { job: 3, args: ['read', '3.csv'], reason: expect.stringContaining('changed after the batch began') },
  ]);
  for (const { reason } of failures) expect(stderr).toContain(reason);
});

test('a job in which only some regions fail is pointed out', async () => {
  const study = project([...reads(1), ['rt', 'mix.csv', '--si-mean', '4', '--si-sd', '2']]);
  const rows = Array.from({ length: 10 }, (_, day) => `2020-03-1${day},North,9\n2020-03-1${day},South,0\n`);
  write(join(study.folder, 'mix.csv'), `date,region,new_cases\n${rows.join('')}`);
  expect(await study.run()).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('in 1 job some regions failed'),
  });
  expect(study.status()).toMatchObject({ failures: [], partial: [1] });
});

test('shell syntax in paths and jobs is only text', async () => {
  const study = project([['read', `${HOSTILE}.csv`]], { name: HOSTILE });
  write(join(study.folder, `${HOSTILE}.csv`), casesCsv(42));
  expect((await study.run()).status).toBe(0);
  expect(firstDays(study.results())).toEqual([42]);
  expect([study.cwd, study.folder].filter((folder) => existsSync(join(folder, 'pwned')))).toEqual([]);
});

test("a file of the user's is never overwritten, even one that turns up during the run", async () => {
  const study = project(reads(1));
  study.hold('1.csv');
  const running = study.begin();
  await study.startOf('1.csv');
  write(join(study.out, 'results.json'), 'mine');
  study.release('1.csv');
  expect(await running.done).toMatchObject({ status: 0, stderr: expect.stringContaining('results.yours-1.json') });
  expect(readFileSync(join(study.out, 'results.yours-1.json'), 'utf8')).toBe('mine');
  expect(firstDays(study.results())).toEqual([1]);

  const other = project(reads(1));
  const theirs = write(join(other.out, 'results.json'), 'mine');
  expect(await other.run()).toMatchObject({ status: 2, stderr: expect.stringContaining('we did not write it') });
  expect(readFileSync(theirs, 'utf8')).toBe('mine');
  expect(other.started()).toEqual([]);
});

// With an empty PATH, so that a machine's own cluster is never asked.
const withoutSlurm = () => ({ env: { PATH: newFolder() } });

test('a dry run prints the script and writes nothing, also without Slurm', async () => {
  const jobs = Array.from({ length: 1003 }, (_, k) => ['read', `${HOSTILE}${k}`]);
  const study = project(jobs, { name: HOSTILE, ...withoutSlurm() });
  const flags = '--engine slurm --dry-run --partition short --account epi --time 1:30:00 --mem 4G --threads 3';
  const { status, stdout } = await study.run(...flags.split(' '));
  expect(status).toBe(0);
  expect(stdout.match(/--array=.*/g)).toEqual(['--array=0-1000', '--array=0-1']);
  for (const option of ['partition=short', 'account=epi', 'time=1:30:00', 'mem=4G', 'cpus-per-task=3'])
    expect(stdout).toContain(`\n#SBATCH --${option}\n`);
  expect(stdout).not.toContain('pwned');
  expect(existsSync(study.out)).toBe(false);
});

test.each([
  [/Job 1, .*unknown option '--sed' \(Did you mean --seed/, ['agents', '--sed', '1'], []],
  [/Job 1, .*--days must be a whole number/, ['agents', '--days', 'many'], []],
  [/Job 1, .*--out of its own/, ['fit', '1.csv', '--out', 'x'], []],
  [/Job 1, .*cannot ask for help/, ['fit', '--help'], []],
  [/--time is for --engine slurm/, ['agents'], ['--time', '5']],
  [/needs Slurm's scontrol/, ['agents'], ['--engine', 'slurm']],
])('bad input stops everything with %s', async (message, job, flags) => {
  const study = project([...reads(1), job], withoutSlurm());
  const { status, stderr } = await study.run(...flags);
  expect(status).toBe(2);
  expect(stderr.match(/^error: .*/gm)).toEqual([expect.stringMatching(message)]);
  expect(study.started()).toEqual([]);
});
