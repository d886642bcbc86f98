import { rootMeanSquare } from 'simple-statistics';
import { chart } from '../../../charts/panels.js';
import { flagAt } from '../../../core/flags.js';
import { between, pick } from '../../../core/series.js';
import { EU_COUNTRIES } from '../../../geography/regions.js';
import { fitSeir, type SeirFit } from '../../../inference/fit-seir.js';
import { simulateSeir } from '../../../models/seir.js';
import { TRAVEL_PAPER } from '../../../models/travel-paper.js';
import { button, element } from '../dom.js';
import { headlines, plot, table } from '../outputs.js';
import type { View } from '../view.js';

type Guess = { country: string; r0: number; rho: number; eta: number };

const DISEASE = TRAVEL_PAPER.disease;

export const fitView: View<Guess> = {
  id: 'fit',
  title: 'Fit it yourself',
  question: 'Can you fit a real outbreak?',
  tryThis: [
    'Set the height with η, the steepness with R₀, and the first days with ρ. How low can you get the error?',
    'Let Levenberg-Marquardt finish from where you are. How close were you?',
    'Choose Hungary and let it finish. Now drag η down: why does the error hardly move?',
  ],
  datasets: ['jhu'],
  controls: {
    country: { kind: 'select', label: 'Country', value: 'Austria', options: EU_COUNTRIES.map(({ region }) => region) },
    r0: { kind: 'slider', label: 'Reproduction number R₀', value: 5, min: 0.01, max: 100, log: true },
    rho: { kind: 'slider', label: 'Exposed for each infectious, ρ', value: 2, min: 0.001, max: 1000, log: true },
    eta: { kind: 'slider', label: 'People within reach, η (%)', value: 0.3, min: 0.001, max: 100, log: true },
  },
  mount({ data, set, warning, marked }) {
    const [numbers, curve, rows] = [
      headlines(),
      plot('fit', 'Reported active cases and your curve'),
      table('days', warning),
    ];
    const verdict = element('p', { role: 'status' });
    let [guess, best, finished] = [] as unknown as [Guess, SeirFit, SeirFit | undefined];
    const finish = button('Let Levenberg-Marquardt finish', () => {
      const { country, r0, rho, eta } = guess;
      finished = fitSeir({
        ...DISEASE,
        method: 'paper',
        active: pick(data.active, country),
        startFrom: { reproductionNumber: r0, exposedRatio: rho, affectedFraction: eta / 100 },
      });
      // Rounded, as a value at a bound may lie a hair beyond the slider.
      const [a, b, c] = [
        finished.reproductionNumber.value,
        finished.exposedRatio.value,
        100 * finished.affectedFraction.value,
      ].map((value) => Number(value.toPrecision(7)));
      set({ r0: a, rho: b, eta: c });
    });
    return {
      actions: [finish],
      results: [numbers.node, verdict, curve.node, rows.node],
      update(settings, changed) {
        guess = settings;
        const series = pick(data.active, guess.country);
        if (changed.includes('country')) best = fitSeir({ ...DISEASE, method: 'paper', active: series });
        const { dates, values } = between(series, { from: best.start });
        const people = (guess.eta / 100) * series.population;
        const infectious = Math.min(1, best.initialInfectious / people);
        const initial = { infectious, exposed: Math.min(guess.rho * infectious, 1 - infectious) };
        const model = simulateSeir({
          ...DISEASE,
          reproductionNumber: guess.r0,
          initial,
          days: dates.length - 1,
          scheme: 'backward-euler',
        }).infectious.map((share) => share * people);
        const error = rootMeanSquare(values.flatMap((count, day) => (count === null ? [] : count - model[day])));
        const least = Math.sqrt(best.sumOfSquares / values.filter((count) => count !== null).length);
        numbers.show({ 'Your error (people)': error, 'The least possible': least });
        const outcome =
          error > 1.01 * least ? 'It got stuck short of the best fit. Try another start.' : 'It reached the best fit.';
        verdict.textContent = finished
          ? [outcome, ...finished.flags.map((flag) => `${flagAt({}, flag)}.`)].join(' ')
          : '';
        finished = undefined;
        const reported = { name: 'Reported', x: dates, y: values, style: 'dots', colour: 'black' } as const;
        const y = {
          title: 'Active cases (people)',
          range: [0, 1.5 * Math.max(...values.map(Number))] as [number, number],
        };
        curve.show(
          marked(
            chart({ curves: [reported, { name: 'Your curve', x: dates, y: model }], x: { title: 'Date in 2020' }, y }),
          ),
        );
        rows.show(dates.map((date, day) => ({ date, reported: values[day], model: model[day] })));
      },
    };
  },
};
