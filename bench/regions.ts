import { randomPoisson } from 'd3-random';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { dateRange } from '../lib/core/calendar.js';
import { library } from './library.js';
import type { Finding } from './measure.js';

const DATES = dateRange('2020-03-01', 40);
const REPORT_PEAK = `data:text/javascript,process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))`;

/** Each region grows at its own rate, and turns to decline on its own day. */
function simulatedCases(regions: number): string {
  const random = library.randomStream(1);
  const poisson = randomPoisson.source(() => random.uniform());
  const rows = Array.from({ length: regions }, (_, k) => {
    const [growth, turn] = [0.1 + 0.1 * random.uniform(), 14 + 10 * random.uniform()];
    let expected = 120;
    return DATES.map((date, day) => {
      expected *= Math.exp(-0.05 + ((growth + 0.05) * (1 - Math.tanh((day - turn) / 4))) / 2);
      return `${date},Region ${k},${poisson(expected * (0.8 + 0.4 * random.uniform()))()}\n`;
    }).join('');
  });
  return `date,region,new_cases\n${rows.join('')}`;
}

function fit(folder: string, regions: number, threads: number): { seconds: number; megabytes: number } {
  const file = join(folder, 'cases.csv');
  writeFileSync(file, simulatedCases(regions));
  const command = ['fit', file, '--population', '5e6', '--threads', String(threads), '--json'];
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORT_PEAK, 'dist/cli/main.js', ...command],
    {
      env: { ...process.env, OUTBREAK_NO_CACHE: '1' },
      encoding: 'utf8',
      maxBuffer: 500e6,
    },
  );
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0 || (JSON.parse(stdout) as { regions: unknown[] }).regions.length !== regions)
    throw new Error(`Not every region was fitted.\n${stderr.slice(-2000)}`);
  return { seconds, megabytes: (Number(/^peak (\d+)$/m.exec(stderr)?.[1]) * 1024) / 1e6 };
}

/** `outbreak fit` on many regions. The threads are compared on a tenth of them, which takes minutes less. */
export default function regions(many = 3000): Finding[] {
  const few = many / 10;
  const folder = mkdtempSync(join(tmpdir(), 'outbreak-bench-'));
  try {
    const [one, two, all] = [fit(folder, few, 1), fit(folder, few, 2), fit(folder, many, 2)];
    return [
      { what: `${few} regions on one thread, seconds`, value: one.seconds },
      { what: `${few} regions on two threads, seconds`, value: two.seconds },
      { what: 'two threads, times one', value: one.seconds / two.seconds, atLeast: 1.7 },
      { what: `${many} regions on two threads, seconds`, value: all.seconds },
      { what: `${few} regions, peak memory, MB`, value: two.megabytes },
      { what: `${many} regions, peak memory, MB`, value: all.megabytes },
      { what: 'memory for ten times the regions', value: all.megabytes / two.megabytes, atMost: 1.25 },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
