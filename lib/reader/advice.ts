// The reader writes its advice as flags, such as "Add --counts daily". Here it is spelt for the other doors.
import { settingAt, type Door, type Setting } from '../core/doors.js';
import { InputError } from '../core/errors.js';
import { reworded, type Messages } from '../core/messages.js';
import { optionKind } from '../core/options.js';
import { flagName } from '../core/typed-options.js';
import { NETWORK_HINTS, READ_OPTIONS } from './options.js';

const OPTIONS = new Map(
  Object.entries({ ...NETWORK_HINTS, ...READ_OPTIONS }).map(([option, schema]) => [
    option === 'regions' ? 'region' : flagName(option),
    { option, ...optionKind(schema) },
  ]),
);

/** The flag of `outbreak read`, which is no option of the reader. */
const TERMINAL_ONLY = 'as';

/** The user's own text always stands in such quotes, and is left alone. */
const QUOTED = /"(?:[^"\\\p{Cc}]|\\["\\bfnrt]|\\u[\da-f]{4})*"/u.source;
/** What may follow a flag: a text in quotes, a code page, a placeholder, or one of the options' choices. */
const VALUE = [QUOTED, /windows-\d+/.source, 'N', ...[...OPTIONS.values()].flatMap(({ choices = [] }) => choices)];
const FLAG = new RegExp(`${QUOTED}|(?<![\\w-])--([a-z][a-z-]*)(?: (${VALUE.join('|')})(?![\\w-]))?`, 'gu');
const SENTENCE = new RegExp(`(?:${QUOTED}|\\.(?! |$)|[^.])+\\.? ?`, 'gu');

function settingOf(flag: string, typed?: string): Setting | undefined {
  const { option, type } = OPTIONS.get(flag) ?? {};
  if (!option) return undefined;
  if (type === 'boolean') return { option };
  if (typed === undefined || typed === 'N') return { option, placeholder: '' };
  const value = typed.startsWith('"') ? (JSON.parse(typed) as string) : typed;
  return { option, value: type === 'array' ? [value] : value };
}

/** Nothing if the text names a flag that the door has no place for. */
function respelt(door: Door, text: string): string | undefined {
  let canFollow = true;
  const spelt = text.replace(FLAG, (whole, flag?: string, typed?: string) => {
    canFollow &&= flag !== TERMINAL_ONLY;
    const setting = flag && settingOf(flag, typed);
    if (!setting) return whole;
    const here = settingAt(door, setting);
    canFollow &&= Boolean(here);
    return here ?? whole;
  });
  return canFollow ? spelt : undefined;
}

/** A bracket or a sentence of advice that cannot be followed at that door is left out. */
export function adviceFor(door: Door, message: string): string {
  if (door === 'terminal') return message;
  const kept = message.replace(/ \(--[a-z, -]+\)/g, (bracket) => (respelt(door, bracket) ? bracket : ''));
  return kept.replace(SENTENCE, (sentence) => respelt(door, sentence) ?? '').trimEnd();
}

/** What a reader gives, or its complaint, in the words of a door. */
export async function readAt<T extends Messages>(door: Door, reading: Promise<T>): Promise<T> {
  try {
    const read = await reading;
    return { ...read, ...reworded(read, (message) => adviceFor(door, message)) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(adviceFor(door, error.message)) : error;
  }
}
