// What a cell calls to show a table, a figure or a film.
import * as v from 'valibot';
import { pictures } from '#pictures';
import { COLOUR_OPTIONS, type AgentColours } from '../charts/agent-pictures.js';
import { packFilm, type Film } from '../charts/film.js';
import { PLOT_CONFIG, withWarning, type Figure } from '../charts/theme.js';
import { toBase64 } from '../core/base64.js';
import { checkPart, data, list, number, text, type Checked, type Given } from '../core/options.js';
import { standInsUsed, type DatasetUse } from '../datasets/load.js';
import { cellsOf, type DataFrame } from '../datasets/tables.js';
import type { AgentRun } from '../models/agents/census.js';
import { html } from './html.js';
import { captionHtml } from './jupyter-html.js';
import { emit, FILES_TYPE, holdCellFor, PLOTLY_TYPE, RECORD_TYPE, type Labelled, type TableRecord } from './outputs.js';
import { presentTable } from './table-format.js';
import { creditText, STAND_IN_WARNING, tableHtml, tableText } from './views.js';

export function isFileName(name: string): boolean {
  return /^[a-z0-9][a-z0-9-]{0,79}$/i.test(name);
}

const SHOW_OPTIONS = {
  /** `outbreak reproduce` saves it under this name: letters, digits and hyphens. */
  name: v.optional(
    v.pipe(
      text,
      v.check(isFileName, ({ input }) => `"${input}" becomes a file name: use up to 80 letters, digits and hyphens.`),
    ) as typeof text,
  ),
  caption: v.optional(text),
  /**
   * The datasets it comes from, by the start of their file names, such as `['jhu']`. If one is a stand-in, it says so.
   * Default: all that the notebook has loaded so far.
   */
  basedOn: v.optional(list(text), ['']),
};
const TABLE_OPTIONS = {
  ...SHOW_OPTIONS,
  /** All rows are saved, however few are shown. Default: 40. */
  maxRows: v.optional(number({ min: 1, whole: true }), 40),
  /** By column, the heading to show. The saved file keeps the columns' own names. */
  headings: v.optional(
    v.record(text, text, 'must be an object of headings by column') as v.GenericSchema<Record<string, string>>,
  ),
  /** By column, the digits to show after the point. Default: about three significant ones. The saved file has them all. */
  decimals: v.optional(
    v.record(
      text,
      number({ min: 0, max: 12, whole: true }),
      'must be an object of digits by column',
    ) as v.GenericSchema<Record<string, number>>,
  ),
  /** Rows to show in place of the table, which is then only saved: say, with a mean and its spread in one cell. */
  display: v.optional(data<DataFrame | object[]>('a table')),
};

function labelled({ name, caption, basedOn }: Checked<typeof SHOW_OPTIONS>): Labelled {
  return { name, caption, standIn: standInsUsed().some((file) => basedOn.some((start) => file.startsWith(start))) };
}

/**
 * Shows a danfo table or a list of rows.
 * @example showTable(EU_COUNTRIES, { name: 'members', maxRows: 5 })
 */
export function showTable(table: DataFrame | object[], given: Given<typeof TABLE_OPTIONS> = {}): void {
  const { maxRows, headings, decimals, display, ...options } = checkPart(TABLE_OPTIONS, given);
  const cells = cellsOf(table);
  const shown = presentTable(display ? cellsOf(display) : cells, { headings, decimals, maxRows });
  const record: TableRecord = { kind: 'table', ...labelled(options), ...cells, maxRows, shown };
  const { caption, standIn } = record;
  emit({
    [RECORD_TYPE]: record,
    'text/html': html`${tableHtml(record)}${caption && html`<p>${caption}</p>`}`.markup,
    'text/plain': [tableText(shown.headings, shown.rows, shown.kinds), caption, standIn && STAND_IN_WARNING]
      .filter(Boolean)
      .join('\n'),
  });
}

async function drawAndSend(given: Figure, labels: Labelled): Promise<void> {
  const figure = labels.standIn ? withWarning(given, STAND_IN_WARNING) : given;
  const picture = await pictures.ofFigure(figure);
  emit({
    [RECORD_TYPE]: { kind: 'figure', ...labels },
    [PLOTLY_TYPE]: { ...figure, config: PLOT_CONFIG },
    ...(picture && { 'image/png': picture.preview, [FILES_TYPE]: { svg: picture.svg, png: picture.png } }),
    'text/plain': labels.caption ?? 'A figure',
  });
  if (picture)
    emit({
      [RECORD_TYPE]: { kind: 'caption' },
      'text/html': captionHtml(figure, labels.caption).markup,
      'text/plain': '',
    });
}

/**
 * Shows a Plotly figure: interactive where the viewer can do that, and as a picture everywhere else.
 * @example await showFigure(forecastChart(fit), { name: 'forecast', caption: 'Medians with 95% intervals.' })
 */
export function showFigure(figure: Figure, options: Given<typeof SHOW_OPTIONS> = {}): Promise<void> {
  return holdCellFor(drawAndSend(figure, labelled(checkPart(SHOW_OPTIONS, options))));
}

async function filmAndSend(film: Film, colours: AgentColours, labels: Labelled): Promise<void> {
  const warning = labels.standIn ? STAND_IN_WARNING : undefined;
  const [bytes] = await pictures.ofFilm({ film, colours, warning, format: 'mp4' });
  const video = bytes && toBase64(bytes);
  emit({
    [RECORD_TYPE]: { kind: 'film', ...labels, colours },
    [FILES_TYPE]: { film, mp4: video },
    ...(video && {
      'text/html': html`<video controls src="data:video/mp4;base64,${video}"></video>
        <p>${labels.caption}</p>`.markup,
    }),
    'text/plain': labels.caption ?? 'A video',
  });
}

/**
 * Shows the frames of an agent run: as a player in the report, and as a video in Jupyter and in a file.
 * @example await showFilm(await simulateAgents({ agents: 1e5, days: 2 }, { frames: true }), { name: 'spread' })
 */
export function showFilm(run: AgentRun, given: Given<typeof SHOW_OPTIONS & typeof COLOUR_OPTIONS> = {}): Promise<void> {
  const { colours, ...options } = checkPart({ ...SHOW_OPTIONS, ...COLOUR_OPTIONS }, given);
  return holdCellFor(filmAndSend(packFilm(run), colours, labelled(options)));
}

/**
 * Returns `seed`, and lists it in the report's provenance.
 * @example const random = randomStream(recordSeed(7, 'the made-up outbreak'))
 */
export function recordSeed(seed: number, purpose: string): number {
  emit({ [RECORD_TYPE]: { kind: 'seed', purpose, seed }, 'text/plain': `Seed ${seed}: ${purpose}` });
  return seed;
}

export function showCredit(use: DatasetUse): void {
  emit({ [RECORD_TYPE]: { kind: 'dataset', ...use }, 'text/plain': creditText(use) });
}
