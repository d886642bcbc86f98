// The lab's page: it opens the view that the address names.
import { withWarning } from '../../charts/theme.js';
import { messageOf } from '../../core/errors.js';
import type { LabData } from '../../report/lab/data.js';
import { Activity } from './activity.js';
import { createField, type Settings, type Value } from './controls.js';
import { button, element } from './dom.js';
import { defaultsOf, formatLink, settingsIn, viewIn } from './link.js';
import type { View } from './view.js';
import { agentsView } from './views/agents.js';
import { fileView } from './views/file.js';
import { fitView } from './views/fit.js';
import { modelView } from './views/model.js';
import { reproductionView } from './views/reproduction.js';
import { seirView } from './views/seir.js';
import { travelView } from './views/travel.js';
import { useLabWorkers } from './worker-script.js';

declare const labData: LabData;

const VIEWS = [
  seirView,
  fitView,
  travelView,
  reproductionView,
  agentsView,
  fileView,
  modelView,
] as unknown as View<Settings>[];
const main = document.querySelector('main') as HTMLElement;
const nav = document.querySelector('nav') as HTMLElement;
/** Safari refuses more than a few changes of the address a second. */
const ADDRESS_MS = 350;
const COPY = 'Copy link';
/** The address at which each view was left, to which its link leads back. */
const leftAt = new Map<string, string>();
let leave = (): void => undefined;

function credits(view: View<Settings>): HTMLElement[] {
  const used = labData.credits.filter(({ file }) => view.datasets.some((start) => file.startsWith(start)));
  return [...new Map(used.map((credit) => [credit.text, credit])).values()].map(({ text, standIn }) =>
    element('p', { class: standIn ? 'warning' : 'aside' }, text),
  );
}

function open(view: View<Settings>, first: Settings, linkFault?: string): void {
  leave();
  const settings = { ...first };
  const message = element('p', { class: 'failure', role: 'alert', hidden: '' });
  const complain = (text: string): void => {
    Object.assign(message, { textContent: text, hidden: !text });
    // On a phone the controls are far from it.
    if (text) message.scrollIntoView({ block: 'nearest' });
  };
  const activity = new Activity(complain);
  const sources = credits(view);
  const warning = sources.some((source) => source.className === 'warning') ? 'synthetic stand-in' : '';
  const fields = Object.entries(view.controls).map(([key, control]) => ({
    key,
    ...createField(key, control, (value) => set({ [key]: value })),
  }));
  const visit = new AbortController();
  const mounted = view.mount({
    data: labData,
    activity,
    set,
    display,
    closed: visit.signal,
    warning,
    marked: (figure) => (warning ? withWarning(figure, `Based on a ${warning}`) : figure),
  });
  const changed = new Set(Object.keys(settings));
  const timers = { frame: 0, address: 0 };
  const writeAddress = (): void => history.replaceState(null, '', formatLink(view.id, settings));

  function display(values: Partial<Record<string, Value | null>>): void {
    for (const field of fields) if (field.key in values) field.show(values[field.key] ?? null);
  }
  function redraw(): void {
    const keys = [...changed];
    changed.clear();
    display(settings);
    try {
      mounted.update({ ...settings }, keys);
    } catch (error) {
      complain(messageOf(error));
    }
  }
  function set(changes: Partial<Settings>): void {
    Object.assign(settings, changes);
    for (const key of Object.keys(changes)) changed.add(key);
    complain('');
    share.textContent = COPY;
    cancelAnimationFrame(timers.frame);
    clearTimeout(timers.address);
    Object.assign(timers, { frame: requestAnimationFrame(redraw), address: setTimeout(writeAddress, ADDRESS_MS) });
  }
  leave = () => {
    leftAt.set(view.id, formatLink(view.id, settings));
    activity.stop();
    visit.abort();
    cancelAnimationFrame(timers.frame);
    clearTimeout(timers.address);
  };

  const share = button(COPY, () => {
    writeAddress();
    const say = (text: string) => (): void => void (share.textContent = text);
    Promise.resolve()
      .then(() => navigator.clipboard.writeText(location.href))
      .then(say('Link copied'), say('Copy it from the address bar'));
  });
  const reset = button('Reset', () => (mounted.reset?.(), set(defaultsOf(view.controls))));
  const actions = element('div', { class: 'controls' }, ...(mounted.actions ?? []), reset, share);
  const tips = element(
    'section',
    { class: 'try' },
    element('h2', {}, 'Try this'),
    element('ol', {}, ...view.tryThis.map((tip) => element('li', {}, tip))),
  );
  main.replaceChildren(
    element('h1', {}, view.question),
    message,
    element(
      'div',
      { class: 'bench' },
      element(
        'div',
        { class: 'panel' },
        ...fields.map(({ node }) => node),
        ...(mounted.fields ?? []),
        actions,
        activity.node,
      ),
      element('div', { class: 'results' }, ...mounted.results),
      tips,
    ),
    ...sources,
  );
  document.title = `${view.title} · Outbreak Lab`;
  nav.replaceChildren(
    ...VIEWS.map(({ id, title }, k) =>
      element(
        'a',
        {
          href: (id !== view.id && leftAt.get(id)) || formatLink(id, {}),
          ...(id === view.id && { 'aria-current': 'page' }),
        },
        `${k + 1} ${title}`,
      ),
    ),
  );
  redraw();
  if (linkFault) complain(`This link cannot be used, so the view has its usual settings. ${linkFault}`);
}

function follow(): void {
  const { hash } = location;
  const id = viewIn(hash);
  const view = VIEWS.find((own) => own.id === id) ?? VIEWS[0];
  const fromKeyboard = nav.contains(document.activeElement);
  try {
    if (id !== null && id !== view.id) throw new Error(`There is no view "${id.slice(0, 40)}".`);
    open(view, settingsIn(hash, view.controls));
  } catch (error) {
    open(view, defaultsOf(view.controls), messageOf(error));
  }
  if (fromKeyboard) main.focus({ preventScroll: true });
}

useLabWorkers();
addEventListener('hashchange', follow);
follow();
