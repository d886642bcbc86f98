// What `outbreak fit` writes for model files. One fit stands on the first page. Of several, each has a page of its own, which
// goes to a spool at once, so that memory does not grow with them.
import { projectFit } from '../../analyses/project-fit.js';
import { formatModelFit } from '../../analyses/saved-model-fit.js';
import { InputError } from '../../core/errors.js';
import type { Files } from '../../host/node/output-folder.js';
import { Spool } from '../../host/node/spool.js';
import type { ModelComparison } from '../../inference/compartments/fit-words.js';
import type { Model } from '../../models/compartments/definition.js';
import { distributionsOf, equationsOf } from '../../models/compartments/equations.js';
import { html, type Html } from '../../notebook/html.js';
import type { Writer } from '../site/document.js';
import { renderPage } from '../site/layout.js';
import { analysisFiles, safeWords, warningsHtml, type Context } from './common-sections.js';
import { tableFigure } from './figures.js';
import { diagnosticsSection, resultSections, type Section } from './model-fit-sections.js';
import { ModelFitTables } from './model-fit-tables.js';
import { COMPARISON_LEGEND, comparisonStatement, fitStatement, IN_FULL, type NamedFit } from './model-fit-words.js';
import { equationsHtml, MOST_ROWS, showDiagram } from './model-sections.js';
import { statementsHtml, type Statement } from './statements.js';

/** No file can have such a name on Windows. */
const RESERVED = /^(con|prn|aux|nul|com\d|lpt\d)$/;

const savedHtml = (path: string): Html =>
  html`<p>The fit is saved as <a href="${path}">${path}</a>, which <code>outbreak simulate</code> runs on.</p>`;

export class ModelFitReport {
  private readonly files: Files = new Map();
  private readonly stored: Spool;
  private readonly tables: ModelFitTables;
  /** By their labels, with the parameters that were estimated. */
  private readonly models = new Map<string, { model: Model; estimated: string[] }>();
  private readonly answers: { statement: Statement; title: string; page: string }[] = [];
  private readonly comparisons: { statement: Statement; rows: object[] }[] = [];
  private only?: { statement: Statement; results: Section[]; diagnostics: Section; saved: string };

  /** `fileWarnings` are those on the files as a whole, which head every page. `count` is how many fits are tried. */
  constructor(
    folder: string,
    private readonly fileWarnings: string[],
    private readonly count: number,
  ) {
    [this.stored, this.tables] = [new Spool(folder), new ModelFitTables(folder)];
  }

  private slugOf({ title, fit }: NamedFit): string {
    const name =
      safeWords(title || fit.region)
        .join('-')
        .slice(0, 50) || 'region';
    let slug = name;
    for (let k = 2; this.files.has(`fits/${slug}.json`) || RESERVED.test(slug); k++) slug = `${name}-${k}`;
    return slug;
  }

  private async addFit(named: NamedFit): Promise<void> {
    const { label, title, fit } = named;
    const projection = await projectFit(fit, named.projection).catch((error: unknown) => {
      if (error instanceof InputError) return error.message;
      throw error;
    });
    const slug = this.slugOf(named);
    const [saved, page] = [`fits/${slug}.json`, `regions/${slug}.html`];
    const [statement, results, diagnostics] = [
      fitStatement({ title: '', fit }),
      resultSections(fit, projection),
      diagnosticsSection(fit),
    ];
    this.files.set(saved, this.stored.store(formatModelFit(fit)));
    this.tables.addFit(named, typeof projection === 'string' ? undefined : projection);
    if (!this.models.has(label))
      this.models.set(label, { model: fit.model, estimated: fit.estimated.map(({ name }) => name) });
    if (this.count === 1) return void (this.only = { statement, results, diagnostics, saved });
    this.answers.push({ statement, title, page });
    const body = html`<h1>${title}</h1>
      ${warningsHtml([...this.fileWarnings, ...fit.warnings], IN_FULL)} ${statementsHtml([statement])}
      ${[...results, diagnostics].map(
        ([heading, part]) =>
          html`<h2>${heading}</h2>
            ${part}`,
      )}
      ${savedHtml(`../${saved}`)}`;
    const markup = renderPage(
      { path: page, title, body, hasFigures: true },
      html`<a href="../index.html">All fits</a>`,
    );
    this.files.set(page, this.stored.store(markup));
  }

  /** The fits of one region. `where` is its name, if there are others. */
  async add(where: string, fits: NamedFit[], ranked: ModelComparison[]): Promise<void> {
    for (const named of fits) await this.addFit(named);
    if (ranked.length === 0) return;
    this.tables.addComparison(fits[0].fit.region, ranked);
    const rows = ranked.map((own) => ({ ...(where && { region: where }), ...own }));
    this.comparisons.push({ statement: comparisonStatement(where, ranked), rows });
  }

  private writeOverview({ section, add }: Writer): void {
    const { comparisons, answers } = this;
    if (comparisons.length > 0) {
      section('The models compared');
      if (comparisons.length <= IN_FULL) add(statementsHtml(comparisons.map(({ statement }) => statement)));
      add(
        tableFigure(
          comparisons.flatMap(({ rows }) => rows),
          COMPARISON_LEGEND,
          MOST_ROWS,
        ),
      );
    }
    section('The fits');
    add(html`<p>Each name leads to the page of that fit.</p>`);
    for (const { title, page, statement } of answers)
      add(
        html`<div class="answer ${statement.standing}">
          <p>
            <a href="${page}"><strong>${title}</strong></a
            >: ${statement.headline}
          </p>
        </div>`,
      );
  }

  private async writeModels({ section, add }: Writer): Promise<void> {
    for (const [k, [label, { model, estimated }]] of [...this.models].entries()) {
      section(this.models.size > 1 ? `The model ${label}` : 'The model');
      add(html`${model.about && html`<p>${model.about}</p>`}`);
      await showDiagram(model, k > 0 ? `diagram-${k + 1}` : 'diagram');
      add(
        html`${equationsHtml([...equationsOf(model), ...distributionsOf(model, estimated)])}
          <pre class="printed" tabindex="0">${model.source?.text}</pre>`,
      );
    }
  }

  async finish(context: Context): Promise<Files> {
    const { only, models } = this;
    const [[label, { model }], tables] = [[...models][0], this.tables.files()];
    const title = models.size > 1 ? `${models.size} models` : (model.name ?? label);
    const site = await analysisFiles(title, context, async (writer) => {
      const write = ([heading, body]: Section): void => (writer.section(heading), writer.add(body));
      if (only) writer.add(statementsHtml([only.statement]));
      else this.writeOverview(writer);
      only?.results.forEach(write);
      await this.writeModels(writer);
      if (only) write(only.diagnostics);
      const links = [...tables.keys()].map((name, k) => html`${k > 0 && ', '}<a href="${name}">${name}</a>`);
      write([
        'Files',
        html`<p>Tidy tables: ${links}.</p>
          ${only && savedHtml(only.saved)}`,
      ]);
    });
    return new Map([...site, ...tables, ...this.files]);
  }
}
