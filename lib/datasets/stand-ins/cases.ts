// Stand-ins for the case counts and the measures of spring 2020.
import { addDays, dateRange, daysBetween } from '../../core/calendar.js';
import { formatCsv } from '../../core/csv.js';
import { EU_COUNTRIES, type Country } from '../../geography/regions.js';
import { simulateDynamicSeir } from '../../models/dynamic-seir.js';
import { tanhCurve } from '../../models/reproduction-curves.js';
import { simulateSeir } from '../../models/seir.js';
import { claimOf, published, readPaper } from '../published.js';
import { streams } from './streams.js';

const PAPER = 'travel-restrictions';
const FIRST_DATE = '2020-01-22';
const DEATH_SHARE = 0.05;

type Counts = Record<'confirmed' | 'recovered' | 'deaths', number[]>;

/** An SEIR outbreak whose R0 and start are drawn round the published ones, with noise on each day's new cases. */
function outbreak({ region, population }: Country, until: string): Counts & { dates: string[] } {
  const random = streams('outbreak', region);
  const delay = region === 'Italy' ? 0 : Math.ceil(published(PAPER, 'start-span') * (0.3 + 0.7 * random.uniform()));
  const start = addDays(String(claimOf(PAPER, 'start-italy').value), delay);
  const people = population * 0.002 * Math.exp(0.5 * random.normal());
  const infectious = Math.ceil(1e-5 * population) / people;
  const run = simulateSeir({
    latentPeriod: published(PAPER, 'latent-period'),
    infectiousPeriod: published(PAPER, 'infectious-period'),
    reproductionNumber: Math.max(2.5, published(PAPER, 'r0-mean') + published(PAPER, 'r0-sd') * random.normal()),
    initial: { infectious, exposed: published(PAPER, 'rho-mean') * infectious },
    days: daysBetween(start, until),
    scheme: 'backward-euler',
  });
  const dates = dateRange(FIRST_DATE, daysBetween(FIRST_DATE, until) + 1);
  const counts: Counts = { confirmed: [], recovered: [], deaths: [] };
  const ever = (day: number): number =>
    people * (day < 0 ? infectious * 1.4 ** day : run.infectious[day] + run.recovered[day]);
  let total = 0;
  for (const day of dates.map((date) => daysBetween(start, date))) {
    total += (ever(day) - ever(day - 1)) * (day > 0 ? Math.exp(0.15 * random.normal()) : 1);
    const removed = day < 0 ? 0 : people * run.recovered[day];
    counts.confirmed.push(Math.round(total));
    counts.recovered.push(Math.floor((1 - DEATH_SHARE) * removed));
    counts.deaths.push(Math.floor(DEATH_SHARE * removed));
  }
  return { dates, ...counts };
}

export function jhuCounts(kind: keyof Counts): string {
  const outbreaks = EU_COUNTRIES.map((country) => outbreak(country, '2020-04-13'));
  const headings = outbreaks[0].dates.map(
    (date) => `${Number(date.slice(5, 7))}/${Number(date.slice(8))}/${date.slice(2, 4)}`,
  );
  const rows = EU_COUNTRIES.map(({ region }, k) => ['', region, 0, 0, ...outbreaks[k][kind]]);
  return formatCsv(['Province/State', 'Country/Region', 'Lat', 'Long', ...headings], rows);
}

/** The second paper's model at the values of its Table 3, timed by its delay after the fall in flights. */
export function tanhOutbreak({ region, population }: Country): [string, number][] {
  const value = (id: string): number => published('reproduction-number', `${id}-${region.toLowerCase()}`);
  const hasDelay = readPaper('reproduction-number').claims.some(({ id }) => id === `delay-${region.toLowerCase()}`);
  const halved = String(claimOf(PAPER, 'flights-halved').value);
  const start = addDays(halved, Math.round((hasDelay ? value('delay') : 10) - value('tstar') - 3));
  const days = daysBetween(start, '2020-04-26') + 1;
  const { cumulative } = simulateDynamicSeir({
    latentPeriod: published('reproduction-number', 'latent-period'),
    infectiousPeriod: published('reproduction-number', 'infectious-period'),
    population,
    initial: { exposed: 100, infectious: 70 },
    reproduction: tanhCurve({
      before: value('r0'),
      after: value('rt'),
      midpoint: value('tstar'),
      width: value('b'),
      days,
    }),
  });
  const random = streams('ecdc', region);
  let reported = 0;
  return dateRange(FIRST_DATE, daysBetween(FIRST_DATE, start) + days).map((date) => {
    const day = daysBetween(start, date);
    const expected = day < 0 ? cumulative[0] * 1.4 ** day : cumulative[day];
    const count = Math.max(0, Math.round(expected + Math.sqrt(expected) * random.normal() - reported));
    reported += count;
    return [date, count];
  });
}

export function ecdcCases(): string {
  const rows = EU_COUNTRIES.flatMap((country) =>
    tanhOutbreak(country).map(([date, count]) => [date.split('-').reverse().join('/'), count, country.region]),
  );
  return formatCsv(['dateRep', 'cases', 'countriesAndTerritories'], rows);
}

export function measures(): string {
  const first = String(claimOf(PAPER, 'lockdown-italy').value);
  const rows = EU_COUNTRIES.flatMap(({ region }) =>
    ['ClosPrim', 'StayHomeOrder'].map((measure) => [
      region,
      measure,
      addDays(first, Math.floor(14 * streams(region, measure).uniform())),
      'NA',
    ]),
  );
  return formatCsv(['Country', 'Response_measure', 'date_start', 'date_end'], rows);
}
