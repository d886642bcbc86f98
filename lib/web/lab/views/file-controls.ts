// The controls of the view "Your file" that advice may name.
import { flagAt, type Door, type Flag } from '../../../core/flags.js';
import { flagName } from '../../../core/typed-options.js';
import { CASE_HINTS, READ_OPTIONS } from '../../../reader/options.js';
import { element } from '../dom.js';

/** A message about a file names one of these as a flag, and the view has a field for each. */
export const HINTS = Object.entries({ ...CASE_HINTS, population: READ_OPTIONS.population });

export const CONTROLS: Door = {
  disease: 'the list “Disease”',
  onsetToReport: 'the slider “Onset to report”',
  ...Object.fromEntries(HINTS.map(([name]) => [name, `the field --${flagName(name)}`])),
};

export function warningLines(flags: Flag[]): HTMLElement[] {
  return flags.map((flag) => element('p', { class: 'warning' }, `Warning: ${flagAt(CONTROLS, flag)}.`));
}
