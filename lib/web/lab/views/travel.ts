import { chart } from '../../../charts/panels.js';
import { addDays } from '../../../core/calendar.js';
import { pick } from '../../../core/series.js';
import { EU_COUNTRIES } from '../../../geography/regions.js';
import { arrivals } from '../../../models/arrivals.js';
import { degrees, type MobilityGraph } from '../../../models/graph.js';
import { simulateNetwork, type NetworkRun } from '../../../models/network.js';
import { TRAVEL_PAPER } from '../../../models/travel-paper.js';
import { element } from '../dom.js';
import { headlines, plot, table } from '../outputs.js';
import type { View } from '../view.js';
import { countryMap } from './country-map.js';

const REGIONS = EU_COUNTRIES.map(({ region }) => region);
const DAYS = 120;
const START = '2020-02-28';
const MODEL = {
  ...TRAVEL_PAPER.disease,
  reproductionNumber: TRAVEL_PAPER.reproductionNumber,
  start: START,
  days: DAYS,
};

/** A falling curve at the start of an outbreak looks like a mistake, so the page says what causes it. */
function whyItFalls(run: NetworkRun, graph: MobilityGraph, origin: string, mobility: number): string {
  const { infectious } = pick(run.regions, origin);
  const lowest = infectious.findIndex((share, day) => infectious[day + 1] > share);
  if (lowest <= 0) return '';
  const passengers = degrees(graph);
  const own = passengers[graph.regions.indexOf(origin)];
  const swapped = (mobility * own) / Math.max(...passengers);
  const flying = own / 2 / 365 / pick(EU_COUNTRIES, origin).population;
  return (
    `Why does the share in ${origin} fall until day ${lowest}? With open borders, the model swaps ` +
    `${(100 * swapped).toFixed(0)}% of its people each day with countries that have few cases yet. At first that ` +
    `takes away more cases than the outbreak adds. By the passenger counts, ${(100 * flying).toFixed(1)}% fly out a day.`
  );
}

export const travelView: View<{ day: number; origin: string; mobility: number; closing: number; closed: string[] }> = {
  id: 'travel',
  title: 'Travel',
  question: 'Do closed borders stop an outbreak?',
  tryThis: [
    'Drag the day. Who is reached first, the neighbours or the holiday partners?',
    'Close all borders on day 10, then on day 2. How much time does each buy?',
    'Click a country to close it from the start. Can one hub protect the rest?',
    'Halve ϑ. Why do arrivals move by only a few days?',
  ],
  datasets: ['eurostat-avia'],
  controls: {
    day: { kind: 'slider', label: 'Day on the map', value: 30, min: 0, max: DAYS },
    origin: { kind: 'select', label: 'Origin', value: 'Italy', options: REGIONS },
    mobility: {
      kind: 'slider',
      label: 'Mobility ϑ (per day)',
      value: TRAVEL_PAPER.mobility,
      min: 0,
      max: 1,
      step: 0.01,
    },
    closing: { kind: 'slider', label: 'All borders close on day', value: DAYS, min: 0, max: DAYS },
    closed: { kind: 'ticks', label: 'Closed from the start', value: [], options: REGIONS },
  },
  mount({ data, set, warning, marked }) {
    let shut: string[] = [];
    let run: NetworkRun;
    const map = countryMap(data, (region) =>
      set({ closed: shut.includes(region) ? shut.filter((other) => other !== region) : [...shut, region] }),
    );
    const [numbers, curves, rows] = [
      headlines(),
      plot('travel', 'The infectious over time in four countries'),
      table('arrivals', warning),
    ];
    const note = element('p', { class: 'aside' });
    return {
      results: [numbers.node, element('div', { class: 'pair' }, map.node, curves.node), note, rows.node],
      update({ day, origin, mobility, closing, closed }, changed) {
        shut = closed;
        if (changed.some((key) => key !== 'day')) {
          const closures = REGIONS.map((region) => ({
            region,
            from: addDays(START, closed.includes(region) ? 0 : closing),
          }));
          run = simulateNetwork({
            ...MODEL,
            graph: data.graph,
            mobility,
            closures,
            introductions: [{ region: origin, infectious: 1e-5 }],
          });
          note.textContent = whyItFalls(run, data.graph, origin, mobility);
        }
        const percents = new Map(run.regions.map(({ region, infectious }) => [region, 100 * infectious[day]]));
        const reached = arrivals(run);
        numbers.show({
          'Countries reached by this day': reached.filter((own) => own.day !== null && own.day <= day).length,
          'Day on which half are reached': reached[13].day ?? `not by ${DAYS}`,
          'Origin (% infectious)': percents.get(origin) ?? null,
        });
        map.show({
          title: `Day ${day}${warning && `, ${warning}`}`,
          percents,
          closed: day >= closing && closing < DAYS ? REGIONS : closed,
        });
        const shown = [...new Set([origin, 'Germany', 'Finland', 'Slovakia'])];
        const lines = shown.map((name) => ({
          name,
          x: run.dates.map((_, k) => k),
          y: pick(run.regions, name).infectious.map((share) => 100 * share),
        }));
        curves.show(
          marked(
            chart({
              curves: lines,
              marks: [{ x: day }],
              x: { title: 'Time (days)' },
              y: { title: 'Infectious (%)', log: true, range: [1e-4, 100] },
            }),
          ),
        );
        rows.show(
          reached.map(({ region, day: arrival, peakInfectious }) => ({
            country: region,
            'day with 0.001% infectious': arrival,
            [`most infectious by day ${DAYS} (%)`]: 100 * peakInfectious,
          })),
        );
      },
    };
  },
};
