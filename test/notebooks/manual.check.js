// Runs the reader's walk-through, and the examples of the other pages on made-up files with the names that they use.
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { dateRange } from '../../lib/core/calendar.js';
import { randomStream } from '../../lib/numerics/random.js';
import { csvOf, literalTanh, noisyCases } from '../support/epidemics.js';
import { CLI, DATA, needing, newFolder, outbreak, run, start, write } from '../support/index.js';
import { blocks, expectWalkThrough, PAGES } from '../support/manual.js';

// The flags for Slurm are tested in test/batch, on a cluster.
const commandsOf = (page) =>
  blocks(page, 'sh')
    .flatMap((code) => code.split('\n'))
    .filter((line) => line.startsWith('outbreak ') && !line.includes('--engine slurm'))
    .map((line) => line.replace(/ +#.*/, ''));

const cwd = newFolder();
const env = { JUPYTER_DATA_DIR: newFolder() };
beforeAll(async () => {
  const step = literalTanh({ R0: 2.5, Rt: 0.8, tStar: 15, b: 4 });
  write(join(cwd, 'cases.csv'), csvOf(noisyCases(step, 45, randomStream(1), 'Austria')));
  write(
    join(cwd, 'traffic.csv'),
    ['date,trips', ...dateRange('2020-02-15', 60).map((date, day) => `${date},${step(day - 10)}`)].join('\n'),
  );
  write(join(cwd, 'flows.csv'), 'from,to,passengers\nA,B,10\nB,C,5');
  write(join(cwd, 'towns.csv'), 'region,population\nA,2000\nB,50000\nC,900');
  write(join(cwd, 'jobs.json'), blocks('docs/clusters.md', 'json')[0]);
  write(join(cwd, 'my-notebooks', 'notes.txt'), '');
  await outbreak(['init', cwd]);
});

const INTERRUPTED = 130;

/** The editor serves until it is stopped, so it gets its Ctrl-C once it has printed its address. */
function openAndClose(args) {
  const { child, printed, done } = start(process.execPath, [CLI, ...args, '--no-browser'], { cwd, env });
  child.stdout.on('data', () => printed.stdout.includes('token=') && !child.killed && child.kill('SIGINT'));
  return done;
}

test.each(PAGES.filter((page) => commandsOf(page).length > 0))('the commands of %s run', async (page) => {
  for (const line of commandsOf(page)) {
    const args = line.split(/ +/).slice(1);
    const { status, stderr } = await (args[0] === 'open' ? openAndClose(args) : outbreak(args, { cwd, env }));
    expect(status, `${line}\n${stderr}`).toBe(args[0] === 'open' ? INTERRUPTED : 0);
  }
});

// The examples of the API are run by test/promises/examples.test.js.
test.each(
  PAGES.filter((page) => page !== 'docs/api.md').flatMap((page) => blocks(page, 'ts').map((code) => [page, code])),
)('the code in %s runs', async (_, code) => {
  const { status, stderr, stdout } = await run(process.execPath, ['--input-type=module', '-e', code], { cwd });
  expect([status, stdout.length > 0], stderr).toEqual([0, true]);
});

needing({ 'the datasets': DATA }, "the reader's walk-through", () => {
  test('shows what its command prints', () => expectWalkThrough('reader'));
});
