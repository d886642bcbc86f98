// `outbreak fit` with model files.
import { parse } from 'node:path';
import { host } from '#host';
import { failureOf, type Failure } from '../analyses/failures.js';
import { fitModel } from '../analyses/fit-model.js';
import { openModel } from '../analyses/model-file.js';
import { MODEL_FIT_OPTIONS, type ModelFitOptions } from '../analyses/model-options.js';
import { openFile } from '../analyses/user-files.js';
import { InputError } from '../core/errors.js';
import { joinMessages, reworded, type Messages } from '../core/messages.js';
import type { Observations } from '../core/observations.js';
import { sha256 } from '../host/node/files.js';
import { claimOutputFolder } from '../host/node/output-folder.js';
import { Spool } from '../host/node/spool.js';
import { compareModels, modelAnswer, type ModelComparison } from '../inference/compartments/fit-words.js';
import type { ModelFit } from '../inference/compartments/model-fit.js';
import { wantedColumns } from '../inference/compartments/wanted-columns.js';
import type { Model } from '../models/compartments/definition.js';
import { explaining } from '../models/compartments/faults.js';
import { scenariosOf } from '../models/compartments/scenario.js';
import { parseObservations } from '../reader/observations.js';
import {
  COMPARISON_LEGEND,
  comparisonStatement,
  estimateRows,
  estimatesLegend,
  FIT_TABLES,
  fitStatement,
  IN_FULL,
  type NamedFit,
} from '../report/commands/model-fit-words.js';
import type { ModelFitReport } from '../report/commands/model-fit-report.js';
import { statementsText } from '../report/commands/statements.js';
import type { ModelFileFlags } from './fit-model-flags.js';
import { deliver, oneLine, reportFailures, settingsOf, tableLines, tell } from './output.js';
import { readOptionsOf } from './read-flags.js';
import { settingsIn } from './typed-settings.js';

const MOST_ROWS = 30;

interface Candidate {
  /** Its file's name, or its path if another has that name. */
  label: string;
  model: Model;
  /** What reading it took. */
  cpuSeconds: number;
  options: ModelFitOptions;
  scenarios?: string[];
}

async function candidatesOf(flags: ModelFileFlags, messages: Messages): Promise<Candidate[]> {
  const read: Omit<Candidate, 'options'>[] = [];
  const names = flags.models.map((path) => parse(path).name);
  for (const [k, path] of flags.models.entries()) {
    const started = host.cpuSeconds();
    const { model, ...told } = await openModel(path);
    const label = new Set(names).size === names.length ? names[k] : path;
    read.push({ label, model, cpuSeconds: host.cpuSeconds() - started });
    tell(messages, told);
  }
  const shared = Object.fromEntries(Object.entries(flags).filter(([name]) => name in MODEL_FIT_OPTIONS));
  const settings = Object.entries(settingsIn(flags.set ?? []));
  return read.map((own) => {
    // A name is for the models that have it. If none has, each complains of it.
    const isFor = (section: 'parameters' | 'scenarios', name: string): boolean => {
      const has = ({ model }: typeof own): boolean => Object.hasOwn(model[section] ?? {}, name);
      return has(own) || !read.some(has);
    };
    const set = Object.fromEntries(settings.filter(([name]) => isFor('parameters', name)));
    const scenarios = flags.scenario?.filter((name) => isFor('scenarios', name));
    // A slip in a name is refused now, and not after the fit. The values may still wait for the data, and so are left out.
    const parameters = Object.fromEntries(Object.keys(own.model.parameters ?? {}).map((name) => [name, 0]));
    explaining(own.model, () => scenariosOf({ ...own.model, parameters }, set, scenarios));
    return { ...own, options: { ...shared, set }, scenarios };
  });
}

/** By region, its data for each model, as models may observe different columns. */
async function dataOf(
  file: string,
  flags: ModelFileFlags,
  candidates: Candidate[],
  messages: Messages,
): Promise<Map<string, Map<Candidate, Observations>>> {
  const wanted = candidates.map(({ model }) => explaining(model, () => wantedColumns(model)));
  const [opened, data, told] = [
    await openFile(file),
    new Map<string, Map<Candidate, Observations>>(),
    [] as Messages[],
  ];
  for (const [k, candidate] of candidates.entries()) {
    const { regions, ...own } = await parseObservations(...opened, wanted[k], readOptionsOf(flags));
    for (const each of regions)
      data.set(each.region, (data.get(each.region) ?? new Map<Candidate, Observations>()).set(candidate, each));
    told.push(own);
  }
  const { notes, warnings } = joinMessages(...told);
  tell(messages, { notes: [...new Set(notes)], warnings: [...new Set(warnings)] });
  return data;
}

