// The sliders, lists and tick boxes of a view.
import { element, shortNumber } from './dom.js';

export type Value = number | string | string[];
export type Settings = Record<string, Value>;

export type Control = { label: string } & (
  | {
      kind: 'slider';
      value: number;
      min: number;
      max: number;
      step?: number;
      log?: boolean;
      text?: (value: number) => string;
    }
  | { kind: 'select'; value: string; options: string[] }
  | { kind: 'ticks'; value: string[]; options: string[] }
  // The view shows this one itself.
  | { kind: 'text'; value: string }
);

export interface Field {
  node: HTMLElement;
  show(value: Value | null): void;
}

const LOG_STEPS = 200;

function slider(id: string, control: Extract<Control, { kind: 'slider' }>, change: (value: Value) => void): Field {
  const { label, min, max, step = 1, log, text = shortNumber } = control;
  const input = element('input', {
    id,
    type: 'range',
    ...(log ? { min: 0, max: LOG_STEPS, step: 1 } : { min, max, step }),
  });
  const shown = element('span', { 'aria-hidden': 'true' });
  const span = Math.log(max / min);
  input.addEventListener('input', () =>
    change(
      log ? Number((min * Math.exp((span * input.valueAsNumber) / LOG_STEPS)).toPrecision(3)) : input.valueAsNumber,
    ),
  );
  return {
    node: element('div', { class: 'field' }, element('label', { for: id }, label), shown, input),
    show(given) {
      const value = (given ?? control.value) as number;
      input.valueAsNumber = log ? Math.round((LOG_STEPS * Math.log(value / min)) / span) : value;
      shown.textContent = input.ariaValueText = given === null ? 'not set' : text(value);
    },
  };
}

function ticks(label: string, options: string[], change: (value: Value) => void): Field {
  const boxes = options.map((value) => element('input', { type: 'checkbox', value }));
  const count = element('span');
  const list = element(
    'div',
    { class: 'ticks', role: 'group', 'aria-label': label },
    ...boxes.map((box) => element('label', {}, box, ` ${box.value}`)),
  );
  list.addEventListener('change', () => change(boxes.flatMap((box) => (box.checked ? box.value : []))));
  return {
    node: element('details', {}, element('summary', {}, label, count), list),
    show(given) {
      const value = given as string[];
      for (const box of boxes) box.checked = value.includes(box.value);
      count.textContent = ` (${value.length})`;
    },
  };
}

export function createField(key: string, control: Control, change: (value: Value) => void): Field {
  const id = `control-${key}`;
  if (control.kind === 'slider') return slider(id, control, change);
  if (control.kind === 'text') return { node: element('span', { hidden: '' }), show: () => undefined };
  if (control.kind === 'ticks') return ticks(control.label, control.options, change);
  const select = element('select', { id }, ...control.options.map((option) => element('option', {}, option)));
  select.addEventListener('change', () => change(select.value));
  return {
    node: element('div', { class: 'field' }, element('label', { for: id }, control.label), select),
    show: (value) => void (select.value = value as string),
  };
}
