import { CommanderError, Option, type Command } from 'commander';
import { dirname, join, resolve } from 'node:path';
import type { JobRequest } from '../batch/job.js';
import type { Status } from '../batch/merge.js';
import type { SlurmSettings } from '../batch/slurm-submitter.js';
import { InputError, messageOf } from '../core/errors.js';
import { number } from '../core/options.js';
import { counted, withCommas } from '../core/wording.js';
import { isPipeOrDevice } from '../host/node/files.js';
import { THREADS } from '../host/threads.js';
import { settleFitFlags } from './fit-model-flags.js';
import { examples, flag } from './options.js';

const FAILURES_SHOWN = 20;

interface Flags extends SlurmSettings {
  out: string;
  engine: 'local' | 'slurm';
  mem?: string;
  dryRun?: boolean;
}

/** Has the job's own command check its flags, so that a slip is refused now and not after hours in a queue. */
function requestOf(program: Command, args: string[], index: number, folder: string): JobRequest & { models: string[] } {
  let models: string[] = [];
  const command = program.commands.find((own) => own.name() === args[0]);
  try {
    if (!command) throw new InputError('There is no such command.');
    // This process never runs these commands, so it can take their actions away.
    command.action(() => {}).configureOutput({ writeOut() {}, writeErr() {} });
    command.parse(args.slice(1), { from: 'user' });
    if (command.getOptionValue('out') !== undefined) throw new InputError('A job cannot have an --out of its own.');
    const fit = args[0] === 'fit' && settleFitFlags(command, folder);
    if (fit && 'models' in fit) models = fit.models;
  } catch (error) {
    const isHelp = error instanceof CommanderError && error.exitCode === 0;
    const cause = isHelp ? 'A job cannot ask for help.' : messageOf(error).replace(/^error: /, '');
    throw new InputError(`Job ${index}, ${JSON.stringify(args)}: ${cause.replaceAll('\n', ' ')}`);
  }
  const fileFlags = command.options.filter(({ flags }) => /[<|]file>$/.test(flags));
  const named = [...command.args, ...fileFlags.map((own): unknown => command.getOptionValue(own.attributeName()))];
  return {
    args,
    models,
    inputs: named.filter((path) => typeof path === 'string'),
    takesThreads: command.options.some(({ long }) => long === '--threads'),
  };
}

