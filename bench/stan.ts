// CmdStan as a peer. CMDSTAN names its folder.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Papa from 'papaparse';

/** Compiling takes a minute, so a program is kept for the next run. */
function programOf(file: string): string {
  const { CMDSTAN } = process.env;
  if (!CMDSTAN) throw new Error('Set CMDSTAN to the folder of CmdStan. See docs/benchmarks.md.');
  const folder = join(
    tmpdir(),
    `outbreak-stan-${createHash('sha256').update(readFileSync(file)).digest('hex').slice(0, 16)}`,
  );
  const program = join(folder, 'model');
  if (existsSync(program)) return program;
  mkdirSync(folder, { recursive: true });
  copyFileSync(file, `${program}.stan`);
  execFileSync('make', ['-C', CMDSTAN, program], { stdio: ['ignore', 'ignore', 'inherit'] });
  return program;
}

export interface StanRun {
  /** By name and chain. */
  draws: Record<string, number[][]>;
  /** By Stan's own clock. */
  seconds: Record<'warmup' | 'sampling', number>;
}

/** At Stan's defaults but for the length, which is that of the warm-up and of the draws. One chain runs after another. */
export function sampleWithStan(file: string, data: object, start: object, chains: number, length: number): StanRun {
  const program = programOf(file);
  writeFileSync(`${program}.data.json`, JSON.stringify(data));
  writeFileSync(`${program}.start.json`, JSON.stringify(start));
  const run: StanRun = { draws: {}, seconds: { warmup: 0, sampling: 0 } };
  for (let chain = 1; chain <= chains; chain++) {
    const settings = `sample num_warmup=${length} num_samples=${length} id=${chain} random seed=1 output file=${program}.csv data file=${program}.data.json init=${program}.start.json`;
    execFileSync(program, settings.split(' '), { stdio: 'ignore' });
    const text = readFileSync(`${program}.csv`, 'utf8');
    const rows = Papa.parse<Record<string, number>>(text, {
      header: true,
      comments: '#',
      dynamicTyping: true,
      skipEmptyLines: true,
    }).data;
    for (const name of Object.keys(rows[0])) (run.draws[name] ??= []).push(rows.map((row) => row[name]));
    run.seconds.warmup += Number(/([\d.]+) seconds \(Warm-up\)/.exec(text)?.[1]);
    run.seconds.sampling += Number(/([\d.]+) seconds \(Sampling\)/.exec(text)?.[1]);
  }
  return run;
}
