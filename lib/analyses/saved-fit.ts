// A posterior as a file: everything in it, draws too, so that it can be used as if just fitted.
//
// Version 1 is a fit of SEIR. Version 2 is one of the renewal equation, and adds `renewal`, the screened counts and the
// walk's `paths`, each as 32-bit floats in base 64. Version 3 is a fit of either kind, whose flags are data, and in which
// `renewal.haste` has become `renewal.volatilityFactor`.
import { toBase64 } from '../core/base64.js';
import { isRecord } from '../core/checks.js';
import { InputError, messageOf } from '../core/errors.js';
import { parse, version, type Given } from '../core/options.js';
import { LogPosterior } from '../inference/rt/log-posterior.js';
import { isRenewalWalk, modelSettings, type WalkSpecification } from '../inference/rt/model-specification.js';
import type { Posterior } from '../inference/rt/posterior.js';
import { walkParameterNames, type Path } from '../inference/rt/walk/parameters.js';
import { readJsonFile, SAVE_OPTIONS, saveFile } from './json-file.js';
import { savedFlags } from './saved-flags.js';

const FORMAT = 'outbreak-fit';
const VERSION = 3;

export function formatFit(fit: Posterior): string {
  const draws = Object.fromEntries(Object.entries(fit.draws).map(([name, values]) => [name, [...values]]));
  const paths = fit.paths?.map((path) => toBase64(new Uint8Array(path.buffer, path.byteOffset, path.byteLength)));
  return `${JSON.stringify({ format: FORMAT, version: VERSION, ...fit, draws, paths })}\n`;
}

function pathsOf(fit: WalkSpecification, saved: unknown, draws: number): Path[] {
  const length = 2 + 2 * (fit.renewal.lead + fit.window.dates.length);
  const paths = (Array.isArray(saved) ? saved : []).map(
    (text: string) => new Float32Array(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer),
  );
  const isWhole = (path: Path): boolean => path.length === length && path[0] < draws && path.every(Number.isFinite);
  if (paths.length === 0 || !paths.every(isWhole)) throw new Error('its paths are missing');
  return paths;
}

/**
 * Writes a fit as JSON. A file that is already there is replaced only if you say so.
 * @example saveFit(fit, 'fit.json', { overwrite: true })
 */
export function saveFit(fit: Posterior, path: string, options: Given<typeof SAVE_OPTIONS> = {}): void {
  saveFile(path, formatFit(fit), options);
}

/**
 * Reads what `saveFit` wrote, or a file from the `posteriors` folder of `outbreak fit`.
 * @example forecast(loadFit('fit.json'))
 */
export function loadFit(path: string): Posterior {
  const saved = readJsonFile(path, 500e6);
  if (!isRecord(saved) || saved.format !== FORMAT)
    throw new InputError(`${path} is not a saved fit. Those of outbreak fit are in its folder "posteriors".`);
  if (saved.version !== 1 && saved.version !== 2) parse(version(VERSION), saved.version, `The version of ${path}`);
  try {
    const fit = Object.fromEntries(
      Object.entries(saved).filter(([key]) => key !== 'format' && key !== 'version'),
    ) as unknown as Posterior;
    if (saved.version === 2 && isRecord(saved.renewal) && 'haste' in saved.renewal) {
      const { haste, ...others } = saved.renewal;
      Object.assign(fit, { renewal: { ...others, volatilityFactor: haste } });
    }
    modelSettings(fit);
    fit.flags = savedFlags(fit.flags, saved.version as number);
    fit.window.faults &&= savedFlags(fit.window.faults, saved.version as number);
    const columns = (isRenewalWalk(fit) ? walkParameterNames(fit) : new LogPosterior(fit).names).map((name) => {
      const values = fit.draws[name] as unknown as number[] | undefined;
      if (values?.length !== fit.sampling.chains * fit.sampling.draws || !values.every(Number.isFinite))
        throw new Error(`draws of ${name} are missing`);
      return [name, Float64Array.from(values)] as const;
    });
    const paths = isRenewalWalk(fit) && pathsOf(fit, saved.paths, columns[0][1].length);
    return { ...fit, draws: Object.fromEntries(columns), ...(paths && { paths }) };
  } catch (error) {
    throw new InputError(`${path} is damaged: ${messageOf(error)}.`);
  }
}
