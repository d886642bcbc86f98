// What `outbreak simulate` does, once its flags are read.
import { parse } from 'node:path';
import { openModel } from '../analyses/model-file.js';
import { simulateModel } from '../analyses/simulate-model.js';
import { claimOutputFolder } from '../host/node/output-folder.js';
import { Spool } from '../host/node/spool.js';
import { outcomeRows, outcomesLegend, simulationHeadline } from '../models/compartments/outcome-rows.js';
import type { Run } from '../models/compartments/outcomes.js';
import type { Simulation } from '../models/compartments/simulation.js';
import { deliver, oneLine, printMessages, settingsOf, tableLines, type OutputFlags } from './output.js';
import { planOfFit, savedFitIn, type Plan, type RunFlags } from './simulate-fit.js';
import { settingsIn } from './typed-settings.js';

export type SimulateFlags = RunFlags & OutputFlags;

/** Run by run, as all of them can be more than one text holds. */
function jsonOf({ runs, scenarios, ...rest }: Simulation, settings: object, folder?: string): Spool {
  const json = new Spool(folder);
  const add = (head: object, own: Run[]): void => {
    json.add(`${JSON.stringify(head).slice(0, -1)},"runs":[`);
    own.forEach((run, k) =>
      json.add(
        (k > 0 ? ',' : '') +
          JSON.stringify(run, (_, part: unknown) => (part instanceof Float64Array ? Array.from(part) : part)),
      ),
    );
    json.add(']');
  };
  add({ version: 1, ...rest, settings }, runs);
  json.add(',"scenarios":[');
  scenarios.forEach(({ runs: own, ...head }, k) => (json.add(k > 0 ? ',' : ''), add(head, own), json.add('}')));
  return json.add(']}\n');
}

async function planOfModel(file: string, { set = [], scenario: scenarios, ...options }: RunFlags): Promise<Plan> {
  const { model, notes, warnings } = await openModel(file);
  printMessages({ notes });
  return { model, warnings, run: () => simulateModel(model, { ...options, scenarios, set: settingsIn(set) }) };
}

/** `typed` are the flags that the user gave, without the defaults, which are not those for a saved fit. */
export async function runSimulate(file: string, given: SimulateFlags, typed: SimulateFlags): Promise<void> {
  const fit = savedFitIn(file);
  const flags = fit ? typed : given;
  const { json, out = json ? undefined : `${parse(file).name}-simulation`, ...options } = flags;
  const { model, warnings, run } = fit ? planOfFit(fit, options) : await planOfModel(file, options);
  if (out) await claimOutputFolder(out, 'simulate', ['index.html', 'results.json', 'daily.csv', 'outcomes.csv']);
  const simulation = await run();
  simulation.warnings.unshift(...warnings);
  printMessages(simulation);
  const settings = settingsOf(file, { ...flags, days: simulation.times.length - 1 });
  const rows = outcomeRows(simulation);
  const text = [
    model.name && oneLine(model.name),
    simulationHeadline(simulation),
    rows.length > 0 && tableLines(rows, outcomesLegend(simulation)),
  ];
  await deliver({ json, out }, jsonOf(simulation, settings, out), text.filter(Boolean).join('\n\n'), async () =>
    (await import('../report/commands/simulation-report.js')).simulationFiles(
      model,
      simulation,
      settings,
      out as string,
    ),
  );
}
