// The flags of a saved fit. Up to version 2 each was one sentence, in the terminal's words.
import * as v from 'valibot';
import type { Flag } from '../core/flags.js';
import { ALL_COUNTS } from '../inference/rt/faults.js';

const FLAGS = v.array(
  v.looseObject({ kind: v.string(), severity: v.picklist(['qualified', 'unreliable']), finding: v.string() }),
);
/** With only these, those versions gave a verdict. */
const QUALIFYING = ['wild count', 'incomplete end', 'falling end', 'pause', 'paused', 'gap'];

function fromSentence(sentence: string): Flag {
  const [, kind, finding, isAllCounts, until] =
    /^(.*?): (.*?)(?:( \(--all-counts keeps every count\))| \(--until (\S+) leaves it out\))?$/s.exec(sentence) ?? [];
  if (!kind) throw new Error('its flags are not those of its version');
  const remedy = isAllCounts ? ALL_COUNTS : until && { option: 'until', value: until, effect: 'leaves it out' };
  return { kind, severity: QUALIFYING.includes(kind) ? 'qualified' : 'unreliable', finding, ...(remedy && { remedy }) };
}

export function savedFlags(saved: unknown, version: number): Flag[] {
  if (version < 3 && v.is(v.array(v.string()), saved)) return saved.map(fromSentence);
  if (version >= 3 && v.is(FLAGS, saved)) return saved;
  throw new Error('its flags are not those of its version');
}
