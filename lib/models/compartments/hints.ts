// What to say of a name that a model does not have.
import { distance } from 'fastest-levenshtein';
import { suggestion } from '../../core/wording.js';

const OTHER_LANGUAGES = new Map(
  Object.entries({ ln: 'log', ifelse: 'if', pow: 'a ^ b', time: 't', day: 't', e: 'exp(1)', not: '1 - x' }),
);
const LISTED = 12;

/** The nearest of `names`, or else the first few. Any two short names are near, which says nothing. */
export function hintFor(typed: string, names: string[]): string {
  const near = names.filter(
    (name) =>
      distance(name.toLowerCase(), typed.toLowerCase()) < Math.min(name.length, typed.length) ||
      name.length > 2 * typed.length,
  );
  const listed =
    names.length > 0 ? ` There are ${names.slice(0, LISTED).join(', ')}${names.length > LISTED ? ', …' : '.'}` : '';
  return OTHER_LANGUAGES.has(typed)
    ? ` Did you mean ${OTHER_LANGUAGES.get(typed)}?`
    : suggestion(typed, near) || listed;
}
