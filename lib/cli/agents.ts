import type { Command } from 'commander';
import { resolve } from 'node:path';
import { COLOUR_OPTIONS, type AgentColours } from '../charts/agent-pictures.js';
import { InputError } from '../core/errors.js';
import { agentScenario, NAMED_MAP, SCENARIO, type Scenario } from '../models/agents/scenario.js';
import { examples, flag, flagWithDefault, jsonOption, seedOption, threadsOption } from './options.js';

interface Place {
  longitude: number;
  latitude: number;
}

interface Flags extends Partial<Pick<Scenario, 'agents' | 'days' | 'seed' | 'map'>> {
  origin?: Place;
  threads?: number;
  colours: AgentColours;
  out?: string;
  json?: boolean;
}

function degrees(text: string): Place {
  const parts = /^\s*(-?[\d.]+)\s*,\s*(-?[\d.]+)\s*$/.exec(text);
  if (!parts) throw new InputError(`--origin must be a longitude and a latitude, such as 9.7,45.2, but is "${text}".`);
  return { longitude: Number(parts[1]), latitude: Number(parts[2]) };
}

async function run(
  file: string | undefined,
  { origin, threads, colours, out, json, ...changes }: Flags,
): Promise<void> {
  const { readScenario } = await import('../analyses/scenario-file.js');
  const { standInsUsed } = await import('../datasets/load.js');
  const { simulateAgents } = await import('../analyses/simulate-agents.js');
  const { claimOutputFolder, writeOutputFolder } = await import('../host/node/output-folder.js');
  const { rowsText } = await import('../notebook/views.js');
  const { agentSummary, someDays } = await import('../report/commands/agent-tables.js');
  const base = file ? readScenario(file) : agentScenario();
  const { radiusKm, chance } = base.origin;
  const scenario = agentScenario({ ...base, ...changes, ...(origin && { origin: { ...origin, radiusKm, chance } }) });
  if (out)
    await claimOutputFolder(out, 'agents', [
      'index.html',
      'daily.csv',
      'countries.csv',
      'arrival.csv',
      'scenario.json',
    ]);

  const result = await simulateAgents(scenario, { threads, frames: Boolean(out), cache: false });
  if (json) {
    const synthetic = standInsUsed().length > 0;
    console.log(
      JSON.stringify({
        version: 1,
        agents: scenario.agents,
        days: result.days,
        ages: result.ages,
        scenario,
        synthetic,
        warnings: result.warnings,
      }),
    );
  } else console.log(`${rowsText(someDays(result))}\n\n${agentSummary(result)}`);
  if (!out) return;
  console.warn('Drawing the maps and the video…');
  const { agentFiles } = await import('../report/commands/agent-report.js');
  await writeOutputFolder(out, await agentFiles(result, colours), console.warn);
  (json ? console.warn : console.log)(`Report: ${resolve(out, 'index.html')}`);
}

export function addAgents(program: Command): void {
  program
    .command('agents')
    .description('run the agent model of Europe')
    .argument('[scenario]', "a JSON file of settings; flags override it (default: the paper's text)")
    .addOption(flag('--agents <n>', `how many (default: ${SCENARIO.agents.default})`, SCENARIO.agents))
    .addOption(flag('--days <n>', `how long (default: ${SCENARIO.days.default})`, SCENARIO.days))
    .option('--origin <lon,lat>', 'where it starts, in degrees (default: Charlestown, Northern Ireland)', degrees)
    .addOption(flag('--map <name>', "the paper's part of Europe, or all of it", NAMED_MAP))
    .addOption(seedOption())
    .addOption(threadsOption())
    .option('--out <dir>', 'write a report with tables, map frames and a video')
    .addOption(flagWithDefault('--colours <set>', 'of the frames and the video', COLOUR_OPTIONS.colours))
    .addOption(jsonOption())
    .addHelpText(
      'after',
      examples(
        'outbreak agents --out run',
        'outbreak agents --agents 1e6 --days 60 --origin 9.7,45.2 --json',
        'outbreak agents run/scenario.json --seed 2',
      ),
    )
    .action(run);
}
