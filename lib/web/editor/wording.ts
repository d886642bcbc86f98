// JupyterLab's questions about two versions of a file, reworded: here both are kept, and there may be no disk.
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ITranslator, nullTranslator } from '@jupyterlab/translation';

const KEPT = 'The other version is kept beside it as a copy.';

/** By how JupyterLab's own words begin. */
const OURS = Object.entries({
  '"%1" has changed on disk': `"%1" was changed in another tab or program. Overwrite saves what you see here, and Revert loads that change. ${KEPT}`,
  '"%1" already exists': `"%1" exists already. Overwrite it? ${KEPT}`,
  'This cannot be undone.': KEPT,
});

export const translatorPlugin: JupyterFrontEndPlugin<ITranslator> = {
  id: 'outbreak:translator',
  provides: ITranslator,
  activate() {
    // In place, as parts of JupyterLab take this bundle whichever translator there is.
    const bundle = nullTranslator.load('jupyterlab');
    const translate = bundle.__.bind(bundle);
    bundle.__ = (text, ...values: unknown[]) =>
      translate(OURS.find(([start]) => text.startsWith(start))?.[1] ?? text, ...values);
    return nullTranslator;
  },
};
