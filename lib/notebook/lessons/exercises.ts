// The checks of the lessons. Each names a likely mistake, and none gives the answer. A function is tried on inputs that
// the lesson does not show. Students get this file in the editor's kernel, so it holds results and never their formulas.
import { simulateSeir } from '../../models/seir.js';
import { trialRun } from './trial-run.js';

type Hint = string | false | undefined;
/** A wrong value that students often get, and what it points to. */
type Mistake = [number, string];
type Formula = (...inputs: unknown[]) => unknown;

const isNear = (a: number, b: number, tolerance = 1e-3): boolean =>
  Math.abs(a - b) <= tolerance * Math.max(Math.abs(b), 1e-9);

function compare(given: unknown, right: number, advice: string, mistakes: Mistake[] = [], tolerance?: number): Hint {
  if (typeof given !== 'number' || Number.isNaN(given)) return `It gives no number. ${advice}`;
  if (isNear(given, right, tolerance)) return undefined;
  const likely: Mistake[] = [
    ...mistakes,
    [100 * right, 'Give a fraction, not a percentage.'],
    [-right, 'The sign is the wrong way round.'],
  ];
  return (
    likely.find(([wrong]) => isNear(given, wrong, tolerance))?.[1] ??
    `It is too ${given > right ? 'high' : 'low'}. ${advice}`
  );
}

/** Stands for a choice, so that a reader cannot see which one has no reply. */
const markOf = (choice: string): number =>
  [...choice].reduce((mark, letter) => (31 * mark + letter.charCodeAt(0)) % 9973, 0);

/** `replies` are to the wrong choices, by their marks. */
function choose(given: unknown, choices: string[], replies: Record<number, string>): Hint {
  if (choices.includes(given as string)) return replies[markOf(given as string)];
  return `Choose one of ${choices.map((one) => `'${one}'`).join(', ')}.`;
}

function eulerStep(step: Formula): Hint {
  const next = step([0.7, 0.1, 0.15, 0.05], 0.8, 0.4, 0.2, 0.5) as number[];
  if (!Array.isArray(next) || next.length !== 4 || !next.every(Number.isFinite))
    return 'Return a list of four numbers: the new S, E, I and R.';
  if (!isNear(next[0] + next[1] + next[2] + next[3], 1, 1e-9))
    return 'Your step makes or loses people. Whatever leaves one group must enter the next, and all flows use the old values.';
  const mistakes: Mistake[] = [
    [0.616, 'Rates are per day: the length of the step is missing.'],
    [0.64, 'An infection needs a susceptible and an infectious person.'],
  ];
  return (
    compare(next[0], 0.658, 'Look at the flow out of S.', mistakes) ??
    compare(next[1], 0.122, 'Look at the flow from E to I.') ??
    compare(next[2], 0.155, 'Look at the flow from I to R.')
  );
}

function halvingPeak(given: unknown): Hint {
  const peak = (reproductionNumber: number): number =>
    Math.max(
      ...simulateSeir({
        latentPeriod: 2.5,
        infectiousPeriod: 6.5,
        reproductionNumber,
        initial: { infectious: 1e-4 },
        days: 400,
        scheme: 'accurate',
      }).infectious,
    );
  if (typeof given !== 'number' || !(given > 0 && given < 100)) return 'Give a value of R0. Try some with peakOf.';
  const share = peak(given) / peak(3);
  return (
    !isNear(share, 0.5, 0.04) &&
    `With that R0 the peak is ${share < 0.5 ? 'less' : 'more'} than half.${isNear(given, 1.5) ? ' The peak is not in proportion to R0.' : ''}`
  );
}

const NO_FORMULA = 'Write a formula, in quotes.';

