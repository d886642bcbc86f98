import { Option, type Command } from 'commander';
import type { Messages } from '../core/messages.js';
import { NETWORK_HINTS, ROUTE_HINTS } from '../reader/options.js';
import { examples, jsonOption } from './options.js';
import { addCaseFlags, addFileFlags, hintsIn, readOptionsOf, type ReadFlags } from './read-flags.js';
import { sparkline } from './sparkline.js';

async function run(
  file: string,
  flags: ReadFlags & { as: 'cases' | 'series' | 'network'; json?: boolean },
): Promise<void> {
  const { openCaseFile, openNetworkFile, openSeriesFile, withFlagWarnings } = await import('../analyses/user-files.js');
  const { printMessages, printTable } = await import('./output.js');
  const show = (result: Messages, table: () => object[]): void => {
    if (flags.json) console.log(JSON.stringify({ version: 1, ...result }));
    else {
      printTable(table());
      console.log(`\n${result.notes.join('\n')}`);
    }
    printMessages(flags.json ? result : { warnings: result.warnings });
  };
  const options = readOptionsOf(flags);
  if (flags.as === 'network') {
    const network = await openNetworkFile(file, hintsIn(flags, NETWORK_HINTS));
    return show(network, () => [{ regions: network.regions.length, flows: network.flows.length }]);
  }
  const span = ({ region, dates, values }: { region: string; dates: string[]; values: unknown[] }): object => ({
    region,
    from: dates[0],
    until: dates.at(-1),
    reports: values.filter((value) => value !== null).length,
  });
  if (flags.as === 'series') {
    const series = await openSeriesFile(file, options);
    return show(series, () => series.regions.map((own) => ({ ...span(own), plot: sparkline(own) })));
  }
  const { regions, ...messages } = withFlagWarnings(await openCaseFile(file, options), 'terminal');
  const result = {
    regions: regions.map(({ region, dates, values, ...rest }) => ({
      region,
      dates,
      daily: values,
      ...rest,
      labels: undefined,
    })),
    ...messages,
  };
  // Cases from before the first date stand apart, so that the others can be checked against the file's column.
  const hasEarlier = regions.some(({ earlier }) => earlier);
  show(result, () =>
    regions.map((own) => ({
      ...span(own),
      cases: own.values.reduce((total: number, count) => total + (count ?? 0), 0),
      ...(hasEarlier && { earlier: own.earlier ?? 0 }),
      population: own.population,
      plot: sparkline(own),
    })),
  );
}

export function addRead(program: Command): void {
  const command = program.command('read').description('show what a file is understood to hold, and each repair');
  addFileFlags(addCaseFlags(command), 'With --as network:', ROUTE_HINTS)
    .addOption(new Option('--as <kind>', 'what it holds').choices(['cases', 'series', 'network']).default('cases'))
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples(
        'outbreak read cases.csv',
        'outbreak read cases.xlsx --region DE --json',
        'outbreak read traffic.csv --as series --value-column flights',
      ),
    )
    .action(run);
}
