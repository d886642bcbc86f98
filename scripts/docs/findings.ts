// docs/findings.md. Each of our figures, and each finding of a scored claim, is read from the record.
import Papa from 'papaparse';
import { median } from 'simple-statistics';
import { readPaper } from '../../lib/datasets/published.js';
import { FINDINGS, mainClaims, type ScoreRow } from '../../lib/notebook/scorecard.js';
import type { Recorded } from '../../lib/report/record.js';
import { escaped } from './type-text.js';

type Row = Record<string, number>;

/** The record's values by name. A name that it lacks is an error, so that no page is written with a gap. */
class Figures {
  constructor(private readonly record: Recorded) {}

  rows(table: string): Row[] {
    const text = this.record.tables.get(`tables/${table}.csv`);
    if (!text) throw new Error(`The record has no table ${table}.`);
    return Papa.parse<Row>(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
  }

  /** The first row that starts with these cells. */
  row(table: string, ...cells: unknown[]): Row {
    const found = this.rows(table).find((row) => cells.every((cell, k) => Object.values(row)[k] === cell));
    if (!found) throw new Error(`The record's table ${table} has no row ${cells.join(', ')}.`);
    return found;
  }

  claim(paper: string, id: string): ScoreRow {
    const found = this.record.scorecard.find((row) => row.paper === paper && row.id === id);
    if (!found) throw new Error(`The record has no claim ${paper}/${id}.`);
    return found;
  }

  /** As the report and the terminal give them. */
  mainClaims(paper: string): string {
    const claims = mainClaims(this.record.scorecard.filter((row) => row.paper === paper)).map(
      ({ claim, finding, answer, reason }) =>
        `- **${escaped(claim)}** (${FINDINGS[finding].name}). ${escaped(answer ?? reason)}`,
    );
    return `## ${readPaper(paper).shortTitle}\n\n${claims.join('\n')}`;
  }
}

function fixed(value: unknown, digits = 2): string {
  if (typeof value !== 'number' || !Number.isFinite(value)) throw new Error(`The record gave ${String(value)}.`);
  return value.toFixed(digits).replace('-', '−');
}

const percent = (share: number): string => `${fixed(100 * share, 0)}%`;
const table = (head: string[], rows: unknown[][]): string =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

const READINGS = [
  ['Text, published ρ', 'The fitted curves', 'One outbreak from Italy, with the published ρ'],
  ['Text, our ρ', 'The fitted curves', 'One outbreak from Italy, with our ρ'],
  ['Caption, published ρ', 'B = 4.07, and a seed in each country', 'One outbreak from Italy, with the published ρ'],
  ['Caption, our ρ', 'B = 4.07, and a seed in each country', 'One outbreak from Italy, with our ρ'],
  ['Fair: the same seeds', 'B = 4.07, and a seed in each country', 'The same seeds'],
];

function travelRestrictions(figures: Figures): string {
  const paper = 'travel-restrictions';
  const meanR0 = (reading: string): string => fixed(figures.row(`${paper}/readings`, reading)['mean R0']);
  const [eta, degree] = ['eta-mean', 'degree-germany'].map((id) => figures.claim(paper, id));
  const readings = READINGS.map(([name, ...words]) => {
    const { aheadInMarch, aheadInApril, union } = figures.row(`${paper}/figure-3-readings`, name);
    return [...words, fixed(aheadInMarch, 0), fixed(aheadInApril, 0), fixed(union)];
  });
  return `${figures.mainClaims(paper)}

The mean R₀ becomes ${meanR0('Solve the equations accurately')} if the equations are solved accurately, and
${meanR0('Infectious period of 6.5 days')} if cases are infectious for 6.5 days.

η is the share of a population that the outbreak can reach, and its published mean is ${fixed(eta.published, 4)}.
${eta.reason}

The paper gives Germany ${fixed(degree.published, 0)} million air passengers to and from the other countries, and we find
${fixed(degree.reproduced, 0)} million. ${degree.reason}

### The readings of Figure 3

The paper's text says that the maps with closed borders follow the reported cases, while its caption gives both rows of
maps one contact period B. Our Figure 3 follows the text, as in the first row below. The last row is a fair
counterfactual, in which nothing but the borders changes.

${table(['Closed borders', 'Open borders', 'Countries with more cases when open, on 17 March', 'On 13 April', "The EU's cases on 13 April, open over closed"], readings)}`;
}

function reproductionNumber(figures: Figures): string {
  const paper = 'reproduction-number';
  const [ours, shorter, tighter] = [
    'Our chains, the stated priors',
    "Test: the paper's chains",
    "Calibration: the paper's chains, tighter priors",
  ].map((run) => fixed(figures.row(`${paper}/table-3-widths`, run).medianRatio));
  const shifted = figures.row(`${paper}/delay-findings`, 'Published ± that equal |t* + a whole number|').value;
  const mean = (id: string): string => fixed(figures.claim(paper, id).reproduced);
  const bulgaria = figures.claim(paper, 'rt-bulgaria');
  const mainMode = figures.row(`${paper}/modes`, 'Bulgaria')['share of draws'];
  return `${figures.mainClaims(paper)}

We rebuild the preprint. The journal version (Computational Mechanics 66, 2020, doi:10.1007/s00466-020-01880-8) has data
to 10 May. Our means across the Union are ${mean('r0-eu')} for R₀ and ${mean('rt-eu')} for Rt.

Our standard deviations are a median of ${ours} times those of the paper's Table 3, and we have not found why. Chains of
the paper's length give ${shorter}, so their length is not the cause. [Tighter priors](methods.md#the-priors-widths)
give ${tighter}, but we picked those because they come closest, so that is no proof and no score rests on it.

The ± that the paper prints beside each country's delay is not a standard deviation: in ${shifted} countries it
equals t\\* plus a whole number.

Bulgaria's Rt is ${fixed(bulgaria.reproduced)} in our fit and ${fixed(bulgaria.published)} in the paper. Its posterior
has two modes, of which the larger holds ${percent(mainMode)} of the draws, so a mean describes neither.`;
}

function whatIfEurope(figures: Figures): string {
  const paper = 'what-if-europe';
  const runs: [string, Row][] = [
    ['Published', figures.row(`${paper}/readings`, 'Published')],
    ['By the text', figures.row(`${paper}/readings`, 'Text, 15 million agents')],
    ...figures
      .rows(`${paper}/seeds`)
      .slice(1)
      .map((row): [string, Row] => [`As coded, ${String(row.run).toLowerCase()}`, row]),
  ];
  const rows = runs.map(([run, { peak, peakDay, recovered }]) => [
    run,
    `${fixed(peak, 1)}%`,
    fixed(peakDay, 0),
    `${fixed(recovered, 0)}%`,
  ]);
  return `${figures.mainClaims(paper)}

The authors' public program does not move agents as their text says, so we run the model both ways, with 15 million
agents.

${table(['Run', 'Highest share infectious', 'On day', 'Recovered on day 197'], rows)}

The program thus explains the kind of outbreak, which is slow and still spreading at the end, but not the exact curve.
Much depends on the seed: of the 12 that \`--full\` runs, three die out early.
[It departs from the text](agents.md#as-the-authors-program-moves-them) in several ways. In a smaller run with one seed,
the spread is slowed most by an inverted test of who may move, and next by long jumps that are never made. With those two
alone the outbreak dies out. We get neither the paper's second waves nor its likeness of runs with 3 and 15 million
agents, and have not found why.`;
}

function beyond(figures: Figures): string {
  const stay = figures.row('beyond/projections', 'Stay at Rt');
  const choice = (name: string): Row => figures.row('beyond/choices', name);
  const traffic = figures.rows('beyond/null-test')[0];
  const lag = (reading: string): string => fixed(figures.row('beyond/reporting-delay', reading).mean, 1);
  const saved = (lever: string): string =>
    percent(1 - figures.row('beyond/counterfactuals', lever, '1 week sooner').median);
  const countdown = median(figures.rows('reproduction-number/countdown').map((row) => row['with a countdown']));
  return `## Beyond the papers

These analyses are ours, and not the authors'.

- **Did the projections of 24 April hold?** With R staying at Rt, the median country's projection for the next 30 days
  was ${fixed(stay['median of projected over reported'], 1)} times the cases that were then reported. The 95% interval held
  the outcome in ${fixed(stay['countries inside the 95% interval'], 0)} of the 27 countries.
- **How firm is the second paper's R₀?** It goes from ${fixed(choice('C = 4').R0, 1)} to ${fixed(choice('C = 10').R0, 1)} as
  the assumed infectious period goes from 4 to 10 days.
- **How firm is its delay behind air traffic?** It is ${fixed(choice('From 30 cases').delay, 1)} days if the fits start at
  30 cases, and ${fixed(choice('From 300 cases').delay, 1)} days if they start at 300.
- **Does R(t) follow a country's own air traffic?** The median rank correlation is
  ${fixed(traffic['median ρ, own traffic'])} with its own traffic, ${fixed(traffic["median ρ, another country's"])} with
  another country's, and ${fixed(countdown)} between the traffic and a plain countdown of days.
- **Could late reporting alone make that delay?** In five large countries the mean delay is ${lag('As the paper')} days as
  the paper dates R, and ${lag('Reported 10 days after infection')} days if cases are reported 10 days after infection. A
  negative delay means that R fell first.
- **Which mattered more, travel or contact?** Cutting travel a week sooner would have saved ${saved('Travel')} of the cases
  up to 24 April, and cutting contacts a week sooner ${saved('Contact')}.`;
}

const METHOD_NAMES = {
  default: 'Our default forecast',
  'random-walk': 'Our model of R(t) alone',
  paper: "The paper's model",
};

function backtest(figures: Figures): string {
  const all = figures.rows('beyond/backtest');
  const later = all.filter(({ period }) => String(period) === 'Later');
  const horizons = [...new Set(later.map(({ horizon }) => horizon))];
  const rows = Object.entries(METHOD_NAMES).flatMap(([name, label]) => {
    const own = later.filter(({ method }) => String(method) === name);
    const cells = own.map(({ relativeWis, coverage95 }) => `${fixed(relativeWis)} (${percent(coverage95)})`);
    return own.length > 0 ? [[label, ...cells]] : [];
  });
  return `### How well does the second paper's model forecast?

We [backtested](methods.md#backtests) it on dates from July 2020 on, each with a third of the 27 countries in turn. Its authors made it for the first
wave, and did not claim it for these. These are few forecasts, so the notebook gives each comparison a range, and \`--full\` has more. Each score is relative to that
of the hubs' baseline, which repeats the last week, so below 1 is better. In brackets is the share of outcomes that lay within the 95% interval.
The settings of [our default forecast](forecasts.md) were chosen on data that include these dates, so they are no fair test of it.

${table(['Method', ...horizons.map((days) => `The next ${days} days`)], rows)}`;
}

export function findingsPage(record: Recorded): string {
  const figures = new Figures(record);
  const introduction = `<!-- Written by "npm run docs" from data/recorded. Its words are in scripts/docs/findings.ts. -->

# Findings

The report's scorecard has a row for each of the ${record.scorecard.length} numbers and claims in the three papers. This
page has the ones that matter most. Its figures come from [the record](notebooks.md#the-record), which \`npm run record\`
made from the pinned datasets with Node.js ${parseInt(record.node)}.

One rule sets the tolerances. A number may differ by two published standard deviations where the paper gives one for
that estimate, and otherwise by 10%. A correlation may differ by 0.05 and a delay by 2 days. A date, a count, a name or a
yes or no must match exactly, and a range counts as the paper states it. No tolerance is less than half a unit of the
last printed digit, and a spread between countries is not taken for the standard deviation of an estimate.

The words in brackets are [the scorecard's findings](notebooks.md#the-scorecard). Many rows can differ for one cause, so
a count of findings does not grade a paper.`;
  const sections = [travelRestrictions, reproductionNumber, whatIfEurope, beyond, backtest].map((section) =>
    section(figures),
  );
  return [introduction, ...sections].join('\n\n');
}