function forceOfInfection(force: unknown): Hint {
  if (typeof force !== 'string') return NO_FORMULA;
  // Nobody changes compartment, so the day's total is the formula's value.
  const { daily } = trialRun(
    {
      parameters: { people: 2000, R0: 3, infectiousDays: 4 },
      compartments: { S: 1500, I: 100, R: 400, total: 0 },
      define: { force },
      flows: { daily: '-> total at force' },
    },
    1,
  );
  return compare(daily[1], 0.0375, 'How many does one case infect in a day, and among how many people?', [
    [56.25, 'The rate is for each person in S, so the model multiplies by S for you.'],
    [75, 'What counts is the share of the people who are infectious, and not their number.'],
    [0.15, 'R0 is for the whole illness, and a rate is for one day.'],
    [0.6, 'A longer illness spreads the same R0 over more days.'],
    [0.75, 'With nobody infectious, nobody should be infected.'],
  ]);
}

function wardFlows(flows: unknown): Hint {
  if (typeof flows !== 'object' || flows === null) return 'Give the flows by their names, between { and }.';
  const days = 5;
  const run = trialRun(
    {
      parameters: { infectiousDays: 4, admitted: 0.3, stayDays: 7 },
      compartments: { I: 1000, ward: 0, R: 0 },
      flows: flows as Record<string, string>,
    },
    days,
  );
  const [ill, inWard, recovered] = [run.I[days], run.ward[days], run.R[days]];
  if (!isNear(ill + inWard + recovered, 1000)) return 'Your flows make or lose people. Each needs both of its ends.';
  if (inWard === 0) return 'Nobody reaches the ward. Add a flow that leads there.';
  return (
    compare(ill, 286.5048, 'That is the number who stay in I. The two ways out must add up to the old rate.', [
      [196.9117, 'People now leave I sooner than before. Those who are admitted do not also recover at home.'],
    ]) ??
    compare(inWard, 142.1258, 'That is the number in the ward. Look at who enters it, and how fast they leave.', [
      [214.0486, 'Nobody leaves the ward.'],
      [331.6269, 'The two shares are the wrong way round.'],
    ])
  );
}

function contactFormula(contact: unknown): Hint {
  if (typeof contact !== 'string') return NO_FORMULA;
  const { daily } = trialRun(
    {
      parameters: { begin: 4, duration: 7, reduced: 0.35 },
      compartments: { total: 0 },
      define: { contact },
      flows: { daily: '-> total at contact' },
    },
    20,
  );
  const isAt = (level: number, from: number, until: number): boolean =>
    daily.subarray(from + 1, until + 1).every((own) => isNear(own, level));
  if (!isAt(1, 0, 4)) return 'Before the measures begin, contact must be as usual.';
  if (isAt(0.65, 4, 7)) return '`reduced` is the share of contact that is left, and not the share that is cut.';
  if (!isAt(0.35, 4, 7)) return 'While the measures last, contact must be `reduced`.';
  if (!isAt(0.35, 7, 11)) return 'Your measures end too soon. `duration` counts from the day on which they begin.';
  return !isAt(1, 11, 20) && 'After `duration` days, contact must be as usual again.';
}

