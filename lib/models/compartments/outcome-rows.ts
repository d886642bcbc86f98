// A simulation's outcomes as rows to read, for the terminal, the page, the lab and a notebook alike.
import type { Outcome, Spread } from './outcomes.js';
import { BASELINE } from './scenario.js';
import type { Simulation } from './simulation.js';

/** Three digits, or all those before the point. */
export function amountText(value: number): string {
  const digits = Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return Math.abs(value) < 1e-4 && value !== 0 ? value.toExponential(1) : (value + 0).toLocaleString('en-US', digits);
}

export function outcomesLegend({ runs, scenarios, isFromFit, isStochastic }: Simulation): string {
  const isMany = runs.length > 1;
  return [
    'Totals are over all days and strata.',
    isMany &&
      `These are medians of the runs, with the interval that holds 95% of them. That is ${isFromFit ? `the doubt about the estimated parameters${isStochastic ? ', and chance' : ''}, as the model is taken as right` : 'chance alone, as the parameters are taken as known'}.`,
    scenarios.length > 0 &&
      `What a scenario averts is the baseline less the scenario${isMany ? ', within pairs of runs that share their ' + (isFromFit ? 'parameters' : 'random numbers') : ''}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/**
 * A row of text for the total of each flow and the peak of each compartment, in each scenario, with what that averts.
 * @example outcomeRows(await simulateModel({ compartments: { I: 100 }, flows: { recovery: 'I -> at 0.2' } }))
 */
export function outcomeRows(simulation: Simulation): Record<string, string>[] {
  const { scenarios, runs, dates } = simulation;
  const spreadText = ({ median, lower, upper }: Spread, format = amountText): string =>
    format(median) + (runs.length > 1 ? ` (${format(lower)} to ${format(upper)})` : '');
  const all = [{ name: BASELINE, outcomes: simulation.outcomes }, ...scenarios];
  const rowOf = (
    scenario: string,
    { name, measure, value, averted, isStillRising }: Outcome,
    day: Outcome,
    base: Outcome,
  ): Record<string, string> => {
    const peakDay = measure === 'peak' ? Math.round(day.value.median) : undefined;
    // Less than this is the solver's own error.
    const cleaned = (amount: number): number => (Math.abs(amount) < 1e-6 * base.value.upper ? 0 : amount);
    return {
      outcome: measure === 'total' ? `${name}, in all` : `${name}, at its highest`,
      ...(scenarios.length > 0 && { scenario }),
      people: spreadText(value),
      when:
        peakDay === undefined ? '' : isStillRising ? 'still rising at the end' : (dates?.[peakDay] ?? `day ${peakDay}`),
      ...(scenarios.length > 0 && {
        averted: averted ? spreadText(averted, (amount) => amountText(cleaned(amount))) : '',
      }),
    };
  };
  // A compartment that only empties has no peak to tell of.
  const isTold = (k: number): boolean =>
    simulation.outcomes[k].measure === 'total' || all.some(({ outcomes }) => outcomes[k + 1].value.upper > 0);
  return (['total', 'peak'] as const).flatMap((measure) =>
    simulation.outcomes.flatMap((base, k) =>
      base.measure === measure && isTold(k)
        ? all.map(({ name, outcomes }) => rowOf(name, outcomes[k], outcomes[k + 1], base))
        : [],
    ),
  );
}

/** What was run, and its R0. */
export function simulationHeadline({
  times,
  runs,
  isStochastic,
  isFromFit,
  R0,
  whyNoR0,
  scenarios,
}: Simulation): string {
  const kind = isFromFit
    ? `${amountText(runs.length)} runs of the fitted model, each`
    : !isStochastic
      ? 'A deterministic run'
      : runs.length === 1
        ? 'One stochastic run'
        : `${amountText(runs.length)} stochastic runs`;
  const others = scenarios.filter((own) => own.R0 !== null && amountText(own.R0) !== amountText(R0 ?? NaN));
  const inOthers = others.map((own) => `, and ${amountText(own.R0 as number)} in the scenario “${own.name}”`).join('');
  return `${kind} of ${amountText(times.length - 1)} days.${R0 === null ? ` There is no R0, since ${whyNoR0}` : ` At t = 0${isFromFit ? ' and the median estimates' : ''}, R0 is ${amountText(R0)}${inOthers}.`}`;
}
