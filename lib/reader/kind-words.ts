// What a file's words say of the kind of its values.
import { nameKey } from '../geography/regions.js';
import type { Kind } from './counts.js';
import { wordsOf } from './group-labels.js';
import { LEANS, STATES, USUALLY, type Scores, type Window } from './kind-scores.js';
import type { RawTable } from './table.js';
import * as Words from './vocabulary.js';

/** The window that the words name, as "7-day average" and "cases_last_14d" do. */
export function namedWindow({ valueWords }: RawTable): Window | undefined {
  const words = wordsOf(valueWords.join(' ')).join(' ');
  const [, number, unit] = Words.WINDOW.exec(words) ?? [];
  const days = number ? Number(number) * (/^w/.test(unit) ? 7 : 1) : /bi ?weekly|fortnight/.test(words) ? 14 : 7;
  return number || /rolling|moving|smoothed|week/.test(words) ? { days, isMean: Words.MEAN.test(words) } : undefined;
}

/** Whether the words or the publisher say outright if these are new counts or totals. */
export function isStated({ valueWords, publisher }: RawTable): boolean {
  const states = (key: string): boolean => Words.DAILY.test(key) || Words.SURELY_CUMULATIVE.test(key);
  return publisher?.counts !== undefined || valueWords.map(nameKey).some(states);
}

/** `apart` is the usual number of days between two values. */
export function byWords(table: RawTable, apart: number): Scores {
  const { valueWords, publisher, datedBy, statesPeriods } = table;
  const words = wordsOf(valueWords.join(' ')).join(' ');
  const says = (pattern: RegExp): boolean => valueWords.some((own) => pattern.test(nameKey(own)));
  const worth = (weight: number, holds: unknown): number => (holds ? weight : 0);
  const running = says(Words.SURELY_CUMULATIVE);
  const fresh = says(Words.DAILY) && !running;
  const byPublisher = (kind: Kind): number => worth(STATES, publisher?.counts === kind && !running && !fresh);
  const ofEvents = says(Words.ADMISSIONS) || (datedBy !== undefined && datedBy !== 'report');
  const counts = worth(LEANS, says(Words.CASES) || ofEvents);
  const byPeriod = statesPeriods || apart >= 7;
  // A "total" may be a sum over groups, and that of a week often is.
  const total = worth(says(Words.CASES) && !byPeriod ? USUALLY : LEANS, says(Words.CUMULATIVE) && !fresh);
  const daily =
    counts +
    worth(STATES, fresh) +
    worth(LEANS, ofEvents) +
    worth(LEANS, says(Words.ADMISSIONS) && !says(Words.CUMULATIVE)) +
    worth(LEANS, byPeriod) +
    byPublisher('daily');
  const cumulative = counts + (running ? STATES : total) + byPublisher('cumulative');

  // The other words qualify these, as in "new cases per million", and so come on top of them.
  const top = Math.max(daily, cumulative);
  const window = namedWindow(table);
  // A sample may give a concentration as well as a case.
  const isCounted = says(Words.CASES) || says(Words.ADMISSIONS) || (ofEvents && datedBy !== 'specimen');
  const mayBeLevel = !fresh && !running && !says(Words.ADMISSIONS);
  return {
    daily,
    cumulative,
    rolling: window && (window.isMean || window.days > 1.5 * apart) ? top + USUALLY + LEANS : daily,
    level:
      mayBeLevel && Words.LEVEL.test(words)
        ? top + STATES
        : mayBeLevel && Words.PERHAPS_LEVEL.test(words)
          ? 5
          : worth(-USUALLY, isCounted),
    rate: Words.RATE.test(words) ? top + 2 * STATES : isCounted ? -USUALLY : worth(2 * LEANS, datedBy === 'specimen'),
  };
}
