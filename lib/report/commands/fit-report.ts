// What `outbreak fit` writes. Each region's files go to a spool as its fit ends, so that memory does not grow with them.
import { pictures } from '#pictures';
import { panelChart, type PanelChartOptions } from '../../charts/panels.js';
import { flagText } from '../../core/flags.js';
import type { Files } from '../../host/node/output-folder.js';
import { Spool } from '../../host/node/spool.js';
import type { Assumed } from '../../inference/answer/assumptions.js';
import { Html, html } from '../../notebook/html.js';
import { renderPage } from '../site/layout.js';
import { analysisFiles, slugOf, warningsHtml, type Context } from './common-sections.js';
import { tableFigure } from './figures.js';
import { overviewHtml, overviewRowHtml } from './fit-overview.js';
import { answerHtml, evidenceHtml, type RegionResults } from './fit-sections.js';
import { DAILY_HEADER, dailyLines, DETAILED, FEW, PARAMETER_HEADER, parameterLines } from './fit-tables.js';
import { LEGENDS } from './legends.js';
import { statementsHtml } from './statements.js';

/** Stands for the rows of the table while the page around them is made. No text that is escaped can hold it. */
const ROWS = '<!--rows-->';

const assumedHtml = ({ text }: Assumed): Html => html`<p class="assumed">${text}</p>`;

function regionPage(own: RegionResults, fileWarnings: string[]): string {
  const { region, flags } = own.summary;
  const body = html`<h1>${region}</h1>
    ${assumedHtml(own.answer.assumed)}
    ${warningsHtml([...fileWarnings, ...flags.map((flag) => `${flagText(flag)}.`)], FEW)} ${answerHtml(own)}
    ${evidenceHtml(own, '../', (title) => html`<h2>${title}</h2>`)}`;
  const page = { path: `regions/${own.slug}.html`, title: region, body, hasFigures: true };
  return renderPage(page, html`<a href="../index.html">All regions</a>`);
}

export class FitReport {
  private readonly files: Files = new Map();
  private readonly spools: Record<'files' | 'rows' | 'parameters' | 'daily', Spool>;
  private readonly first: RegionResults[] = [];
  private count = 0;

  /** `fileWarnings` are those on the file as a whole, which head every page. */
  constructor(
    private readonly folder: string,
    private readonly fileWarnings: string[],
  ) {
    const [files, rows, parameters, daily] = ['', '', PARAMETER_HEADER, DAILY_HEADER].map((start) =>
      new Spool(folder).add(start),
    );
    this.spools = { files, rows, parameters, daily };
  }

  add(results: Omit<RegionResults, 'slug' | 'hasFiles'>, posterior?: string): void {
    const { files, rows, parameters, daily } = this.spools;
    const { summary } = results;
    const own = { ...results, hasFiles: this.count < DETAILED, slug: slugOf(summary.region, this.count++) };
    const page = `regions/${own.slug}.html`;
    parameters.add(parameterLines(summary));
    daily.add(dailyLines(results));
    rows.add(overviewRowHtml(own, page).markup.replace(/\n\s+/g, '\n'));
    this.files.set(page, files.store(regionPage(own, this.fileWarnings)));
    if (!own.hasFiles) return;
    this.first.push(own);
    if (posterior) this.files.set(`posteriors/${own.slug}.json`, files.store(posterior));
  }

  private async addPicture(name: string, chart: PanelChartOptions): Promise<void> {
    const picture = await pictures.ofFigure(panelChart(chart));
    if (picture)
      this.files.set(`figures/${name}.svg`, picture.svg).set(`figures/${name}.png`, Buffer.from(picture.png, 'base64'));
  }

  /** `diagnostics` has a row for each region. */
  async finish(context: Context & { assumed: Assumed; headline: string }, diagnostics: object[]): Promise<Files> {
    const { headline, failures = [] } = context;
    const { first, count, spools } = this;
    for (const { slug, charts } of first)
      for (const [kind, chart] of Object.entries(charts)) await this.addPicture(`${slug}-${kind}`, chart);
    const opening = html`${assumedHtml(context.assumed)} ${warningsHtml(context.warnings, FEW)}`;
    const hasR = context.assumed.generationTime !== null;
    const site = await analysisFiles(
      hasR ? 'R(t)' : 'Growth',
      context,
      ({ section, add }) => {
        if (count + failures.length > 1) add(statementsHtml([{ headline }]));
        if (count > 1) add(overviewHtml(new Html(ROWS), hasR));
        for (const own of count <= FEW ? first : []) {
          section(own.summary.region);
          add(html`${answerHtml(own)}${evidenceHtml(own, '', (title) => html`<h3>${title}</h3>`)}`);
        }
        section('The fits and their diagnostics');
        add(
          html`${tableFigure(diagnostics, hasR ? LEGENDS.fit : LEGENDS.growth, 300)}
            <p>
              More testing looks like faster spread. Tidy tables: <a href="parameters.csv">parameters.csv</a>,
              <a href="daily.csv">daily.csv</a>.
              ${count > DETAILED && `The first ${DETAILED} regions also have their figures and posteriors as files. Choose others with --region.`}
            </p>`,
        );
      },
      opening,
    );
    const [head, tail] = (site.get('index.html') as string).split(ROWS);
    const index = new Spool(this.folder).add(head);
    if (count > 1) {
      for (const piece of spools.rows) index.add(piece);
      index.add(tail);
    }
    site.set('index.html', index).set('parameters.csv', spools.parameters).set('daily.csv', spools.daily);
    return new Map([...site, ...this.files]);
  }
}
