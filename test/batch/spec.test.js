import { expect, test } from 'vitest';
import { checkResources, checkSharedFolder } from '../../lib/batch/slurm-script.js';
import { jobsOfSpec } from '../../lib/batch/spec.js';
import { InputError } from '../../lib/core/errors.js';

const grid = (flags) => ({ version: 1, grid: { command: ['agents'], flags } });
const upTo = (length) => Array.from({ length }, (_, k) => k);

test('a grid gives each combination, the last flag varying fastest', () => {
  expect(jobsOfSpec(grid({ '--map': ['paper', 'europe'], '--seed': [1, 2] })).map((job) => job.join(' '))).toEqual([
    'agents --map paper --seed 1',
    'agents --map paper --seed 2',
    'agents --map europe --seed 1',
    'agents --map europe --seed 2',
  ]);
});

test("a network job of version 1 keeps the paper's model, unless its flags are newer", () => {
  const jobs = [
    ['network', 'a.csv'],
    ['network', 'a.csv', '--populations=b.csv'],
    ['read', 'a.csv'],
  ];
  expect(jobsOfSpec({ version: 1, jobs })).toEqual(jobs.with(0, ['network', 'a.csv', '--model', 'paper']));
  expect(jobsOfSpec({ version: 2, jobs })).toEqual(jobs);
  expect(() => jobsOfSpec({ jobs })).toThrow('has a network job and no version');
});

test.each([
  [/spec must be an object/, [['agents']]],
  [/reads up to 2/, { version: 3, jobs: [['agents']] }],
  [/Did you mean "jobs"/, { version: 1, job: [] }],
  [/has no jobs/, { version: 1, jobs: [] }],
  [/both "jobs" and "grid"/, { ...grid({}), jobs: [] }],
  [/jobs\[0\] must be a list/, { jobs: ['agents --seed 1'] }],
  [/jobs\[1\] must be one of agents, .* but is "batch"/, { jobs: [['agents'], ['batch']] }],
  [/jobs\[0\]\[1\] must be text/, { jobs: [['read', null]] }],
  [/NUL/, { jobs: [['read', 'a\0']] }],
  [/\.\/-name/, { jobs: [['read', '--', '-a.csv']] }],
  [/"seed", and not a flag/, grid({ seed: [1] })],
  [/--seed has no values/, grid({ '--seed': [] })],
  [/1000000000 jobs, and the limit is 100000/, grid({ '--a': upTo(1000), '--b': upTo(1000), '--c': upTo(1000) })],
  [/more than 50 MB of jobs/, grid({ '--a': upTo(50_000), '--b': ['x', 'x'.repeat(4000)] })],
])('a spec is refused with %s', (message, spec) => {
  expect(() => jobsOfSpec(spec)).toThrow(InputError);
  expect(() => jobsOfSpec(spec)).toThrow(message);
});

test('only values of the right form can stand in a script', () => {
  const good = { partition: 'short,long', account: 'epi-2020', time: '1-02:00:00', memory: '4G' };
  expect(checkResources(good)).toEqual(good);
  for (const [name, value] of Object.entries(good)) {
    for (const bad of [`${value}\ntouch pwned`, `${value}\n`, `${value} --exclusive`, '$(id)', ''])
      expect(() => checkResources({ [name]: bad })).toThrow(`--${name} must be`);
  }
  expect(() => checkSharedFolder('/a\\b')).toThrow(/backslash/);
});
