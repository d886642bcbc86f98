// What each name of a model means. A name is resolved when it is first asked for, so definitions can stand in any order.
import { InputError } from '../../core/errors.js';
import { valuesOf } from '../../numerics/formulas/reuse.js';
import { parseFormula, type Formula } from '../../numerics/formulas/syntax.js';
import { CONSTANT, MAX_DEPTH, SAME, termsUnder, type Term, type Terms } from '../../numerics/formulas/terms.js';
import { within, type Path } from './faults.js';
import { functionNamed, TAKE_STRATA } from './functions.js';
import { hintFor } from './hints.js';
import { numberOf, stratumNamed, type Stratum } from './strata.js';
import type { TimeStrata } from './time-strata.js';

export interface Meaning {
  path: Path;
  term(this: void, scope: Scope): Term;
}

/** What only some scopes know. Each gives nothing for what it does not. */
interface Further {
  call?(this: void, name: string, args: Formula[]): Term | undefined;
  name?(this: void, name: string): Term | undefined;
}

export const formulaOf = (written: string | number): Formula => parseFormula(String(written));

export class Scope {
  readonly terms: Terms;
  private readonly resolved = new Map<string, Term>();
  private readonly open: string[] = [];
  private depth = 0;

  constructor(
    readonly times: TimeStrata,
    readonly strata: Stratum[],
    readonly start: string | undefined,
    private readonly meanings: Map<string, Meaning>,
    private readonly further: Further = {},
  ) {
    this.terms = times.terms;
  }

  /** A scope in which some names mean other things. */
  with(others: [string, Meaning][], further?: Further): Scope {
    return new Scope(this.times, this.strata, this.start, new Map([...this.meanings, ...others]), further);
  }

  named(name: string): Term {
    const { meanings, resolved, open, terms } = this;
    const meaning = meanings.get(name);
    if (!meaning) {
      if (name === 't' || name === 'pi') return name === 't' ? terms.time() : terms.number(Math.PI);
      const other = this.further.name?.(name);
      if (other) return other;
      const hint = this.strata.some((own) => own.name === name)
        ? ' It is a stratum, which only sum and column take.'
        : hintFor(name, [...meanings.keys()]);
      throw new InputError(`there is no name "${name}".${hint}`);
    }
    if (open.includes(name))
      throw new InputError(
        `the definitions go in a circle: ${[...open.slice(open.indexOf(name)), name].join(' needs ')}.`,
      );
    if (!resolved.has(name)) {
      open.push(name);
      resolved.set(
        name,
        within(meaning.path, () => meaning.term(this)),
      );
      open.pop();
    }
    return resolved.get(name) as Term;
  }

  term(formula: Formula): Term {
    if (++this.depth > MAX_DEPTH)
      throw new InputError(`with its definitions, a formula can be ${MAX_DEPTH} operations deep at most.`);
    const term =
      formula.kind === 'call'
        ? this.call(formula.name, formula.args)
        : formula.kind === 'name'
          ? this.named(formula.name)
          : this.terms.number(formula.kind === 'date' ? numberOf(formula.date, this.start) : formula.value);
    this.depth--;
    return term;
  }

  /** The one number that a formula of parameters stands for. */
  constant(formula: Formula): number {
    const term = this.term(formula);
    if (term.varies !== CONSTANT || term.shape.some((kind) => kind !== SAME))
      throw new InputError(
        'this must be one number, which depends on no stratum, no compartment and not on t. For a measure, multiply the rate by another parameter that has changes.',
      );
    if (this.terms.unknowns.length > 0 && termsUnder([term]).some((own) => this.terms.unknowns.includes(own)))
      throw new InputError('this cannot rest on a parameter that is estimated.');
    return term.op === 'number' ? term.value : valuesOf(this.terms, [term])[0];
  }

  private call(name: string, given: Formula[]): Term {
    const { terms, strata } = this;
    const known = this.further.call?.(name, given);
    if (known) return known;
    const count = TAKE_STRATA.includes(name) ? Math.min(1, given.length) : given.length;
    const make = functionNamed(name, count);
    const named = given.slice(count).map((own) => {
      if (own.kind !== 'name') throw new InputError(`after its first argument, ${name} takes the names of strata.`);
      return stratumNamed(strata, own.name);
    });
    return make(
      given.slice(0, count).map((own) => this.term(own)),
      { terms, strata, named },
    );
  }
}
