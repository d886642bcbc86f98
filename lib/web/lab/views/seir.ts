import { chart } from '../../../charts/panels.js';
import type { Curve } from '../../../charts/traces.js';
import { finalSize } from '../../../models/seir-theory.js';
import { simulateSeir, type Scheme, type SeirOptions } from '../../../models/seir.js';
import { headlines, plot, table } from '../outputs.js';
import type { View } from '../view.js';

const FEWEST_DAYS = 300;
/** An outbreak is over once its infectious are fewer than this share of its peak. */
const OVER = 1 / 50;
const SCHEMES: Scheme[] = ['accurate', 'backward-euler', 'forward-euler'];
const percent = (fractions: number[]): number[] => fractions.map((fraction) => 100 * fraction);

/** The accurate run, until the outbreak is over. Near an R₀ of 1 that takes years. */
function wholeOutbreak(model: Omit<SeirOptions, 'days'>, days = FEWEST_DAYS): ReturnType<typeof simulateSeir> {
  const run = simulateSeir({ ...model, scheme: 'accurate', days });
  const canGrow = model.reproductionNumber * run.susceptible[days] > 1;
  const isOver =
    model.reproductionNumber <= 1 || (!canGrow && run.infectious[days] < OVER * Math.max(...run.infectious));
  return isOver ? run : wholeOutbreak(model, Math.round(1.5 * days));
}

export const seirView: View<{ r0: number; latent: number; infectious: number; steps: number }> = {
  id: 'seir',
  title: 'SEIR',
  question: 'What shapes an outbreak?',
  tryThis: [
    'Lower R₀ until the outbreak fails. Where is the edge?',
    'Change the latent period. Which of the four numbers stay as they are?',
    'Why are more people infected than herd immunity needs?',
    'Shorten both periods, and watch the two Euler methods part. How many steps a day bring them back?',
  ],
  datasets: [],
  controls: {
    r0: { kind: 'slider', label: 'Reproduction number R₀', value: 2.5, min: 0.5, max: 12, step: 0.1 },
    latent: { kind: 'slider', label: 'Latent period (days)', value: 2.5, min: 0.5, max: 14, step: 0.5 },
    infectious: { kind: 'slider', label: 'Infectious period (days)', value: 6.5, min: 1, max: 21, step: 0.5 },
    steps: { kind: 'slider', label: 'Euler steps a day', value: 1, min: 1, max: 16 },
  },
  mount() {
    const numbers = headlines();
    const groups = plot('seir', 'The susceptible, exposed, infectious and recovered over time');
    const methods = plot('integrators', 'The infectious over time, by three integrators');
    const rows = table('days', '');
    return {
      results: [numbers.node, groups.node, methods.node, rows.node],
      update({ r0, latent, infectious, steps }) {
        const model = {
          reproductionNumber: r0,
          latentPeriod: latent,
          infectiousPeriod: infectious,
          initial: { infectious: 1e-4 },
        };
        const run = wholeOutbreak(model);
        const days = run.day.length - 1;
        const runs = SCHEMES.map((scheme, k) =>
          k === 0 ? run : simulateSeir({ ...model, days, scheme, stepsPerDay: steps }),
        );
        const peak = Math.max(...run.infectious);
        numbers.show({
          'Peak (% infectious)': 100 * peak,
          'Day of the peak': run.infectious.indexOf(peak),
          'Ever infected (%)': 100 * finalSize(r0),
          'Herd immunity (%)': 100 * Math.max(0, 1 - 1 / r0),
        });
        const names = ['susceptible', 'exposed', 'infectious', 'recovered'] as const;
        const colours = ['grey', 'orange', 'vermilion', 'blue'] as const;
        const curves = names.map((name, k): Curve => ({ name, x: run.day, y: percent(run[name]), colour: colours[k] }));
        groups.show(
          chart({
            curves,
            x: { title: 'Time (days)' },
            y: { title: 'Share of people (%)', range: [0, 101] },
            height: 230,
          }),
        );
        const end = Math.max(
          10,
          run.infectious.findLastIndex((value) => value > OVER * peak),
        );
        const compared = runs.map((own, k): Curve => ({
          name: SCHEMES[k],
          x: own.day,
          y: percent(own.infectious),
          style: k === 0 ? 'dashed' : 'line',
          colour: (['black', 'green', 'purple'] as const)[k],
        }));
        methods.show(
          chart({
            curves: compared,
            x: { title: 'Time (days)', range: [0, end] },
            y: { title: 'Infectious (%)' },
            height: 150,
          }),
        );
        rows.show(run.day.map((day) => ({ day, ...Object.fromEntries(names.map((name) => [name, run[name][day]])) })));
      },
    };
  },
};
