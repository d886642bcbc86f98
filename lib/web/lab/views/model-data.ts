// The file that a model is fitted to, and its region.
import { openFile } from '../../../analyses/user-files.js';
import type { Observations, WantedColumns } from '../../../core/observations.js';
import { readAt } from '../../../reader/advice.js';
import type { parseObservations } from '../../../reader/observations.js';
import { element } from '../dom.js';
import { warningLines } from '../outputs.js';
import type { ViewThread } from '../view-thread.js';
import { filePicker } from './file-picker.js';

export interface DataFile {
  name: string;
  /** Each choice of a user's file has its own, as the file may have been edited. */
  id: number | string;
  /** The model of the gallery that it comes with. */
  example?: string;
  /** Its bytes are taken once, as a browser cannot read a file again after it was edited. */
  opened: ReturnType<typeof openFile>;
  reading?: { wanted: string; read: Awaited<ReturnType<typeof parseObservations>> };
}

export interface DataPanel {
  node: HTMLElement;
  chosen(this: void): { file?: DataFile; region?: string };
  choose(this: void, file?: File, example?: string): void;
  /** The chosen region's rows of the columns that a model wants. */
  read(this: void, file: DataFile, wanted: WantedColumns, stop: AbortSignal): Promise<Observations>;
  /** Takes away what was said of the last reading. */
  hideReading(this: void): void;
}

/** The view has none of the reader's settings, so no message may name one. */
const NO_SETTINGS = {};
/** The user's work, which outlasts a visit to another view. */
const kept: { file?: DataFile; region?: string } = {};
let choices = 0;

export function dataPanel(thread: ViewThread, changed: () => void, closed: AbortSignal): DataPanel {
  const picker = filePicker(
    (file) => (choose(file), changed(), picker.node.scrollIntoView({ block: 'nearest' })),
    closed,
  );
  const regions = element('select', { id: 'region' });
  const chooser = element('p', {}, element('label', { for: 'region' }, 'Region '), regions);
  const [warnings, notes] = [element('div', { role: 'status' }), element('ul', { class: 'aside' })];
  const how = element('details', {}, element('summary', {}, 'How the file was read'), notes);
  const found = element('div', { hidden: '' }, warnings, how, chooser);
  regions.addEventListener('change', () => ((kept.region = regions.value), changed()));
  picker.showName(kept.file?.name ?? '');
  let shown: DataFile['reading'];

  function choose(file?: File, example?: string): void {
    kept.file = file && { name: file.name, id: example ?? ++choices, example, opened: openFile(file) };
    // The reading that waits for the bytes says why there are none.
    kept.file?.opened.catch(() => undefined);
    picker.showName(file?.name ?? '');
    found.hidden = true;
  }

  async function read(file: DataFile, wanted: WantedColumns, stop: AbortSignal): Promise<Observations> {
    if (file.reading?.wanted !== JSON.stringify(wanted)) {
      found.hidden = true;
      const [bytes, name] = await file.opened;
      stop.throwIfAborted();
      // A thread that reads for an earlier model or file would make the next reading wait.
      stop.addEventListener('abort', thread.end);
      const own = await readAt(NO_SETTINGS, thread.call('parseObservations', bytes, name, wanted, {})).finally(() =>
        stop.removeEventListener('abort', thread.end),
      );
      stop.throwIfAborted();
      file.reading = { wanted: JSON.stringify(wanted), read: own };
    }
    const all = file.reading.read;
    const data = all.regions.find(({ region }) => region === kept.region) ?? all.regions[0];
    if (shown !== file.reading) {
      regions.replaceChildren(...all.regions.map(({ region }) => element('option', { value: region }, region)));
      chooser.hidden = all.regions.length < 2;
      warnings.replaceChildren(...warningLines(all.warnings));
      notes.replaceChildren(...all.notes.map((note) => element('li', {}, note)));
    }
    shown = file.reading;
    regions.value = data.region;
    found.hidden = false;
    return data;
  }

  return {
    node: element('div', {}, picker.node, found),
    chosen: () => kept,
    choose,
    read,
    hideReading: () => void (found.hidden = true),
  };
}
