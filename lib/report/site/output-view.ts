// One output of a cell as HTML.
import { stripVTControlCharacters } from 'node:util';
import type { Film } from '../../charts/film.js';
import { sheetsOf } from '../../charts/sheets.js';
import { WIDTH, type Figure } from '../../charts/theme.js';
import { html, scriptJson, svgAddress, type Html } from '../../notebook/html.js';
import { recordOf, type Output } from '../../notebook/ipynb.js';
import { FILES_TYPE, PLOTLY_TYPE, type Bundle, type Labelled } from '../../notebook/outputs.js';
import { playerView } from '../../notebook/player-view.js';
import { creditText, scoresHtml, tableHtml } from '../../notebook/views.js';
import type { FileLink } from '../results.js';
import { tableAnchor, type Evidence } from './evidence.js';
import { renderMarkdown } from './markdown.js';

function printed(text: string): Html {
  return html`<pre class="printed" tabindex="0">${stripVTControlCharacters(text)}</pre>`;
}

/** For printing, the picture of a tall figure once for each of its parts. */
function sheetsView(figure: Figure, source: string): Html | false {
  const { width = WIDTH, height: whole = 0 } = figure.layout;
  const sheets = sheetsOf(figure);
  if (sheets.length === 1) return false;
  const parts = sheets.map(({ top, height }) => {
    const style = `aspect-ratio: ${width} / ${height}; object-position: 0 ${(100 * top) / (whole - height)}%`;
    return html`<div><img src="${source}" alt="" style="${style}" /></div>`;
  });
  return html`<div class="sheets">${parts}</div>`;
}

function figureView(data: Partial<Bundle>, { name, caption }: Labelled, link: FileLink): Html {
  const figure = data[PLOTLY_TYPE] as Figure;
  const source = name ? link('figures', `${name}.svg`) : svgAddress(data[FILES_TYPE]?.svg);
  const files =
    name &&
    ['svg', 'png'].map((type) => html`<a href="${link('figures', `${name}.${type}`)}">${type.toUpperCase()}</a>`);
  return html`<figure ${name && html`id="${name}"`}>
    <div class="chart">
      <img
        src="${source}"
        alt="${caption ?? 'A figure'}"
        width="${figure.layout.width}"
        height="${figure.layout.height}"
      />
      <div class="plot" hidden></div>
      <script type="application/json">
        ${scriptJson(figure)}
      </script>
    </div>
    ${sheetsView(figure, source)}
    <figcaption>${caption}${files}</figcaption>
  </figure>`;
}

/** What a cell showed through tslab's own display functions. */
function foreignView(data: Partial<Bundle>): Html {
  const text = (type: string): string => String(data[type]);
  const raster = ['image/png', 'image/jpeg', 'image/gif'].find((type) => type in data);
  if (raster) return html`<figure><img src="data:${raster};base64,${text(raster)}" alt="A picture" /></figure>`;
  if ('image/svg+xml' in data)
    return html`<figure><img src="${svgAddress(data['image/svg+xml'])}" alt="A picture" /></figure>`;
  if ('text/html' in data)
    return html`<iframe sandbox title="The cell's output" srcdoc="${text('text/html')}"></iframe>`;
  if ('text/markdown' in data) return html`<div class="prose">${renderMarkdown(text('text/markdown'))}</div>`;
  return printed(data['text/plain'] ?? `(An output of type ${Object.keys(data).join(', ')}: see the notebook.)`);
}

export function outputView(output: Output, link: FileLink, evidenceOf?: Evidence): Html {
  if (output.output_type === 'stream') return printed(output.text);
  if (output.output_type === 'error') return html`<pre class="failure">${output.traceback.join('\n')}</pre>`;
  const record = recordOf(output);
  switch (record?.kind) {
    case 'figure':
      return figureView(output.data, record, link);
    case 'table': {
      const { name, caption } = record;
      const file = name && html`<a href="${link('tables', `${name}.csv`)}">CSV</a>`;
      const anchor = name && tableAnchor(name);
      return html`<figure ${anchor && html`id="${anchor}"`}>
        ${tableHtml(record, anchor)}
        <figcaption>${caption}${file}</figcaption>
      </figure>`;
    }
    case 'film':
      return playerView(
        record,
        output.data[FILES_TYPE]?.film as Film,
        record.name && link('figures', `${record.name}.mp4`),
      );
    case 'caption':
      return html``;
    case 'scores':
      return scoresHtml(record.rows, { evidenceOf });
    case 'dataset':
      return html`<p class="${record.standIn ? 'warning' : 'aside'}">${creditText(record)}</p>`;
    case 'seed':
      return html`<p class="aside">${output.data['text/plain']}</p>`;
    default:
      return foreignView(output.data);
  }
}