/** The files that a file names in turn. If it cannot be read there are none, as its job will fail with that very message. */
function namedIn(path: string, filesOf: (path: string) => string[]): string[] {
  try {
    return isPipeOrDevice(path) ? [] : filesOf(path);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

async function readRequests(program: Command, file: string): Promise<JobRequest[]> {
  const { readJsonFile } = await import('../analyses/json-file.js');
  const { tablesOfModel } = await import('../analyses/model-file.js');
  const { readScenario } = await import('../analyses/scenario-file.js');
  const { jobsOfSpec, MAX_SPEC_BYTES } = await import('../batch/spec.js');
  const [folder, tables] = [dirname(file), new Map<string, string[]>()];
  const mapOf = (path: string): string[] => {
    const { map } = readScenario(path);
    return typeof map === 'string' ? [] : [map.heatMap];
  };
  return jobsOfSpec(readJsonFile(file, MAX_SPEC_BYTES)).map((args, k) => {
    const { models, ...request } = requestOf(program, args, k, folder);
    const { inputs } = request;
    if (args[0] === 'agents' && inputs.length > 0) inputs.push(...namedIn(resolve(folder, inputs[0]), mapOf));
    for (const model of models) {
      if (!tables.has(model)) tables.set(model, namedIn(resolve(folder, model), tablesOfModel));
      inputs.push(model, ...(tables.get(model) ?? []));
    }
    return request;
  });
}

function printStatus({ jobs, failures, synthetic, partial, warned }: Status, results: string, status: string): void {
  for (const { job, args, reason } of failures.slice(0, FAILURES_SHOWN))
    console.warn(`failed: job ${job}, ${JSON.stringify(args)}: ${reason}`);
  if (partial.length > 0)
    console.warn(
      `warning: in ${counted(partial.length, 'job')} some regions failed: see "failures" in the results, and "partial" in ${status}.`,
    );
  if (warned.length > 0)
    console.warn(
      `warning: ${counted(warned.length, 'job')} gave warnings: see "warnings" in the results, and "warned" in ${status}.`,
    );
  if (synthetic.length > 0)
    console.warn(
      `warning: ${counted(synthetic.length, 'job')} used a synthetic stand-in for a dataset, so those results are not real. ` +
        'Once you have the data, repeat the command with OUTBREAK_REQUIRE_DATA=1.',
    );
  console.log(`${withCommas(jobs.length - failures.length)} of ${counted(jobs.length, 'job')} done: ${results}`);
  if (failures.length > 0)
    console.warn(`${failures.length} failed; ${status} lists them. The same command tries them again.`);
}

function printForecasts(
  { jobs, failures, partial, clashing }: Status,
  isForecast: (job: number) => boolean,
  path: string,
): void {
  const [all, failed] = [[...jobs.keys()], failures.map(({ job }) => job)].map((own) => own.filter(isForecast).length);
  if (all === failed) return;
  if (clashing.length > 0) {
    return console.warn(
      `warning: ${path} was not written, as job ${clashing[0]} and an earlier one give different forecasts ` +
        'for one reference date, target and location. All forecasts are in the results.',
    );
  }
  if (failed > 0 || partial.some(isForecast)) console.warn(`warning: ${path} lacks the jobs and regions that failed.`);
  console.log(`Forecasts: ${path}`);
}

async function run(file: string, { out, engine, dryRun, mem, ...given }: Flags, { parent }: Command): Promise<void> {
  const { keyJobs } = await import('../batch/job.js');
  const { localEngine } = await import('../batch/local.js');
  const { FORECASTS, isForecast, RESULTS, STATUS } = await import('../batch/merge.js');
  const { claimBatchFolder, planBatch, runBatch } = await import('../batch/run-batch.js');
  const { checkResources, checkSharedFolder } = await import('../batch/slurm-script.js');
  const { slurmEngine, slurmScripts } = await import('../batch/slurm.js');
  const settings = checkResources({ ...given, memory: given.memory ?? mem });
  const stray = (['partition', 'account', 'time', 'memory', 'maxQueued'] as const).find(
    (name) => settings[name] !== undefined,
  );
  if (stray && engine !== 'slurm') throw new InputError(`--${stray.replace('Q', '-q')} is for --engine slurm.`);
  if (engine === 'slurm') checkSharedFolder(resolve(out));

  const specFolder = resolve(dirname(file));
  const jobs = keyJobs(await readRequests(parent!, file), specFolder);
  const lock = dryRun ? undefined : await claimBatchFolder(resolve(out), jobs);
  const plan = planBatch(jobs, specFolder, resolve(out));
  console.warn(`${withCommas(plan.missing.length)} of ${counted(plan.jobs.length, 'job')} to run.`);
  if (!lock) {
    const local = (): string[] => plan.missing.map(({ args }) => JSON.stringify(args));
    for (const text of engine === 'slurm'
      ? await slurmScripts(plan.missing, plan.store, settings, console.warn)
      : local())
      console.log(text);
    return;
  }

  const chosen = engine === 'slurm' ? slurmEngine(settings, lock, console.warn) : localEngine(settings.threads, lock);
  process.on('exit', (code) => {
    if (code > 128) console.warn('\nStopped. Finished jobs are kept, and the same command does the rest.');
  });
  const status = await runBatch(plan, chosen, lock);
  printStatus(status, join(plan.out, RESULTS), join(plan.out, STATUS));
  printForecasts(status, (job) => isForecast(status.jobs[job]), join(plan.out, FORECASTS));
  if (status.failures.length > 0) process.exitCode = 1;
}

export function addBatch(program: Command): void {
  program
    .command('batch')
    .description('run a list or a grid of jobs, here or on a Slurm cluster')
    .argument('<spec>', 'a JSON file of jobs; their paths count from its folder')
    .requiredOption('--out <dir>', 'where the results go; the same command resumes there')
    .addOption(new Option('--engine <name>', 'where the jobs run').choices(['local', 'slurm']).default('local'))
    .addOption(
      flag(
        '--threads <n>',
        'jobs at once (default: one for each core); on Slurm, cores for each job (default: 1)',
        THREADS,
      ),
    )
    .option('--dry-run', 'print the jobs that are missing, or the Slurm script, and do nothing')
    .addOption(
      flag(
        '--max-queued <n>',
        'on Slurm, the most tasks that are pending or running at once',
        number({ min: 1, whole: true }),
      ),
    )
    .optionsGroup('For each job on Slurm:')
    .option('--partition <name>', 'the partition')
    .option('--account <name>', 'the account to charge')
    .option('--time <limit>', 'such as 30 (minutes) or 2:00:00')
    .option('--memory <size>', 'such as 4G; --mem means the same')
    .addOption(new Option('--mem <size>').hideHelp().conflicts('memory'))
    .addHelpText(
      'after',
      `\nA spec is one of:
  {"version": 2, "jobs": [["agents", "--agents", "100000", "--seed", "1"], ["fit", "cases.csv"]]}
  {"version": 2, "grid": {"command": ["agents", "--days", "30"], "flags": {"--seed": [1, 2, 3]}}}
${examples('outbreak batch jobs.json --out runs', 'outbreak batch jobs.json --out runs --engine slurm --time 30 --memory 4G')}`,
    )
    .action(run);
}
