// From the text of a formula to its tree. The text is only ever parsed, and never run.
import jsep from 'jsep';
import { InputError } from '../../core/errors.js';

/** An operator is a call, by its sign. */
export type Formula =
  | { kind: 'number'; value: number }
  | { kind: 'date'; date: string }
  | { kind: 'name'; name: string }
  | { kind: 'call'; name: string; args: Formula[] };

export const MAX_FORMULA_LENGTH = 2000;
const MAX_BRACKETS = 50;

const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='];
/** From the loosest. */
const OPERATORS = [['or'], ['and'], COMPARISONS, ['+', '-'], ['*', '/'], ['^']];
const DATE = /\d{4}-\d\d-\d\d(?![\w.])/y;

jsep.removeAllBinaryOps();
jsep.removeAllUnaryOps();
jsep.removeAllLiterals();
OPERATORS.forEach((signs, level) => signs.forEach((sign) => jsep.addBinaryOp(sign, level + 1, sign === '^')));
for (const sign of ['-', '+']) jsep.addUnaryOp(sign);
// jsep would drop brackets, which tell (-x)^2 from -x^2, and would take a date for two subtractions.
jsep.hooks.add('gobble-token', function (env) {
  DATE.lastIndex = this.index;
  const [date] = DATE.exec(this.expr) ?? [];
  this.index += date?.length ?? 0;
  if (date) env.node = { type: 'Date', date };
  else if (this.char === '(') env.node = { type: 'Brackets', inner: this.gobbleGroup() };
});

const call = (name: string, ...args: Formula[]): Formula => ({ kind: 'call', name, args });

function binary({ operator, left, right }: jsep.BinaryExpression): Formula {
  if (operator === '^' && left.type === 'UnaryExpression')
    return treeOf({ ...left, argument: { type: 'BinaryExpression', operator, left: left.argument, right } });
  // 10 < t < 20 means what it does on paper.
  if (
    COMPARISONS.includes(operator) &&
    left.type === 'BinaryExpression' &&
    COMPARISONS.includes(left.operator as string)
  )
    return call('and', treeOf(left), call(operator, treeOf(left.right as jsep.Expression), treeOf(right)));
  return call(operator, treeOf(left), treeOf(right));
}

function treeOf(given: jsep.Expression | false): Formula {
  const node = given as
    jsep.CoreExpression | { type: 'Date'; date: string } | { type: 'Brackets'; inner: jsep.Expression };
  switch (node.type) {
    case 'Brackets':
      return treeOf(node.inner);
    case 'Date':
      return { kind: 'date', date: node.date };
    case 'Identifier':
      return { kind: 'name', name: node.name };
    case 'BinaryExpression':
      return binary(node);
    case 'UnaryExpression':
      return node.operator === '+' ? treeOf(node.argument) : call('negative', treeOf(node.argument));
    case 'Literal':
      if (Number.isFinite(node.value)) return { kind: 'number', value: node.value as number };
      break;
    case 'CallExpression':
      if (node.callee.type === 'Identifier') return call(node.callee.name as string, ...node.arguments.map(treeOf));
      break;
    case 'Compound':
      throw new InputError(
        node.body.length === 0 ? 'the formula is empty.' : 'an operator such as * is missing between two parts.',
      );
    case 'MemberExpression':
      throw new InputError(
        'a formula works on each stratum alike, and has no [ ] or dot. To single out some, multiply by a parameter that is 1 for them.',
      );
  }
  throw new InputError('a formula has only numbers, dates, names, operators and functions.');
}

function depthOf(text: string): number {
  let [depth, deepest] = [0, 0];
  for (const letter of text)
    deepest = Math.max(deepest, (depth += Number('(['.includes(letter)) - Number(')]'.includes(letter))));
  return deepest;
}

const MOST_REMEMBERED = 5000;
const remembered = new Map<string, Formula>();

/** The tree may be shared, and is not to be changed. */
export function parseFormula(text: string): Formula {
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  if (!remembered.has(text)) remembered.set(text, parse(text));
  return remembered.get(text) as Formula;
}

function parse(text: string): Formula {
  if (text.length > MAX_FORMULA_LENGTH)
    throw new InputError(`the formula has ${text.length} characters, and the limit is ${MAX_FORMULA_LENGTH}.`);
  if (depthOf(text) > MAX_BRACKETS) throw new InputError(`brackets can be nested ${MAX_BRACKETS} deep at most.`);
  let parsed: jsep.Expression;
  try {
    // As they come from a paper or from Python.
    parsed = jsep(text.replace(/[−–]/g, '-').replace(/[×·]/g, '*').replaceAll('**', '^').replace(/\s/g, ' '));
  } catch (error) {
    const { description, index } = error as { description: string; index: number };
    throw new InputError(`the formula cannot be read at character ${index + 1}: ${description.trim()}.`);
  }
  return treeOf(parsed);
}

/** The names that a formula uses, without those of its functions. */
export function namesIn(formula: Formula): string[] {
  if (formula.kind === 'call') return formula.args.flatMap(namesIn);
  return formula.kind === 'name' ? [formula.name] : [];
}

export function callsIn(formula: Formula): string[] {
  return formula.kind === 'call' ? [formula.name, ...formula.args.flatMap(callsIn)] : [];
}
