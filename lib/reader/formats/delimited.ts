// CSV and its kin as rows.
import Papa from 'papaparse';
import { InputError } from '../../core/errors.js';
import { looksLikeTime } from '../notation.js';
import { quoted } from '../notes.js';
import { isNumber } from '../numbers.js';
import { cleanCell, type Sheet } from '../sheet.js';

/** At a tie the first wins, as commas and spaces also occur inside numbers and names. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const SAMPLE = 200_000;
const SAMPLE_ROWS = 200;
const COMMENT = /#([ @#!{].*|\w+=.*|\w+ [^\n,;\t]*)?\n+/y;

const isComment = ([first]: string[]): boolean => first.startsWith('# ');
const sampleOf = (text: string, delimiter: string): string[][] =>
  Papa.parse<string[]>(text.slice(0, SAMPLE), {
    delimiter,
    newline: '\n',
    preview: SAMPLE_ROWS,
    skipEmptyLines: 'greedy',
  }).data;

/** The delimiter that gives the most rows the same number of cells. */
function guessDelimiter(text: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const data = sampleOf(text, delimiter);
    const rowsByWidth = new Map<number, number>();
    for (const { length } of data) if (length > 1) rowsByWidth.set(length, (rowsByWidth.get(length) ?? 0) + 1);
    const agreeing = Math.max(0, ...rowsByWidth.values());
    const split = data.filter(({ length }) => length > 1).length;
    // A single column may have spaces in its header.
    if (delimiter === ' ' && split <= 1 && data.length > 2) return 0;
    return (agreeing + 2 * split) * (delimiter === ' ' ? 0.3 : delimiter === ',' ? 0.8 : 1);
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/**
 * A line that starts with # is the header, as in "# of cases,date" or as NumPy writes it, when it has the width of the
 * first row of data and holds no number, and no other line above the data has that width.
 */
function markedHeader(lines: string[], delimiter: string): number | undefined {
  const rows = lines.map((line) => {
    const own = delimiter === ' ' ? line.replace(/^# /, '#').trim().replace(/ +/g, ' ') : line;
    const cells = (sampleOf(own, delimiter)[0] ?? []).map(cleanCell);
    return { cells, marked: /^\s*"?#/.test(line) };
  });
  const start = rows.findIndex(
    ({ cells, marked }) => !marked && cells.some((cell) => isNumber(cell) || looksLikeTime(cell)),
  );
  const width = rows[start]?.cells.length ?? 0;
  const asWide = rows.slice(0, Math.max(0, start)).filter(({ cells }) => cells.length === width);
  if (width < 2 || asWide.some(({ marked }) => !marked)) return undefined;
  const header = asWide.findLast(({ cells }) => !cells.some((cell) => isNumber(cell) && !looksLikeTime(cell)));
  return header && rows.indexOf(header);
}

function commentsAtTop(text: string): string {
  let end = (COMMENT.lastIndex = 0);
  while (COMMENT.test(text)) end = COMMENT.lastIndex;
  return text.slice(0, end);
}

export function delimitedSheet(given: string): Sheet {
  const lines = given.includes('\r') ? given.replace(/(?<!\r)\r+\n/g, '\n').replaceAll('\r', '\n') : given;
  // eslint-disable-next-line no-control-regex -- DOS ends a file with Ctrl-Z.
  const whole = lines.replace(/\x1a\s*$/, '');
  // Comments at the top may hold stray quotation marks. Their lines stay, for the rows' numbers.
  const comments = commentsAtTop(whole);
  let text = whole.slice(comments.length);
  const declared = /^"?sep=(.)"?[^\S\n]*(?=\n)/i.exec(text);
  if (declared) text = text.slice(declared[0].length);
  const delimiter = declared?.[1] ?? guessDelimiter(text);
  const above = comments.split('\n');
  const top = [...above.slice(0, -1), ...text.split('\n', SAMPLE_ROWS)];
  const first = Math.max(0, above.length - SAMPLE_ROWS);
  const marked = top.some((line) => line.includes('#')) ? markedHeader(top.slice(first), delimiter) : undefined;
  const header = marked === undefined ? -1 : first + marked;
  const headerText = (line: string): string => (delimiter === ' ' ? line.replace(/^# +/, '') : line);
  text = above.map((line, k) => (k === header && line ? headerText(line) : '')).join('\n') + text;
  if (delimiter === ' ') text = text.replace(/ +/g, ' ').replace(/^ | $/gm, '');
  // A space before an opening quote would hide the quote.
  else if (text.includes(`${delimiter} "`)) text = text.replaceAll(`${delimiter} "`, `${delimiter}"`);
  return {
    format: `text with ${delimiter === '\t' ? 'tabs' : quoted(delimiter)} between cells`,
    scan(visit) {
      let line = 0;
      Papa.parse<string[]>(text, {
        delimiter,
        newline: '\n',
        // The fast mode splits the whole text at once.
        fastMode: false,
        step({ data, errors }, parser) {
          line++;
          if (errors.length > 0) throw new InputError(`Row ${line} has a quotation mark that is not closed properly.`);
          const cells = data.map(cleanCell);
          if (isComment(cells) && line - 1 !== header) return;
          if (cells.some(Boolean) && visit(cells, line)) parser.abort();
        },
      });
    },
  };
}
