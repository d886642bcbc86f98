import type { Command } from 'commander';
import { InputError } from '../core/errors.js';
import { date, list, number, text } from '../core/options.js';
import { arrivals } from '../models/arrivals.js';
import { degrees, GRAPH_OPTIONS, mobilityGraph, type Normalisation } from '../models/graph.js';
import { NETWORK_OPTIONS, simulateNetwork } from '../models/network.js';
import { REPRODUCTION_NUMBER } from '../models/seir.js';
import { TRAVEL_PAPER } from '../models/travel-paper.js';
import { NETWORK_HINTS } from '../reader/options.js';
import { LEGENDS } from '../report/commands/legends.js';
import { examples, flag, flagWithDefault, jsonOption } from './options.js';
import type { OutputFlags } from './output.js';
import { addFileFlags, hintsIn } from './read-flags.js';

interface Flags
  extends OutputFlags, Record<'r0' | 'latentPeriod' | 'infectiousPeriod' | 'mobility' | 'days' | 'infectious', number> {
  origin?: string[];
  close?: string[];
  closeFrom?: string;
  reopen?: string;
  start: string;
  heaviest?: number;
  normalisation: Normalisation;
}

async function run(file: string, flags: Flags): Promise<void> {
  const { openNetworkFile } = await import('../analyses/user-files.js');
  const { choosePlaces } = await import('../reader/places.js');
  const { naming } = await import('../reader/open.js');
  const { claimOutputFolder } = await import('../host/node/output-folder.js');
  const { deliver, printMessages, settingsOf } = await import('./output.js');
  if (flags.reopen && !flags.close && !flags.closeFrom) throw new InputError('--reopen needs --close or --close-from.');
  const { regions, flows, ...messages } = await openNetworkFile(file, hintsIn(flags, NETWORK_HINTS));
  const places = regions.map((region) => ({ region, isCountry: false, spellings: [] }));
  const named = (names?: string[]): Promise<string[]> =>
    naming(file, () => Promise.resolve(names ? choosePlaces(places, names).map(({ region }) => region) : []));
  const graph = mobilityGraph({ regions, flows, heaviest: flags.heaviest });
  const traffic = degrees(graph);
  const origins = flags.origin
    ? await named(flags.origin)
    : [regions[traffic.indexOf(traffic.reduce((a, b) => Math.max(a, b)))]];
  const closed = flags.close || !flags.closeFrom ? await named(flags.close) : regions;
  if (flags.out)
    await claimOutputFolder(flags.out, 'network', ['index.html', 'results.json', 'regions.csv', 'daily.csv']);
  printMessages(messages);
  if (!flags.origin) printMessages({ notes: [`It starts in ${origins[0]}, which has the most traffic (--origin).`] });

  const { latentPeriod, infectiousPeriod, mobility, normalisation, start, days } = flags;
  const run = simulateNetwork({
    latentPeriod,
    infectiousPeriod,
    mobility,
    normalisation,
    start,
    days,
    graph,
    reproductionNumber: flags.r0,
    introductions: origins.map((region) => ({ region, infectious: flags.infectious })),
    closures: closed.map((region) => ({ region, from: flags.closeFrom, reopens: flags.reopen })),
  });
  const reached = new Map(arrivals(run).map((own) => [own.region, own]));
  const table = run.regions.map(({ region, susceptible }) => {
    const { date, peakInfectious, peakDate } = reached.get(region)!;
    return { region, arrival: date, peak: peakInfectious, peakDate, everInfected: 1 - susceptible[flags.days] };
  });
  const result = {
    dates: run.dates,
    regions: run.regions.map((own, k) => ({ ...table[k], ...own })),
    ...messages,
    settings: settingsOf(file, { ...flags, origin: origins }),
  };
  await deliver(
    flags,
    result,
    table,
    async () => (await import('../report/commands/network-report.js')).networkFiles(result, table),
    LEGENDS.network,
  );
}

export function addNetwork(program: Command): void {
  const { disease, reproductionNumber, mobility } = TRAVEL_PAPER;
  const regions = list(text);
  const command = program
    .command('network')
    .description('run the network SEIR model on your own graph')
    .argument('<file>', 'a list of edges, or a matrix with names along both sides')
    .addOption(flag('--origin <region>', 'where it starts; can be repeated (default: the busiest)', regions))
    .addOption(flag('--infectious <share>', 'of each origin, at the start', number({ above: 0, max: 1 })).default(1e-5))
    .addOption(flag('--start <date>', 'the first day', NETWORK_OPTIONS.start).default('2020-01-01'))
    .addOption(flag('--days <n>', 'how long', number({ min: 1, max: 100_000, whole: true })).default(200))
    .addOption(flag('--r0 <number>', 'the basic reproduction number', REPRODUCTION_NUMBER).default(reproductionNumber))
    .addOption(
      flag('--latent-period <days>', 'from infection to being infectious', NETWORK_OPTIONS.latentPeriod).default(
        disease.latentPeriod,
      ),
    )
    .addOption(
      flag('--infectious-period <days>', 'for how long a case infects', NETWORK_OPTIONS.infectiousPeriod).default(
        disease.infectiousPeriod,
      ),
    )
    .addOption(flag('--mobility <rate>', 'how fast regions mix, per day', NETWORK_OPTIONS.mobility).default(mobility))
    .addOption(
      flagWithDefault('--normalisation <kind>', 'what the weights are divided by', NETWORK_OPTIONS.normalisation),
    )
    .addOption(flag('--heaviest <n>', 'keep only this many edges', GRAPH_OPTIONS.heaviest))
    .addOption(flag('--close <region>', 'stop its travel; can be repeated', regions))
    .addOption(flag('--close-from <date>', 'when those regions close, or all if none is named', date))
    .addOption(flag('--reopen <date>', 'when they open again', date))
    .option('--out <dir>', 'write a report')
    .addOption(jsonOption());
  addFileFlags(command, 'If the file cannot be worked out:', NETWORK_HINTS)
    .addHelpText(
      'after',
      examples(
        'outbreak network flows.csv --origin Milan',
        'outbreak network matrix.xlsx --origin IT --close-from 2020-01-20 --out closed',
      ),
    )
    .action(run);
}
