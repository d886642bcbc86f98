// What is typed after --set.
import { isRecord } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import type { Setting, Values } from '../models/compartments/definition.js';
import { withMember } from '../models/compartments/strata.js';

/** NAME=1, NAME=1,2,3, NAME=[[1,2],[3,4]] or NAME[member]=1. */
export function settingsIn(typed: string[]): Record<string, Setting> {
  const set = new Map<string, Values>();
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
    set.set(name, withMember(set.get(name), members?.split(',').map((own) => own.trim()) ?? [], value));
  }
  return Object.fromEntries(set);
}
