// The numbers printed in the papers. Only the scorecard and the stand-ins read them, and never code that fits.
import reproductionNumber from '#data/published/reproduction-number.json' with { type: 'json' };
import travelRestrictions from '#data/published/travel-restrictions.json' with { type: 'json' };
import whatIfEurope from '#data/published/what-if-europe.json' with { type: 'json' };
import { checkChoice } from '../core/checks.js';
import { InputError } from '../core/errors.js';

export interface Claim {
  id: string;
  /** Where the paper prints it. */
  section: string;
  /** In our words. */
  claim: string;
  value: number | string | boolean;
  /** Decides the tolerance. Text and true or false are always exact. */
  kind?: 'count' | 'correlation' | 'delay';
  /** The published standard deviation of this estimate. A spread across countries is not one. */
  sd?: number;
  /** For a claim of a range or a limit; `value` then has it in words. */
  within?: { min?: number; max?: number };
  /** The datasets that checking it takes, by the start of their file names. */
  needs?: string[];
  /** The digits printed after the point, where `value` has lost zeros at its end: 2 for 0.20. */
  decimals?: number;
  /** The heading under which the scorecard counts it. */
  group?: string;
  /** One of the paper's three to five main claims, which the report answers in words. */
  main?: boolean;
  /** An input of the model, arithmetic on inputs, or a quotation from other work. It is no result of the paper. */
  input?: boolean;
  /** Why we cannot check it, if we cannot. */
  unchecked?: string;
}

export interface Paper {
  title: string;
  shortTitle: string;
  citation: string;
  claims: Claim[];
}

const PAPERS = {
  'reproduction-number': reproductionNumber,
  'travel-restrictions': travelRestrictions,
  'what-if-europe': whatIfEurope,
} as Record<string, Paper>;

export function paperNames(): string[] {
  return Object.keys(PAPERS);
}

export function readPaper(name: string): Paper {
  return PAPERS[checkChoice('paper', name, paperNames())];
}

export function claimOf(paper: string, id: string): Claim {
  const claim = readPaper(paper).claims.find((candidate) => candidate.id === id);
  if (!claim) throw new InputError(`There is no claim "${id}" in data/published/${paper}.json.`);
  return claim;
}

/**
 * A number as a paper prints it, to set beside ours.
 * @example published('travel-restrictions', 'latent-period') // 2.56
 */
export function published(paper: string, id: string): number {
  const { value } = claimOf(paper, id);
  if (typeof value !== 'number') throw new InputError(`The claim "${id}" is not a number.`);
  return value;
}
