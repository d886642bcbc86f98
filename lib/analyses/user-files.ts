// The reader's functions, given a path or a File.
import { host } from '#host';
import { checkFileSize } from '../core/checks.js';
import type { Door } from '../core/doors.js';
import type { WantedColumns } from '../core/observations.js';
import { flagWarnings } from '../inference/answer/flag-warnings.js';
import { readAt } from '../reader/advice.js';
import { parseCases, parseSeries, type CaseFile } from '../reader/cases.js';
import { parseNetwork } from '../reader/network.js';
import { parseObservations } from '../reader/observations.js';
import { MAX_FILE_BYTES, type NetworkReadOptions, type ReadOptions } from '../reader/options.js';
import { rememberSource } from './rewinding.js';

/** What we need of a `File`, such as one that the user has picked on a page. */
export interface ChosenFile {
  name: string;
  size: number;
  arrayBuffer(): Promise<ArrayBuffer>;
}

export async function openFile(file: string | ChosenFile): Promise<[bytes: Uint8Array, name: string]> {
  // Node's own paths may also be URLs.
  if (typeof file === 'string' || !file?.arrayBuffer)
    return [host.readFile(file as string, MAX_FILE_BYTES), file as string];
  // A Blob has no name.
  const name = file.name ?? 'The file';
  checkFileSize(name, file.size, MAX_FILE_BYTES);
  return [new Uint8Array(await file.arrayBuffer()), name];
}

/** The regions remember these bytes, from which a backtest reads them again as of each of its dates. */
export async function casesIn(
  bytes: Uint8Array,
  name: string,
  options: ReadOptions,
  takesLevels = false,
): Promise<CaseFile> {
  const read = (own: ReadOptions): Promise<CaseFile> => parseCases(bytes, name, own, takesLevels);
  const file = await read(options);
  rememberSource(file.regions, { bytes, options: { ...options }, read });
  return file;
}

/** For a caller that goes on to an analysis, whose result has the regions' flags. Its `warnings` are without them. */
export async function openCaseFile(
  file: string | ChosenFile,
  options: ReadOptions = {},
  takesLevels = false,
): Promise<CaseFile> {
  return casesIn(...(await openFile(file)), options, takesLevels);
}

export async function openSeriesFile(file: string | ChosenFile, options: ReadOptions): ReturnType<typeof parseSeries> {
  return parseSeries(...(await openFile(file)), options);
}

export async function openObservationFile(
  file: string | ChosenFile,
  wanted: WantedColumns,
  options: ReadOptions = {},
): ReturnType<typeof parseObservations> {
  return parseObservations(...(await openFile(file)), wanted, options);
}

export async function openNetworkFile(
  file: string | ChosenFile,
  options: NetworkReadOptions,
): ReturnType<typeof parseNetwork> {
  return parseNetwork(...(await openFile(file)), options);
}

export function withFlagWarnings(read: CaseFile, door: Door): CaseFile {
  return { ...read, warnings: [...read.warnings, ...flagWarnings(read.regions, door)] };
}

/**
 * Cases from a table of counts or a line list, as new cases a day for each region. Give its path, or a `File`. Read the
 * `warnings`: each is a guess that changes the answer if it is wrong, or one of the regions' `flags` in words.
 * @example const { regions, notes, warnings } = await readCases('cases.csv', { regions: ['Austria'] })
 */
export async function readCases(file: string | ChosenFile, options: ReadOptions = {}): Promise<CaseFile> {
  return withFlagWarnings(await readAt('library', openCaseFile(file, options)), 'library');
}

/**
 * Reads a dated series of something other than cases, such as traffic or an index of measures.
 * @example const { regions, notes, warnings } = await readSeries('traffic.csv', { valueColumn: 'trips' })
 */
export function readSeries(file: string | ChosenFile, options: ReadOptions = {}): ReturnType<typeof parseSeries> {
  return readAt('library', openSeriesFile(file, options));
}

/**
 * Reads the flows for `mobilityGraph` from a list of edges or a matrix.
 * @example mobilityGraph(await readNetwork('flows.csv'))
 */
export function readNetwork(
  file: string | ChosenFile,
  options: NetworkReadOptions = {},
): ReturnType<typeof parseNetwork> {
  return readAt('library', openNetworkFile(file, options));
}
