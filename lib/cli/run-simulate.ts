// What `outbreak simulate` does, once its flags are read.
import { parse } from 'node:path';
import { readModel } from '../analyses/model-file.js';
import type { SimulateOptions } from '../analyses/model-options.js';
import { simulateModel } from '../analyses/simulate-model.js';
import { isRecord } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { claimOutputFolder } from '../host/node/output-folder.js';
import { Spool } from '../host/node/spool.js';
import type { Setting, Values } from '../models/compartments/definition.js';
import { outcomeRows, outcomesLegend, simulationHeadline } from '../models/compartments/outcome-rows.js';
import type { Run } from '../models/compartments/outcomes.js';
import type { Simulation } from '../models/compartments/simulation.js';
import { deliver, printMessages, settingsOf, tableLines, type OutputFlags } from './output.js';

export type SimulateFlags = Omit<SimulateOptions, 'set' | 'scenarios'> &
  OutputFlags & { set?: string[]; scenario?: string[] };

/** NAME=1, NAME=1,2,3, NAME=[[1,2],[3,4]] or NAME[member]=1. */
function settingsIn(typed: string[]): Record<string, Setting> {
  const set = new Map<string, Values>();
  const merged = (old: Values | undefined, [member, ...rest]: string[], value: Values): Values =>
    member === undefined
      ? value
      : { ...(isRecord(old) ? old : {}), [member]: merged(isRecord(old) ? old[member] : undefined, rest, value) };
  for (const text of typed) {
    const [, name, members, written] = /^\s*([^=[\s]+)\s*(?:\[(.*?)\])?\s*=\s*(.*\S)\s*$/.exec(text) ?? [];
    if (!name) throw new InputError(`--set takes NAME=VALUE, but is ${JSON.stringify(text.slice(0, 60))}.`);
    if (set.has(name) && !(members && isRecord(set.get(name)))) throw new InputError(`--set gives ${name} twice.`);
    let value: Values = written.includes(',') ? written.split(',') : written;
    try {
      if (/^[[{]/.test(written)) value = JSON.parse(written) as Values;
    } catch {
      throw new InputError(`--set ${name}: write a list as 1,2,3, and a matrix as [[1,2],[3,4]].`);
    }
    set.set(name, merged(set.get(name), members?.split(',').map((own) => own.trim()) ?? [], value));
  }
  return Object.fromEntries(set);
}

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

export async function runSimulate(file: string, flags: SimulateFlags): Promise<void> {
  const {
    json,
    out = json ? undefined : `${parse(file).name}-simulation`,
    set = [],
    scenario: scenarios,
    ...options
  } = flags;
  const model = await readModel(file);
  if (out) await claimOutputFolder(out, 'simulate', ['index.html', 'results.json', 'daily.csv', 'outcomes.csv']);
  const simulation = await simulateModel(model, { ...options, scenarios, set: settingsIn(set) });
  printMessages(simulation);
  const settings = settingsOf(file, { ...flags, days: simulation.times.length - 1 });
  const rows = outcomeRows(simulation);
  const text = [
    model.name?.replace(/\p{Cc}/gu, ' '),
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
