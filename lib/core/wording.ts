// Pieces of messages.
import { distance } from 'fastest-levenshtein';

/** As it is, but for commas between the thousands. */
export function withCommas(value: number): string {
  return Math.abs(value) >= 1000 ? value.toLocaleString('en-US') : String(value);
}

export const countText = (count: number): string => withCommas(Math.round(count));

/** @example counted(1, 'job') // '1 job' */
export function counted(count: number, noun: string): string {
  return `${withCommas(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** " Did you mean …?" with the closest of `names`, or nothing if none is close. */
export function suggestion(typed: string, names: string[]): string {
  const wanted = typed.toLowerCase();
  const gaps = names.map((name) => {
    const known = name.toLowerCase();
    return wanted.length > 3 && known.includes(wanted) ? 1.5 : distance(wanted, known);
  });
  const least = gaps.reduce((a, b) => Math.min(a, b), Infinity);
  return least <= Math.max(2, wanted.length / 3) ? ` Did you mean "${names[gaps.indexOf(least)]}"?` : '';
}

/** The text in lines of at most so many letters, unless one word is longer. */
export function wrapped(text: string, letters: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && joined.length <= letters) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines;
}
