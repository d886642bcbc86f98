import type { Command } from 'commander';
import { InputError } from '../core/errors.js';
import { choice, date, list, number, text } from '../core/options.js';
import { arrivals } from '../models/arrivals.js';
import { degrees, GRAPH_OPTIONS, mobilityGraph } from '../models/graph.js';
import { NETWORK_OPTIONS } from '../models/network.js';
import { ROUTE_OPTIONS } from '../models/routes.js';
import { REPRODUCTION_NUMBER } from '../models/seir.js';
import { TRAVEL_PAPER } from '../models/travel-paper.js';
import { NETWORK_HINTS } from '../reader/options.js';
import { LEGENDS } from '../report/commands/legends.js';
import type { ModelFlags } from './network-models.js';
import { examples, flag, jsonOption } from './options.js';
import type { OutputFlags } from './output.js';
import { addFileFlags, hintsIn } from './read-flags.js';

interface Flags extends OutputFlags, ModelFlags {
  model: 'people' | 'paper';
  origin?: string[];
  close?: string[];
  closeFrom?: string;
  reopen?: string;
  heaviest?: number;
}

const ONLY_FOR = {
  people: ['populations', 'per', 'routes', 'cases'],
  paper: ['mobility', 'normalisation', 'heaviest'],
} as const;

function checkFlags(flags: Flags): void {
  if (flags.reopen && !flags.close && !flags.closeFrom) throw new InputError('--reopen needs --close or --close-from.');
  const other = flags.model === 'paper' ? 'people' : 'paper';
  const stray = ONLY_FOR[other].find((name) => flags[name] !== undefined);
  if (stray) throw new InputError(`--${stray} is only for --model ${other}.`);
  const disease = {
    '--r0': flags.r0,
    '--latent-period': flags.latentPeriod,
    '--infectious-period': flags.infectiousPeriod,
  };
  const missing = Object.entries(disease).flatMap(([name, value]) => (value === undefined ? name : []));
  if (flags.model === 'people' && missing.length > 0)
    throw new InputError(`The spread depends on the disease, so give ${missing.join(', ')}. The periods are in days.`);
}

async function run(file: string, flags: Flags): Promise<void> {
  const { openNetworkFile } = await import('../analyses/user-files.js');
  const { choosePlaces } = await import('../reader/places.js');
  const { naming } = await import('../reader/open.js');
  const { claimOutputFolder } = await import('../host/node/output-folder.js');
  const { deliver, printMessages, settingsOf, tell } = await import('./output.js');
  const { paperSpread, peopleSpread } = await import('./network-models.js');
  checkFlags(flags);
  const { regions, flows, per, ...messages } = await openNetworkFile(file, hintsIn(flags, NETWORK_HINTS));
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
  if (!flags.origin) tell(messages, { notes: [`It starts in ${origins[0]}, which has the most traffic (--origin).`] });

  const closures = closed.map((region) => ({ region, from: flags.closeFrom, reopens: flags.reopen }));
  const setting = { graph, flows, per, origins, closures };
  const run = flags.model === 'paper' ? paperSpread(flags, setting) : await peopleSpread(flags, setting);
  tell(messages, run);
  const peaks = new Map(arrivals(run).map((own) => [own.region, own]));
  const table = run.regions.map(({ region, arrival, everInfected }) => {
    const { peakInfectious, peakDate } = peaks.get(region)!;
    return { region, arrival, peak: peakInfectious, peakDate, everInfected };
  });
  const result = {
    dates: run.dates,
    regions: run.regions.map((own, k) => ({ ...table[k], ...own })),
    ...messages,
    settings: settingsOf(file, { ...run.defaults, ...flags, origin: origins }),
  };
  const legend = flags.model === 'paper' ? LEGENDS.paperNetwork : LEGENDS.network;
  await deliver(
    flags,
    result,
    table,
    async () => (await import('../report/commands/network-report.js')).networkFiles(result, table, legend),
    legend,
  );
}

export function addNetwork(program: Command): void {
  const { disease, reproductionNumber, mobility } = TRAVEL_PAPER;
  const needed = (inPaper: number): string => `(needed; the paper's model has ${inPaper})`;
  const regions = list(text);
  const command = program
    .command('network')
    .description('spread an outbreak over your own travel network')
    .argument('<file>', 'a list of edges, or a matrix with names along both sides')
    .addOption(
      flag(
        '--model <name>',
        'move people, or diffuse fractions as the first paper does',
        choice(['people', 'paper']),
      ).default('people'),
    )
    .option('--populations <file>', 'a table of region and population (default: ours, of countries or US states)')
    .addOption(
      flag(
        '--per <period>',
        'in which the travellers were counted (default: as the header says, or day)',
        ROUTE_OPTIONS.per,
      ),
    )
    .addOption(
      flag(
        '--routes <kind>',
        'what a flow counts (default: each-way, so that as many come back)',
        ROUTE_OPTIONS.routes,
      ),
    )
    .addOption(flag('--origin <region>', 'where it starts; can be repeated (default: the busiest)', regions))
    .addOption(
      flag('--cases <n>', 'infectious people in each origin, at the start (default: 10)', number({ min: 1 })).conflicts(
        'infectious',
      ),
    )
    .addOption(
      flag(
        '--infectious <share>',
        "the same as a share of each origin (the paper's model has 0.00001)",
        number({ above: 0, max: 1 }),
      ),
    )
    .addOption(flag('--start <date>', 'the first day', NETWORK_OPTIONS.start).default('2020-01-01'))
    .addOption(flag('--days <n>', 'how long', number({ min: 1, max: 100_000, whole: true })).default(200))
    .addOption(
      flag('--r0 <number>', `the basic reproduction number ${needed(reproductionNumber)}`, REPRODUCTION_NUMBER),
    )
    .addOption(
      flag(
        '--latent-period <days>',
        `from infection to being infectious ${needed(disease.latentPeriod)}`,
        NETWORK_OPTIONS.latentPeriod,
      ),
    )
    .addOption(
      flag(
        '--infectious-period <days>',
        `for how long a case infects ${needed(disease.infectiousPeriod)}`,
        NETWORK_OPTIONS.infectiousPeriod,
      ),
    )
    .addOption(
      flag(
        '--mobility <rate>',
        `for paper: how fast regions mix, per day (default: ${mobility})`,
        NETWORK_OPTIONS.mobility,
      ),
    )
    .addOption(
      flag(
        '--normalisation <kind>',
        'for paper: what the weights are divided by (default: max-degree)',
        NETWORK_OPTIONS.normalisation,
      ),
    )
    .addOption(flag('--heaviest <n>', 'for paper: keep only this many edges', GRAPH_OPTIONS.heaviest))
    .addOption(flag('--close <region>', 'stop its travel; can be repeated', regions))
    .addOption(flag('--close-from <date>', 'when those regions close, or all if none is named', date))
    .addOption(flag('--reopen <date>', 'when they open again', date))
    .option('--out <dir>', 'write a report')
    .addOption(jsonOption());
  addFileFlags(command, 'If the file cannot be worked out:', NETWORK_HINTS)
    .addHelpText(
      'after',
      examples(
        'outbreak network flows.csv --populations towns.csv --origin Milan --r0 2 --latent-period 2 --infectious-period 3',
        'outbreak network matrix.xlsx --model paper --origin IT --close-from 2020-01-20 --out closed',
      ),
    )
    .action(run);
}
