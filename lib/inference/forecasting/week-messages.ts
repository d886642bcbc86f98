// What a user must be told of the weeks that are forecast, whatever the forecast is.
import { dateOf, dayNumber } from '../../core/calendar.js';
import { adviceAt, type Door } from '../../core/doors.js';
import type { Messages } from '../../core/messages.js';
import type { Cases } from '../../core/series.js';
import { lastDayOf, type Period } from './periods.js';
import { WEEK_ENDS } from './weeks.js';

const TESTED_WEEKS = 4;

/** `asOf` is the date as of which the file was read, if it was. */
export function weekMessages([first]: Cases[], weeks: Period[], asOf: string | undefined, door: Door): Messages {
  const [last, end] = [lastDayOf(first), weeks[0].to];
  const isWeekly = first.spans?.[last - dayNumber(first.dates[0])] === 7;
  const remedy = { option: 'weekEnds', value: WEEK_ENDS[last % 7], effect: 'keeps them whole' };
  const notes = [
    isWeekly &&
      last % 7 !== end % 7 &&
      `The file's weeks end on another day than the forecast's, so its counts are shared out${adviceAt(door, remedy)}.`,
    weeks.length > TESTED_WEEKS && `The method is tested up to ${TESTED_WEEKS} weeks ahead. Later weeks say little.`,
  ];
  const isOver = asOf !== undefined && dayNumber(asOf) > end;
  return {
    notes: notes.filter((note) => note !== false),
    warnings: isOver
      ? [`The counts end well before ${asOf}, so the first week, to ${dateOf(end)}, was already over by then.`]
      : [],
  };
}
