// Saves each change at once, and says so. A student does not expect to save a page before reloading it.
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { IDocumentWidgetOpener } from '@jupyterlab/docmanager';
import type { DocumentRegistry } from '@jupyterlab/docregistry';
import { NotebookModel } from '@jupyterlab/notebook';
import { element } from '../../lab/dom.js';
import { IBar, type Bar } from '../bar.js';
import { addressOf } from '../load-script.js';

const DELAY_MS = 300;
/** A notebook with large outputs is saved less often, so that saving takes a tenth of the time at most. */
const REST = 10;

type State = 'saved' | 'saving' | 'failed';

/** A second tab would otherwise change the file just by noting its kernel's name, and the first would ask about that. */
export function saveSparingly(context: DocumentRegistry.Context): void {
  const { model } = context;
  const essence = (): string =>
    model instanceof NotebookModel ? JSON.stringify(model.toJSON().cells) : model.toString();
  const save = context.save.bind(context);
  let stored = { hash: context.contentsModel?.hash, essence: essence() };
  context.save = async () => {
    const now = essence();
    if (now === stored.essence && context.contentsModel?.hash === stored.hash) return void (model.dirty = false);
    await save();
    stored = { hash: context.contentsModel?.hash, essence: now };
  };
}

function keepSaved(context: DocumentRegistry.Context, report: (state: State) => void): void {
  let [isDue, changes, delay] = [false, 0, DELAY_MS];
  async function save(): Promise<void> {
    const [started, saved] = [performance.now(), changes];
    try {
      if (!context.isDisposed) await context.save();
      delay = Math.min(5000, Math.max(DELAY_MS, REST * (performance.now() - started)));
      isDue = false;
      if (changes === saved) return report('saved');
      schedule();
    } catch {
      // JupyterLab has said why. The next change tries again.
      isDue = false;
      report('failed');
    }
  }
  function schedule(): void {
    changes++;
    if (isDue) return;
    isDue = true;
    report('saving');
    setTimeout(() => void save(), delay);
  }
  void context.ready.then(() => context.model.contentChanged.connect(schedule));
  // After a failure, Ctrl-S or an upload may put things right.
  context.model.stateChanged.connect(() => isDue || context.model.dirty || report('saved'));
  context.disposed.connect(() => report('saved'));
}

/** `lasts` is false if the store is only in memory. */
export function savingPlugin(lasts: boolean): JupyterFrontEndPlugin<void> {
  return {
    id: 'outbreak:saving',
    autoStart: true,
    requires: [IDocumentWidgetOpener, IBar],
    activate(_, opener: IDocumentWidgetOpener, bar: Bar) {
      const states = new Map<DocumentRegistry.Context, State>();
      const words = element('span');
      function show(): void {
        const has = (state: State): boolean => [...states.values()].includes(state);
        const isUnsafe = !lasts || has('failed');
        words.className = isUnsafe ? 'unsafe' : '';
        if (isUnsafe) words.textContent = 'Not saved. Download your work before you leave.';
        else words.textContent = has('saving') ? 'Saving…' : 'Saved in this browser only. Download to keep it.';
      }
      opener.opened.connect((__, { context }) => {
        if (states.has(context)) return;
        states.set(context, 'saved');
        keepSaved(context, (state) => (states.set(context, state), show()));
      });
      show();
      bar.status.append(element('a', { href: addressOf('credits.html'), target: '_blank' }, 'Credits'), ' · ', words);
    },
  };
}
