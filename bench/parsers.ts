// How the time of reading grows with what is long or many in a file. Twice the size takes 2 times as long if the work is
// linear, and 4 times if it is quadratic.
import { awkwardFile, SHAPES, type AwkwardFile } from './awkward-files.js';
import { built } from './library.js';
import type { Finding } from './measure.js';

const { parseCases } = await built<typeof import('../lib/reader/cases.js')>('reader/cases.js');
const { parseNetwork } = await built<typeof import('../lib/reader/network.js')>('reader/network.js');

const FILES = 1000;
const [SMALLEST, LARGEST] = [10_000, 320_000];
/** Shorter times are mostly noise, and a file that takes no longer than this at 20,000 characters is no trouble. */
const NOTICEABLE_SECONDS = 0.02;
const LONGEST_SECONDS = 0.25;
const MOST_GROWTH = 3;

const crashed = new Set<string>();

async function cpuSeconds({ name, text, isNetwork }: AwkwardFile, size: number): Promise<number> {
  const bytes = Buffer.from(text(size));
  const before = process.cpuUsage();
  await (isNetwork ? parseNetwork : parseCases)(bytes, 'file').catch((error: Error) => {
    if (error.name !== 'InputError') crashed.add(`${name}: ${error.message}`);
  });
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** For each doubling, as the mean of the last two. */
async function growth(file: AwkwardFile): Promise<number> {
  const taken: number[] = [];
  for (let size = SMALLEST; size <= LARGEST && (taken.length < 3 || taken.at(-1) < LONGEST_SECONDS); size *= 2)
    taken.push(Math.min(await cpuSeconds(file, size), await cpuSeconds(file, size)));
  return Math.sqrt(taken.at(-1) / taken.at(-3));
}

export default async function parsers(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const shape of SHAPES) findings.push({ what: shape.name, value: await growth(shape), atMost: MOST_GROWTH });
  const tooSteep: Finding[] = [];
  for (let seed = 1; seed <= FILES; seed++) {
    const file = awkwardFile(seed);
    const isQuick = async (): Promise<boolean> => (await cpuSeconds(file, 2 * SMALLEST)) < NOTICEABLE_SECONDS;
    // The first time may have gone into compiling.
    if ((await isQuick()) || (await isQuick())) continue;
    const value = await growth(file);
    if (value > MOST_GROWTH) tooSteep.push({ what: file.name, value, atMost: MOST_GROWTH });
  }
  const what = `Of ${FILES} files with a long run of characters, those whose time grows more than ${MOST_GROWTH} times`;
  const crashes = { what: ['Crashes', ...crashed].join('; '), value: crashed.size, atMost: 0 };
  return [...findings, { what, value: tooSteep.length, atMost: 0 }, ...tooSteep, crashes];
}