export const EXERCISES: Record<string, (answer: Formula) => Hint> = {
  '1.1': (f) =>
    compare(f(50, 350, 9), 3.205865, 'How many doublings lie between the two counts?', [
      [Math.log(7) / 9, 'That is the growth rate. How long does it take to double at that rate?'],
      [18 / 7, 'Growth multiplies, so you need a logarithm.'],
    ]),
  '1.2': (f) =>
    compare(f(3.2), 0.6875, 'One case must cause exactly one more.', [
      [1 / 3.2, 'That is the share that is still susceptible.'],
    ]),
  '1.3': halvingPeak,

  '2.1': eulerStep,
  '2.2': (f) =>
    compare(f(3, 0.7), 0.3225806, 'Put the new value on both sides, and solve for it.', [
      [-1.1, 'That is forward Euler: it uses the old value on the right.'],
      [Math.exp(-2.1), 'That is the exact solution, not a step of the method.'],
    ]),
  '2.3': (f) =>
    compare(f(0.24, 0.03), 3, 'By what factor does halving the step cut the error at order p?', [
      [8, 'That is the factor. Which power of two is it?'],
    ]),

  '3.1': (f) =>
    compare(f([1, 5, 2], [3, 2, 2]), 13, 'Take each miss, square it, and add.', [
      [5, 'Large misses should count for more: square them.'],
      [13 / 3, 'That is the mean. Give the sum.'],
      [1, 'Misses of opposite sign cancel in yours. Square each before you add.'],
    ]),
  '3.2': (f) =>
    compare(
      f([7, 2, 9, 4], (x: number) => (x - 5) ** 2 + 3),
      4,
      'Work out the error of every candidate, and keep the best.',
      [
        [9, 'That candidate has the largest error.'],
        [3, 'That is a place in the list. Return the candidate itself.'],
      ],
    ),
  '3.3': (answer) =>
    choose(answer, ['from more starts', 'smaller noise', 'until the curve bends'], {
      5556: 'Every start finds the same flat valley. Would any search help, if the error does not change?',
      8308: 'Even with no noise, look at how the early curves for different η lie on each other.',
    }),

  '4.1': (f) =>
    compare(
      f(
        [
          { from: 'A', to: 'B', weight: 3 },
          { from: 'C', to: 'A', weight: 5 },
          { from: 'B', to: 'C', weight: 11 },
        ],
        'A',
      ),
      8,
      'Add the weights of the edges that touch the region.',
      [
        [3, 'A region can stand at either end of an edge.'],
        [5, 'A region can stand at either end of an edge.'],
        [2, 'That counts the edges. Add their weights.'],
      ],
    ),
  '4.2': (f) =>
    compare(f(0.95, 0.2), 14.97866, 'How long does growth take to make up for the travellers who no longer come?', [
      [-Math.log(0.95) / 0.2, 'What matters is the share of travel that is left.'],
      [Math.log2(20), 'That is the number of doublings. Turn it into days.'],
    ]),
  '4.3': (answer) =>
    choose(answer, ['later and lower', 'later, as high', 'never comes'], {
      9058: 'Compare the two peaks in the table again. Once it has arrived, what drives the outbreak?',
      1158: 'One traveller in ten still flies. Look at the figure.',
    }),

  '5.1': (f) =>
    compare(f([0.4, 1.2, 0.9, 0.7, 1.6], 1), 0.6, 'Count the draws that lie below the limit.', [
      [3, 'That is a count. A chance is a share of all draws.'],
      [0.4, 'That is the share above the limit.'],
    ]),
  '5.2': (f) => {
    const changes = f([2, 7, 4, 4.5]) as number[];
    if (!Array.isArray(changes) || changes.length !== 3) return 'Return a list that is one shorter than the series.';
    return (
      compare(changes[0], 5, 'Take each value less the one before.', [[3.5, 'Take differences, not ratios.']]) ??
      compare(changes[1], -3, 'Keep the sign of each change.')
    );
  },
  '5.3': (answer) =>
    choose(answer, ['R drives flights', 'both fell', 'flights drive R'], {
      5328: 'How did the made-up series do, which has nothing to do with the virus?',
      4496: 'Could R have driven the made-up series too?',
    }),

  '6.1': (f) =>
    compare(f(0.2, 7), 0.7902848, 'Start from the chance of escaping all of them.', [
      [1.4, 'A chance cannot pass 1. Chances of separate contacts do not add.'],
      [0.8 ** 7, 'That is the chance of escaping.'],
      [0.2 ** 7, 'That is the chance that every one of them infects you. One is enough.'],
    ]),
  '6.2': (f) =>
    compare(f(0.3, 1.5), 2.231443, 'Solve u = x^(−α) for x.', [
      [0.3 ** (-1 / 2.5), 'That inverts the density, as the paper did. Invert the share that is longer.'],
      [0.3 ** -1.5, 'That puts u where x belongs. Solve for x.'],
      [0.7 ** (-1 / 1.5), 'That draws from the right law, but here u is the share that is longer, not shorter.'],
    ]),
  '6.3': (f) =>
    compare(f(0.3, 5), 0.06885008, 'Escaping five times the agents must be as likely as before.', [
      [0.06, 'Close, and good for small chances. Make the chance of escape come out exactly.'],
      [1 - 0.7 ** 5, 'With more agents, each must infect less.'],
    ]),

  '7.1': forceOfInfection,
  '7.2': wardFlows,
  '7.3': contactFormula,
};
