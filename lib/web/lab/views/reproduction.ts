import { mean } from 'simple-statistics';
import { chart } from '../../../charts/panels.js';
import { reportedCurve } from '../../../charts/counts.js';
import { bandCurve } from '../../../charts/posteriors.js';
import { sleep } from '../../../core/concurrency.js';
import { kindsOf } from '../../../core/flags.js';
import { pick } from '../../../core/series.js';
import { EU_COUNTRIES } from '../../../geography/regions.js';
import { posteriorBands } from '../../../inference/rt/credible-bands.js';
import type { Posterior } from '../../../inference/rt/posterior.js';
import { element } from '../dom.js';
import { fitOne } from '../fit-one.js';
import { headlines, plot, table } from '../outputs.js';
import type { View } from '../view.js';

type Plan = { country: string; likelihood: 'paper' | 'daily'; wait: number; over: number; reopened: number };

const UNTIL = '2020-04-24';
/** The first draws are shown a few at a time, so that one can watch the bands form. */
const FIRST_DRAWS = [1, 2, 3, 5, 8, 14, 25, 50];
const MS_A_STEP = 220;

export const reproductionView: View<Plan> = {
  id: 'reproduction',
  title: 'R(t) and exits',
  question: 'How far can a country reopen?',
  tryThis: [
    'Choose “Run again” and watch. Each draw is one story that fits the data, and the band holds 95% of them. The first draws are slowed down.',
    'How far can Austria go back to normal before cases rise again? Does going slowly change that?',
    'Change the likelihood to daily. Why does the band widen?',
    'Choose Bulgaria. Would you reopen on this evidence?',
  ],
  datasets: ['ecdc-2020'],
  controls: {
    country: { kind: 'select', label: 'Country', value: 'Austria', options: EU_COUNTRIES.map(({ region }) => region) },
    likelihood: { kind: 'select', label: 'Likelihood', value: 'paper', options: ['paper', 'daily'] },
    wait: { kind: 'slider', label: 'Wait after 24 April (days)', value: 7, min: 1, max: 45 },
    over: { kind: 'slider', label: 'Then reopen over (days)', value: 30, min: 1, max: 90 },
    reopened: { kind: 'slider', label: 'Way back to R₀ (%)', value: 25, min: 0, max: 100 },
  },
  mount({ data, activity, warning, marked }) {
    const [numbers, rows] = [headlines(), table('days', warning)];
    const [casesPlot, rPlot] = [
      plot('cases', 'New cases, fitted and projected'),
      plot('reproduction', 'The reproduction number over time'),
    ];
    const caveat = element('p', { class: 'warning' });
    const results = element('div', {}, caveat, numbers.node, casesPlot.node, rPlot.node, rows.node);
    let [plan, fit] = [] as unknown as [Plan, Posterior | undefined];
    let isPartial = false;

    function draw(): void {
      if (!fit) return;
      results.hidden = false;
      caveat.hidden = !isPartial;
      const schedule = [
        { day: plan.wait, reopened: 0 },
        { day: plan.wait + plan.over, reopened: plan.reopened / 100 },
      ];
      const { dates, newCases, reproduction } = posteriorBands(fit, { daysAhead: 60, schedule, draws: 200 });
      numbers.show({
        Draws: fit.draws.R0.length,
        'R₀': mean([...fit.draws.R0]),
        Rt: mean([...fit.draws.Rt]),
        'Cases a day on 23 June': newCases.median[dates.length - 1],
      });
      const reported = reportedCurve(fit.window);
      const shared = {
        x: { title: 'Date in 2020', range: [dates[0], dates[dates.length - 1]] as [string, string] },
        warning: isPartial ? 'the first draws only' : kindsOf(fit).join(', '),
      };
      const y = {
        title: 'New cases a day',
        range: [0, 1.5 * Math.max(...Array.from(reported.y, Number))] as [number, number],
      };
      casesPlot.show(
        marked(
          chart({
            ...shared,
            y,
            curves: [reported, bandCurve('Model', dates, newCases, { colour: 'vermilion' })],
            marks: [{ x: UNTIL }],
            height: 210,
          }),
        ),
      );
      rPlot.show(
        marked(
          chart({
            ...shared,
            y: { title: 'R(t)', range: [0, 7] },
            curves: [bandCurve('', dates, reproduction)],
            marks: [{ x: UNTIL }, { y: 1 }],
            height: 170,
          }),
        ),
      );
      rows.show(
        dates.map((date, day) => ({
          date,
          R: reproduction.median[day],
          'R, lower': reproduction.lower[day],
          'R, upper': reproduction.upper[day],
          cases: newCases.median[day],
        })),
      );
    }
    async function sample(signal: AbortSignal): Promise<void> {
      fit = undefined;
      results.hidden = true;
      const options = { model: 'tanh', likelihood: plan.likelihood, until: UNTIL } as const;
      const whole = await fitOne(pick(data.daily, plan.country), options);
      for (const count of FIRST_DRAWS) {
        signal.throwIfAborted();
        const draws = Object.entries(whole.draws).map(([name, values]) => [name, values.subarray(0, count)] as const);
        [fit, isPartial] = [{ ...whole, draws: Object.fromEntries(draws) }, true];
        caveat.textContent = `Warning: with ${count} of the ${whole.draws.R0.length} draws, the numbers are rough and the bands too narrow.`;
        draw();
        await sleep(MS_A_STEP);
      }
      signal.throwIfAborted();
      [fit, isPartial] = [whole, false];
      draw();
    }
    return {
      results: [results],
      update(settings, changed) {
        plan = settings;
        if (changed.includes('country') || changed.includes('likelihood')) activity.start(sample);
        else draw();
      },
    };
  },
};
