// What the reader tells the user of how it read a file.
import type { Messages } from '../core/messages.js';
import { withCommas } from '../core/wording.js';

const EXAMPLES = 3;

/** Sentences in the order of their first use. One that recurs stands once, with its count and some examples. */
class Sentences {
  private readonly entries = new Map<string, { count: number; examples: string[]; advice: string }>();

  add(text: string, advice: string, example?: string): void {
    const entry = this.entries.get(text) ?? { count: 0, examples: [], advice };
    this.entries.set(text, entry);
    if (example !== undefined && !entry.examples.includes(example) && ++entry.count <= EXAMPLES)
      entry.examples.push(example);
  }

  list(): string[] {
    return [...this.entries].map(([text, { count, examples, advice }]) => {
      const more = count > EXAMPLES ? `; and ${withCommas(count - EXAMPLES)} more` : '';
      return (count === 0 ? `${text}.` : `${text}: ${examples.join('; ')}${more}.`) + (advice && ` ${advice}.`);
    });
  }
}

/** Gathers a reader's messages. */
export class Notes {
  private first: string[] = [];
  private readonly notes = new Sentences();
  private readonly warnings = new Sentences();

  /** What was understood, or a routine repair. */
  add(note: string, example?: string): void {
    this.notes.add(note, '', example);
  }

  /** The note that comes before all others. */
  lead(note: string): void {
    this.first = [`${note}.`];
  }

  /** A guess that would change the answer if it were wrong. `advice` says what settles it. */
  warn(doubt: string, advice: string, example?: string): void {
    this.warnings.add(doubt, advice, example);
  }

  messages(): Messages {
    return { notes: [...this.first, ...this.notes.list()], warnings: this.warnings.list() };
  }
}

/** A user's text inside a message: short, in quotes, and with nothing that a terminal would obey. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

export function quotedList(texts: string[], most = 12): string {
  return texts.slice(0, most).map(quoted).join(', ') + (texts.length > most ? ', …' : '');
}
