// The form of the view "Your file": a field for each option that a message may name.
import * as v from 'valibot';
import { ANALYSIS_OPTIONS, type AnalysisOptions } from '../../../analyses/fit-options.js';
import type { Door } from '../../../core/doors.js';
import { optionKind } from '../../../core/options.js';
import { flagName, parseTyped } from '../../../core/typed-options.js';
import { CASE_HINTS, READ_OPTIONS, type FlagHelp, type ReadOptions } from '../../../reader/options.js';
import { element } from '../dom.js';

interface Entry {
  option: string;
  schema: v.GenericSchema;
  about: string;
}

const FOR_READING: Entry[] = [
  ...Object.entries(CASE_HINTS).map(([option, schema]) => ({
    option,
    schema,
    about: (v.getMetadata(schema.wrapped as v.GenericSchema) as unknown as FlagHelp).about,
  })),
  { option: 'population', schema: READ_OPTIONS.population, about: 'the number of people in each region' },
];
const FOR_FITTING: Entry[] = (
  [
    ['from', 'the first day to fit'],
    ['until', 'the last day to fit'],
    ['allCounts', 'fit wild counts, and last counts that look incomplete, as they stand'],
    ['weekEnds', "the last day of the forecast's weeks"],
  ] as const
).map(([option, about]) => ({ option, schema: ANALYSIS_OPTIONS[option], about }));
const DATES = ['from', 'until', 'asOf', 'dayOne'];

/** @example labelOf('dateOrder') // 'Date order' */
const labelOf = (option: string): string =>
  flagName(option)
    .replaceAll('-', ' ')
    .replace(/^./, (letter) => letter.toUpperCase());

export const SETTINGS: Door = Object.fromEntries(
  ['disease', 'onsetToReport', ...[...FOR_READING, ...FOR_FITTING].map(({ option }) => option)].map((option) => [
    option,
    labelOf(option),
  ]),
);

type Input = HTMLInputElement | HTMLSelectElement;

function inputFor({ option, schema }: Entry): Input {
  const { type, choices } = optionKind(schema);
  const shared = { name: flagName(option), id: `setting-${option}`, 'aria-describedby': `about-${option}` };
  if (choices) return element('select', shared, ...['', ...choices].map((choice) => element('option', {}, choice)));
  const example = DATES.includes(option) ? 'YYYY-MM-DD' : option === 'where' ? 'column=value; column=value' : '';
  return element('input', { ...shared, type: type === 'boolean' ? 'checkbox' : 'text', placeholder: example });
}

/** Nothing for a field that is left empty. */
function typedIn(input: Input): string | true | undefined {
  return (input.type === 'checkbox' ? input.checked : input.value.trim()) || undefined;
}

function valueOf({ option, schema }: Entry, typed: string | true | undefined): unknown {
  if (typeof typed !== 'string') return typed;
  const read = (text: string): unknown => parseTyped(schema, text.trim(), `The setting “${labelOf(option)}”`);
  return optionKind(schema).type === 'array' ? typed.split(/;(?=[^;]*=)/).map(read) : read(typed);
}

export interface SettingsForm {
  node: HTMLDetailsElement;
  /** Both throw if a field cannot be read. */
  forReading(this: void): ReadOptions;
  forFitting(this: void): AnalysisOptions;
  clear(this: void): void;
}

export function settingsForm(): SettingsForm {
  const entries = [...FOR_FITTING, ...FOR_READING];
  const inputs = new Map(entries.map((entry) => [entry, inputFor(entry)]));
  const inUse = element('strong');
  const fields = [...inputs].map(([{ option, about }, input]) =>
    element(
      'div',
      {},
      element('label', { for: input.id }, labelOf(option)),
      input,
      element('small', { id: `about-${option}` }, about),
    ),
  );
  const form = element('form', { class: 'hints' }, ...fields);
  const node = element('details', {}, element('summary', {}, 'Settings for this file', inUse), form);

  // A setting that is folded away must not act unseen.
  function summarise(): void {
    const given = [...inputs].flatMap(([{ option }, input]) => {
      const typed = typedIn(input);
      return typed ? labelOf(option) + (typed === true ? '' : ` ${typed}`) : [];
    });
    inUse.textContent = given.length > 0 ? `: ${given.join(', ')}` : '';
  }
  form.addEventListener('change', summarise);
  const optionsOf = (some: Entry[]): Record<string, unknown> =>
    Object.fromEntries(some.map((entry) => [entry.option, valueOf(entry, typedIn(inputs.get(entry) as Input))]));
  return {
    node,
    forReading: () => optionsOf(FOR_READING),
    forFitting: () => optionsOf(FOR_FITTING),
    clear: () => (form.reset(), summarise()),
  };
}