/** All but the draws, the data and the model. */
function summaryOf({ label, fit }: NamedFit): object {
  const { region, parameters, logLikelihood, cpuSeconds, method, converged, stochastic, leaveOneOut, sampling } = fit;
  const how = { method, converged, stochastic, sampling, start: fit.model.start ?? null, days: fit.days };
  const words = { answer: modelAnswer(fit), notes: fit.notes, warnings: fit.warnings };
  return { region, model: label, parameters, logLikelihood, leaveOneOut, cpuSeconds, ...how, ...words };
}

function fitText(named: NamedFit, isInFull: boolean): string {
  const { headline, details = [] } = fitStatement(named);
  if (!isInFull) return oneLine(headline);
  const rows = estimateRows(named.fit);
  const more = rows.length > MOST_ROWS ? ` These are ${MOST_ROWS} of ${rows.length} rows, and the report has all.` : '';
  const answer = statementsText([{ headline: oneLine(headline), details: details.map(oneLine) }]);
  return rows.length > 0
    ? `${answer}\n\n${tableLines(rows.slice(0, MOST_ROWS), estimatesLegend(named.fit) + more)}`
    : answer;
}

function comparisonOf(fits: NamedFit[], warn: (text: string) => void): ModelComparison[] {
  try {
    return fits.length > 1 ? compareModels(Object.fromEntries(fits.map(({ label, fit }) => [label, fit]))) : [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`The models cannot be compared: ${error.message}`);
    return [];
  }
}

export async function runModelFileFit(file: string, flags: ModelFileFlags): Promise<void> {
  const { out, daysAhead, seed } = flags;
  const messages = joinMessages();
  const candidates = await candidatesOf(flags, messages);
  const data = await dataOf(file, flags, candidates, messages);
  if (out)
    await claimOutputFolder(out, 'fit', ['index.html', 'results.json', ...FIT_TABLES.map((own) => `${own}.csv`)]);
  const [ofFile, count] = [joinMessages(messages), data.size * candidates.length];
  const [json, failures, comparisons] = [
    new Spool(out).add('{"version":2,"regions":['),
    [] as Failure[],
    [] as object[],
  ];
  let [done, report] = [0, undefined as ModelFitReport | undefined];
  const reportOf = async (folder: string): Promise<ModelFitReport> =>
    (report ??= new (await import('../report/commands/model-fit-report.js')).ModelFitReport(
      folder,
      ofFile.warnings,
      count,
    ));
  const isInFull = count <= IN_FULL;
  const print = (text: string): void => console.log((isInFull && done > 0 ? '\n' : '') + text);
  let last = async (): Promise<void> => {};

  for (const [region, byModel] of data) {
    await last();
    const [fits, where] = [[] as NamedFit[], data.size > 1 ? region : ''];
    for (const [{ label, model, options, scenarios, cpuSeconds }, observations] of byModel) {
      const title = [where, candidates.length > 1 && label].filter(Boolean).join(', ');
      const titled = (text: string): string => (title ? `${oneLine(title)}: ${text}` : text);
      let fit: ModelFit;
      try {
        fit = await fitModel(model, observations, options);
      } catch (error) {
        failures.push({ region, error: titled(failureOf(region, error).error) });
        continue;
      }
      fit.cpuSeconds += cpuSeconds;
      const named = { label, title, fit, projection: { daysAhead, scenarios, seed } };
      tell(messages, reworded(fit, titled));
      if (!flags.json) print(fitText(named, isInFull));
      json.add((done++ > 0 ? ',' : '') + JSON.stringify(summaryOf(named)));
      fits.push(named);
    }
    const ranked = comparisonOf(fits, (text) => tell(messages, { warnings: [where ? `${where}: ${text}` : text] }));
    if (ranked.length > 0) {
      comparisons.push({ region, models: ranked });
      const table = isInFull ? `\n\n${tableLines(ranked, COMPARISON_LEGEND)}` : '';
      if (!flags.json) print(oneLine(comparisonStatement(where, ranked).headline) + table);
    }
    // A region's pages wait until the next one's turn, so that those of the last come after the whole answer.
    if (out) last = async () => (await reportOf(out)).add(where, fits, ranked);
  }
  reportFailures(failures, done);

  const hashes = candidates.map(({ model }) => sha256(JSON.stringify({ ...model, source: undefined })));
  const settings = settingsOf(file, {
    ...flags,
    models: flags.models.map((path) => parse(path).base),
    modelHashes: hashes,
  });
  const context = { failures, ...messages, settings };
  json.add(`],${JSON.stringify({ ...(candidates.length > 1 && { comparisons }), ...context }).slice(1)}\n`);
  await deliver(flags, json, '', async () => (await last(), (await reportOf(out as string)).finish(context)));
}
