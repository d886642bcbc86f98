// A scenario in the address, such as #v=1&view=seir&r0=3. A link has every setting, so it outlives a change of defaults.
import { checkChoice, checkNumber } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { parse, version } from '../../core/options.js';
import type { Control, Settings, Value } from './controls.js';

const numberFrom = (text: string): number | string =>
  text.trim() === '' || Number.isNaN(Number(text)) ? text.slice(0, 40) : Number(text);

function valueFrom(text: string, control: Control): Value {
  const { label } = control;
  if (control.kind === 'text') return text;
  if (control.kind === 'select') return checkChoice(label, text, control.options);
  if (control.kind === 'ticks')
    return text ? text.split(',').map((one) => checkChoice(label, one, control.options)) : [];
  return checkNumber(label, numberFrom(text), {
    min: control.min,
    max: control.max,
    whole: !control.log && !control.step,
  });
}

export function defaultsOf(controls: Record<string, Control>): Settings {
  return Object.fromEntries(Object.entries(controls).map(([key, { value }]) => [key, value]));
}

export function formatLink(view: string, settings: Settings): string {
  return `#${new URLSearchParams([['v', '1'], ['view', view], ...Object.entries(settings).map(([key, value]) => [key, String(value)])])}`;
}

export function viewIn(hash: string): string | null {
  return new URLSearchParams(hash.slice(1)).get('view');
}

export function settingsIn(hash: string, controls: Record<string, Control>): Settings {
  const settings = defaultsOf(controls);
  for (const [key, text] of new URLSearchParams(hash.slice(1))) {
    if (key === 'v') parse(version(1), numberFrom(text), "The link's version");
    else if (Object.hasOwn(controls, key)) settings[key] = valueFrom(text, controls[key]);
    else if (key !== 'view') throw new InputError(`This view has no setting "${key.slice(0, 40)}".`);
  }
  return settings;
}
