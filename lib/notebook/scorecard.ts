// From a result and a published claim to a finding, and from that to a verdict.
import { InputError } from '../core/errors.js';
import { readPaper, type Claim } from '../datasets/published.js';
import { toleranceOf } from './tolerance.js';

export const VERDICTS = ['reproduced', 'differs', 'not-checked'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** Each finding with its verdict, its name on a page and its meaning. Only a clear result counts for or against a paper. */
export const FINDINGS = {
  holds: {
    verdict: 'reproduced',
    name: 'holds',
    meaning: 'Our value is within the tolerance, and could have missed it.',
  },
  'error-in-paper': {
    verdict: 'differs',
    name: 'error in the paper',
    meaning: "The paper's own text or numbers contradict it.",
  },
  explained: { verdict: 'differs', name: 'differs, explained', meaning: 'Our value misses, and a cell shows why.' },
  unexplained: {
    verdict: 'differs',
    name: 'differs, unexplained',
    meaning: 'Our value misses, and no cell shows why.',
  },
  'depends-on-reading': {
    verdict: 'not-checked',
    name: 'depends on the reading',
    meaning: 'The paper can be read in several ways, and they disagree.',
  },
  'too-close': {
    verdict: 'not-checked',
    name: 'too close to call',
    meaning: 'Our value is within Monte Carlo error of the limit, so other draws could decide otherwise.',
  },
  'no-evidence': {
    verdict: 'not-checked',
    name: 'no evidence',
    meaning: 'The values agree, but would also do so if the claim were wrong.',
  },
  'no-data': { verdict: 'not-checked', name: 'no data', meaning: 'What it takes to check it was not at hand.' },
  input: {
    verdict: 'not-checked',
    name: 'not a result',
    meaning: 'An input, arithmetic on inputs, or a quotation from other work.',
  },
} as const satisfies Record<string, { verdict: Verdict; name: string; meaning: string }>;
export type Finding = keyof typeof FINDINGS;

type Value = number | string | boolean | null;

export interface ScoreRow {
  paper: string;
  id: string;
  section: string;
  claim: string;
  published: Value;
  reproduced: Value;
  tolerance: string;
  verdict: Verdict;
  reason: string;
  finding: Finding;
  group: string;
  /** For a main claim. */
  answer?: string;
  monteCarloError?: number;
  /** The name of the table or figure that shows our value. */
  shownIn?: string;
}

export interface Result {
  /** Null or NaN where our run gives no value, which counts as a difference. */
  value: Value;
  /** Said whatever the finding. */
  note?: string;
  /** Said if it differs: the cause, which a cell must show. */
  why?: string;
  /**
   * What the numbers alone cannot tell. `depends-on-reading` always applies. `no-evidence` applies if the values agree.
   * `error-in-paper` applies if they differ, and so does `unexplained`, for a `why` that is only a guess.
   */
  finding?: 'depends-on-reading' | 'no-evidence' | 'error-in-paper' | 'unexplained';
  /**
   * The standard error that random draws give the value. Within three of them of a limit, it is too close to call. For
   * a value that must match exactly, the share of resampled draws that give another, which must then be 0.
   */
  monteCarloError?: number;
  /** For one of the paper's main claims: our answer in a sentence or two. */
  answer?: string;
  /** The `name` of the table or figure that shows the value, in any notebook of the folder. The report links to it. */
  shownIn?: string;
}

const CLOSE_ERRORS = 3;

export function notChecked(paper: string, claim: Claim, reason: string): ScoreRow {
  const { id, section, value: published, group = 'Other claims' } = claim;
  const tolerance = toleranceOf(claim).text;
  const finding = claim.input ? 'input' : 'no-data';
  return {
    paper,
    id,
    section,
    claim: claim.claim,
    published,
    reproduced: null,
    tolerance,
    verdict: 'not-checked',
    reason,
    finding,
    group,
  };
}

function findingOf(
  claim: Claim,
  { value, why, finding, monteCarloError = 0 }: Result,
): { finding: Finding; agrees: boolean } {
  const { limits } = toleranceOf(claim);
  const agrees = limits ? typeof value === 'number' && value >= limits[0] && value <= limits[1] : value === claim.value;
  const isClose = limits
    ? typeof value === 'number' && limits.some((limit) => Math.abs(value - limit) < CLOSE_ERRORS * monteCarloError)
    : monteCarloError > 0;
  if (claim.input) return { finding: 'input', agrees };
  if (finding === 'depends-on-reading') return { finding, agrees };
  if (isClose) return { finding: 'too-close', agrees };
  if (agrees) return { finding: finding === 'no-evidence' ? finding : 'holds', agrees };
  if (finding === 'error-in-paper' || finding === 'unexplained') return { finding, agrees };
  return { finding: why ? 'explained' : 'unexplained', agrees };
}

/** Those of `standIns` that checking the claim would need. */
export function standInsFor({ needs = [] }: Claim, standIns: string[]): string[] {
  return standIns.filter((file) => needs.some((start) => file.startsWith(start)));
}

/** Sets a result against a claim. `standIns` are the datasets that were not real. */
export function judge(paper: string, claim: Claim, result: Result, standIns: string[]): ScoreRow {
  const { value, note, why, answer, monteCarloError, shownIn } = result;
  const madeUp = standInsFor(claim, standIns);
  if (madeUp.length > 0) return notChecked(paper, claim, `Run on a synthetic stand-in for ${madeUp.join(', ')}.`);
  const expected = claim.within ? 'number' : typeof claim.value;
  if (value !== null && typeof value !== expected) {
    throw new InputError(`The claim "${claim.id}" is scored with a ${expected}, but was given ${String(value)}.`);
  }
  const reproduced = typeof value === 'number' && !Number.isFinite(value) ? null : value;
  const { finding, agrees } = findingOf(claim, { ...result, value: reproduced });
  const cause = finding !== 'too-close' && !agrees && why;
  const own = [note, cause].filter(Boolean).join(' ');
  const usual =
    finding === 'unexplained' && !why
      ? 'We have not found the cause.'
      : (finding === 'too-close' || (finding !== 'holds' && !own)) && FINDINGS[finding].meaning;
  const reason = [own, usual].filter(Boolean).join(' ');
  return {
    ...notChecked(paper, claim, reason),
    reproduced,
    verdict: FINDINGS[finding].verdict,
    finding,
    answer,
    monteCarloError,
    shownIn,
  };
}

export function countFindings(rows: ScoreRow[]): [Finding, number][] {
  const findings = Object.keys(FINDINGS) as Finding[];
  return findings
    .map((finding): [Finding, number] => [finding, rows.filter((row) => row.finding === finding).length])
    .filter(([, count]) => count > 0);
}

/** The rows under each heading, in the order in which the headings first come. Inputs stand last. */
export function byGroup(rows: ScoreRow[]): [string, ScoreRow[]][] {
  const groups = [...new Set(rows.map(({ group }) => group))].map((name): [string, ScoreRow[]] => [
    name,
    rows.filter(({ group }) => group === name),
  ]);
  const isInputs = ([, own]: [string, ScoreRow[]]): number => Number(own.every(({ finding }) => finding === 'input'));
  return groups.sort((a, b) => isInputs(a) - isInputs(b));
}

export function mainClaims(rows: ScoreRow[]): ScoreRow[] {
  return rows.filter(({ paper, id }) => readPaper(paper).claims.some((claim) => claim.id === id && claim.main));
}
