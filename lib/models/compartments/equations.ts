// A model's equations as MathML, which browsers typeset by themselves. The model must have been checked, so that its names hold
// only letters, digits and _.
import { callsIn, type Formula } from '../../numerics/formulas/syntax.js';
import type { Model } from './definition.js';
import { fullForm } from './parameters.js';
import { formulaOf } from './scope.js';
import { parseFlow, parseMove, parsePulse } from './statements.js';

const GREEK = new Map(
  Object.entries({
    alpha: 'α',
    beta: 'β',
    gamma: 'γ',
    delta: 'δ',
    epsilon: 'ε',
    eta: 'η',
    theta: 'θ',
    kappa: 'κ',
    lambda: 'λ',
    mu: 'μ',
    nu: 'ν',
    pi: 'π',
    rho: 'ρ',
    sigma: 'σ',
    tau: 'τ',
    phi: 'φ',
    omega: 'ω',
  }),
);
/** Each with how tightly it binds. */
const SIGNS = new Map<string, [string, number]>([
  ['or', ['or', 1]],
  ['and', ['and', 2]],
  ...Object.entries({ '<': '&lt;', '<=': '≤', '>': '&gt;', '>=': '≥', '==': '=', '!=': '≠' }).map(
    ([op, sign]): [string, [string, number]] => [op, [sign, 3]],
  ),
  ['+', ['+', 4]],
  ['-', ['−', 4]],
  ['*', ['·', 5]],
]);

const row = (...parts: string[]): string => `<mrow>${parts.join('')}</mrow>`;
const sign = (text: string): string => `<mo>${text}</mo>`;
const word = (text: string): string => `<mtext>&nbsp;${text}&nbsp;</mtext>`;
const symbol = (name: string): string => `<mi>${GREEK.get(name) ?? name}</mi>`;
const under = (base: string, index: string): string => `<msub>${base}<mi>${index}</mi></msub>`;
const line = (left: string, relation: string, right: string): string =>
  `<math displaystyle="true">${left}${sign(relation)}${row(right)}</math>`;
const bracketed = (inner: string): string => row(sign('('), inner, sign(')'));

/** In brackets if it binds less tightly than `least`. */
function math(formula: Formula, least = 0): string {
  if (formula.kind === 'name') return symbol(formula.name);
  if (formula.kind !== 'call') return `<mn>${formula.kind === 'date' ? formula.date : formula.value}</mn>`;
  const { name, args } = formula;
  const [a, b] = args;
  const within = (level: number, text: string): string => (level < least ? bracketed(text) : text);
  const [shown, level] = SIGNS.get(name) ?? [];
  if (shown && level)
    return within(
      level,
      row(math(a, level), level < 3 ? word(shown) : sign(shown), math(b, level + Number(name === '-'))),
    );
  // Two fractions side by side read better than one within another.
  if (name === '/' && a.kind === 'call' && a.name === '*' && callsIn(a.args[0]).includes('/'))
    return math({ ...a, args: [a.args[0], { ...formula, args: [a.args[1], b] }] }, least);
  if (name === '/') return within(6, `<mfrac>${math(a)}${math(b)}</mfrac>`);
  if (name === '^') return within(6, `<msup>${math(a, 7)}${math(b)}</msup>`);
  if (name === 'negative') return within(4, row(sign('−'), math(a, 5)));
  if (name === 'previous' && a?.kind === 'name')
    return row(math(a), bracketed(row(symbol('t'), sign('−'), '<mn>1</mn>')));
  if (name === 'sqrt') return `<msqrt>${math(a)}</msqrt>`;
  return row(`<mi>${name}</mi>`, bracketed(args.map((own) => math(own)).join(sign(','))));
}

/** The slope of each compartment, and then what each flow, move, pulse, daily value and definition is. */
export function equationsOf(model: Model): string[] {
  const entries = <T>(part: Record<string, string> = {}, parse: (text: string) => T): (T & { name: string })[] =>
    Object.entries(part).map(([name, text]) => ({ name, ...parse(text) }));
  const [flows, pulses] = [entries(model.flows, parseFlow), entries(model.pulses, parsePulse)];
  const moves = entries(model.moves, parseMove).map((own, k) => ({
    ...own,
    name: /^[\p{L}\p{N}_]+$/u.test(own.name) ? own.name : `move${k + 1}`,
  }));
  const slopes = Object.keys(model.compartments ?? {}).map((own) => {
    const parts = [
      ...flows.filter(({ to }) => to === own).flatMap(({ name }) => [sign('+'), symbol(name)]),
      ...moves
        .filter(({ compartments }) => compartments.includes(own))
        .flatMap(({ name }) => [sign('+'), row(symbol(name), bracketed(symbol(own)))]),
      ...flows.filter(({ from }) => from === own).flatMap(({ name }) => [sign('−'), symbol(name)]),
    ];
    const sum = parts.slice(Number(parts[0] === sign('+'))).join('') || '<mn>0</mn>';
    return [
      `<mfrac>${row('<mi mathvariant="normal">d</mi>', symbol(own))}${row('<mi mathvariant="normal">d</mi><mi>t</mi>')}</mfrac>`,
      sum,
    ];
  });
  const [x, at] = ['<mi>x</mi>', (rate: Formula, pair: string): string => under(math(rate, 7), pair)];
  return [
    ...slopes,
    ...flows.map(({ name, from, rate, stages }) => [
      symbol(name),
      !from
        ? math(rate)
        : stages === 1
          ? math(rate, 5) + sign('·') + symbol(from)
          : [`<mn>${stages}</mn>`, math(rate, 5), under(symbol(from), `last of ${stages} stages`)].join(sign('·')),
    ]),
    ...moves.map(({ name, rate }) => [
      under(row(symbol(name), bracketed(x)), 'i'),
      `<munder>${sign('∑')}<mi>j</mi></munder>${bracketed(at(rate, 'ji') + under(x, 'j') + sign('−') + at(rate, 'ij') + under(x, 'i'))}`,
    ]),
    ...pulses.map(({ name, from, size, day, every }) => [
      symbol(name),
      (from ? math(size, 5) + sign('·') + symbol(from) : math(size)) +
        word('at once, on day') +
        math(day) +
        (every ? word('and then every') + math(every) : ''),
    ]),
    ...Object.entries(model.daily ?? {}).map(([name, text]) => [
      row(symbol(name), bracketed(symbol('t'))),
      math(formulaOf(text)),
    ]),
    ...Object.entries(model.define ?? {}).map(([name, text]) => [symbol(name), math(formulaOf(text))]),
  ].map(([left, right]) => line(left, '=', right));
}

/** The distribution of each observed column, and the prior of each of the `estimated` parameters. */
export function distributionsOf({ observe = {}, parameters = {} }: Model, estimated: string[]): string[] {
  // A column's name may hold anything.
  const column = (name: string): string => `<mtext>${name.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</mtext>`;
  const priors = estimated.flatMap((name) => {
    const { prior, lower, upper, walk } = fullForm(parameters[name]) ?? {};
    if (!prior) return [];
    const limits = [
      lower === undefined ? '' : `${word('from')}<mn>${lower}</mn>`,
      upper === undefined ? '' : `${word('up to')}<mn>${upper}</mn>`,
      walk ? word('at first, and then it walks with sd') + math(formulaOf(walk.sd)) : '',
    ];
    return line(symbol(name), '∼', math(formulaOf(prior)) + limits.join(''));
  });
  return [...Object.entries(observe).map(([name, text]) => line(column(name), '∼', math(formulaOf(text)))), ...priors];
}
