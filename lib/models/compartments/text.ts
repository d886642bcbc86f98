// From YAML, JSON or an object to a model of the right form. What its formulas mean is checked later.
import * as v from 'valibot';
import { isMap, parseDocument, visit } from 'yaml';
import { isRecord } from '../../core/checks.js';
import { InputError, messageOf } from '../../core/errors.js';
import { suggestion } from '../../core/wording.js';
import type { Model } from './definition.js';
import { explaining, faultAt, ModelFault, type Path } from './faults.js';
import { MODEL, MODEL_KEYS, PARAMETER_KEYS } from './schema.js';

export const MAX_MODEL_CHARACTERS = 500_000;
const MAX_NESTING = 12;
const KINDS: Record<string, string> = { string: 'text', number: 'a number', Object: 'a map', Array: 'a list' };

type Issue = v.BaseIssue<unknown>;

/** Of a choice among several forms, the complaint of the one that fits furthest. */
function innermost(issue: Issue, before: Path = []): { issue: Issue; path: Path } {
  const path = [...before, ...(issue.path ?? []).map(({ key }) => key as string | number)];
  const inner = (issue.issues ?? []).map((own) => innermost(own, path));
  return inner.reduce((best, own) => (own.path.length > best.path.length ? own : best), { issue, path });
}

function complaintOf({ issue: { expected, input, type, message }, path }: ReturnType<typeof innermost>): string {
  if (/^[^(]*\)/.test(String(path.at(-1)))) return 'inside { }, a formula with a comma needs quotes round it.';
  if (path[0] === 'compartments' && Array.isArray(input))
    return 'this must be a formula. For a first value by stratum, name a parameter that has "over".';
  if (expected === 'never') {
    const keys =
      path.length === 1
        ? MODEL_KEYS
        : path[0] === 'strata'
          ? ['file', 'column']
          : path[2] === 'walk' && path.length > 3
            ? ['sd', 'every']
            : PARAMETER_KEYS;
    return `there is no such key.${suggestion(String(input), keys) || ` The keys are ${keys.join(', ')}.`}`;
  }
  if (path.join() === 'version')
    return `this release reads version 1 of the language, and not ${JSON.stringify(input)}.`;
  if (input === undefined || input === null)
    return type === 'strict_object' && input === undefined ? 'this is missing.' : 'this is empty.';
  const kinds = [...new Set(expected?.match(/string|number|Object|Array/g))].map((kind) => KINDS[kind]);
  return kinds.length > 0 ? `this must be ${kinds.join(' or ')}.` : `${message}.`;
}

/** Also refuses the keys that an object has by birth, which the check of forms would pass over in silence. */
function checkTree(part: unknown, path: Path): void {
  if (typeof part !== 'object' || part === null) return;
  if (path.length > MAX_NESTING)
    throw new ModelFault(path.slice(0, 2), `lists and maps can be nested ${MAX_NESTING} deep at most.`);
  for (const [key, inner] of Object.entries(part)) {
    if (['__proto__', 'prototype', 'constructor'].includes(key))
      throw new ModelFault([...path, key], 'this name cannot be used.');
    if (path.length === 0 && Array.isArray(inner) && key !== 'infections')
      throw new ModelFault([key], 'this must be a map, with a name and a colon before each entry.');
    if (typeof inner === 'object') checkTree(inner, [...path, key]);
  }
}

function checkModel(given: Model): Model {
  return explaining(given, (): Model => {
    if (!isRecord(given)) throw new InputError('A model must be a map with keys such as compartments and flows.');
    const { source, ...parts } = given;
    // A heading with nothing under it is null in YAML.
    const filled = Object.fromEntries(Object.entries(parts).filter(([, part]) => part !== null));
    checkTree(filled, []);
    const result = v.safeParse(MODEL, filled, { abortEarly: true });
    if (result.success) return { ...result.output, ...(source ? { source: source as Model['source'] } : {}) };
    const found = innermost(result.issues[0]);
    throw new ModelFault(found.path, complaintOf(found));
  });
}

/**
 * Reads a model from YAML or JSON. `name` is what an error calls the text.
 * @example parseModel('compartments: { I: 10 }\nflows: { recovery: I -> at 0.2 }').compartments
 */
export function parseModel(text: string, name = 'The model'): Model {
  if (text.length > MAX_MODEL_CHARACTERS)
    throw new InputError(
      `${name} has ${text.length} characters, and the limit is ${MAX_MODEL_CHARACTERS}. Keep large tables in files of their own.`,
    );
  // Text that was copied from a page or a document has these in place of spaces and quotes.
  const source = {
    name,
    text: text
      .replace(/\r\n?/g, '\n')
      .replaceAll('\u00a0', ' ')
      .replace(/(?<=: +)“([^”"\n]*)”(?= *(?:[,}#]|$))/gm, '"$1"'),
  };
  const document = parseDocument(source.text, { prettyErrors: false, stringKeys: true });
  const [error] = document.errors;
  if (error)
    throw faultAt(
      source,
      error.pos[0],
      `this is not YAML, in which an entry is written "name: value": ${error.message}.`,
    );
  // A member such as 01001 or true keeps its spelling.
  const strata = document.get('strata');
  if (isMap(strata))
    visit(strata, { Scalar: (key, node) => void (typeof key === 'number' && (node.value = node.source)) });
  let parts: unknown;
  try {
    parts = document.toJS();
  } catch (cause) {
    throw new InputError(`${name}: ${messageOf(cause)}.`);
  }
  if (!isRecord(parts)) throw new InputError(`${name} must be a map with keys such as compartments and flows.`);
  return checkModel({ ...parts, source });
}

export function modelOf(given: Model | string): Model {
  return typeof given === 'string' ? parseModel(given) : checkModel(given);
}
