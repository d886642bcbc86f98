// What each view of the lab provides, and what it is given.
import type { Figure } from '../../charts/theme.js';
import type { LabData } from '../../report/lab/data.js';
import type { Activity } from './activity.js';
import type { Control } from './controls.js';

export interface Stage<S> {
  data: LabData;
  activity: Activity;
  /** Changes settings, as if the student had. */
  set(this: void, changes: Partial<S>): void;
  /** Shows other values in some controls, until the next change. With null, a slider says that it is not in use. */
  display(this: void, values: { [K in keyof S]?: S[K] | null }): void;
  /** Aborts when the student leaves the view. */
  closed: AbortSignal;
  /** Says so if the view's data are a stand-in, and is otherwise empty. */
  warning: string;
  /** The figure with that warning on it. */
  marked(this: void, figure: Figure): Figure;
}

export interface Mounted<S> {
  /** Controls of its own, after the others. */
  fields?: HTMLElement[];
  /** Under the controls. */
  actions?: HTMLElement[];
  results: HTMLElement[];
  /** For the button Reset, if the view has settings of its own. */
  reset?(this: void): void;
  /** `changed` has all keys the first time. */
  update(this: void, settings: S, changed: (keyof S)[]): void;
}

export interface View<S> {
  id: string;
  title: string;
  question: string;
  tryThis: string[];
  /** By the start of their file names. */
  datasets: string[];
  controls: Record<keyof S & string, Control>;
  mount(stage: Stage<S>): Mounted<S>;
}
