// The lines under flows, moves and pulses, taken apart.
import { InputError } from '../../core/errors.js';
import { MAX_FORMULA_LENGTH, parseFormula, type Formula } from '../../numerics/formulas/syntax.js';

export const NAME = /[\p{L}_][\p{L}\p{N}_]*/u.source;
const MAX_STAGES = 50;

const ARROW = `^(${NAME})? ?(?:->|→) ?(?:(${NAME}) )?`;
const FLOW = new RegExp(`${ARROW}at\\b(.+?)(?: in (\\S+) stages?)?$`, 'u');
const PULSE = new RegExp(`${ARROW}of\\b(.+?) on (.+?)(?: every (.+?)(?: days)?)?$`, 'u');
const MOVE = new RegExp(`^(${NAME}(?: ?, ?${NAME})*) at\\b(.+)$`, 'u');

/** One of them is missing where people enter or leave the model. */
export interface Ends {
  from?: string;
  to?: string;
}

function partsOf(pattern: RegExp, text: string, form: string): string[] {
  if (text.length > MAX_FORMULA_LENGTH)
    throw new InputError(`the line has ${text.length} characters, and the limit is ${MAX_FORMULA_LENGTH}.`);
  const parts = pattern.exec(text.trim().replace(/\s+/g, ' '))?.slice(1);
  if (!parts || (pattern !== MOVE && !parts[0] && !parts[1])) throw new InputError(`write it as ${form}.`);
  return parts;
}

export function parseFlow(text: string): Ends & { rate: Formula; stages: number } {
  const [from, to, rate, stages = '1'] = partsOf(FLOW, text, '"A -> B at RATE", "A -> at RATE" or "-> B at RATE"');
  if (!/^[1-9]\d*$/.test(stages) || Number(stages) > MAX_STAGES)
    throw new InputError(`the stages must be a whole number from 1 to ${MAX_STAGES}.`);
  if (!from && stages !== '1') throw new InputError('stages are those of a stay, and this flow leaves no compartment.');
  return { from, to, rate: parseFormula(rate), stages: Number(stages) };
}

export function parsePulse(text: string): Ends & { size: Formula; day: Formula; every?: Formula } {
  const [from, to, size, day, every] = partsOf(PULSE, text, '"A -> B of SHARE on DAY" or "-> B of PEOPLE on DAY"');
  return { from, to, size: parseFormula(size), day: parseFormula(day), every: every ? parseFormula(every) : undefined };
}

export function parseMove(text: string): { compartments: string[]; rate: Formula } {
  const [names, rate] = partsOf(MOVE, text, '"A, B at MATRIX"');
  return { compartments: [...new Set(names.split(/ ?, ?/))], rate: parseFormula(rate) };
}
