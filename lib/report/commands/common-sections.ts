// What the pages of all commands on a user's file share.
import type { Failure } from '../../analyses/failures.js';
import type { Messages } from '../../core/messages.js';
import type { Files } from '../../host/node/output-folder.js';
import { html, type Html } from '../../notebook/html.js';
import { documentFiles, type Writer } from '../site/document.js';
import { FEW } from './fit-tables.js';

const WARNINGS_SHOWN = 20;
const FAILURES_NAMED = 12;

/** What each command on a user's file reports beside its result. */
export interface Context extends Messages {
  failures?: Failure[];
  settings: Record<string, unknown>;
}

/** The words of a name, as they are safe in a file's. */
export function safeWords(name: string): string[] {
  const plain = name.normalize('NFKD').replace(/\p{M}/gu, '');
  return plain.toLowerCase().match(/[a-z0-9]+/g) ?? [];
}

/** A name that is safe as a file's, whatever the region is called. The number keeps two regions apart. */
export function slugOf(region: string, index: number): string {
  return [index + 1, ...safeWords(region)].join('-').slice(0, 50);
}

/** What heads a page. Those beyond the first `open` are folded up. With thousands, the rest are left to the JSON. */
export function warningsHtml(warnings: string[], open = Infinity): Html {
  const more = warnings.length - WARNINGS_SHOWN;
  const shown = more > 0 ? [...warnings.slice(0, WARNINGS_SHOWN), `results.json has ${more} more.`] : warnings;
  const notes = shown.map((text) => html`<p class="warning" role="note"><strong>Warning:</strong> ${text}</p>`);
  if (notes.length <= open + 1) return html`${notes}`;
  return html`${notes.slice(0, open)}
    <details class="warnings">
      <summary>${warnings.length - open} more warnings</summary>
      ${notes.slice(open)}
    </details>`;
}

/** As JSON, with one line for each setting, however many regions it lists. */
function settingsText(settings: Context['settings']): string {
  const lines = Object.entries(settings).flatMap(([name, value]) =>
    value === undefined ? [] : `  ${JSON.stringify(name)}: ${JSON.stringify(value, null, 1).replace(/\n */g, ' ')}`,
  );
  return `{\n${lines.join(',\n')}\n}`;
}

function failedHtml(failures: Failure[]): Html {
  const names = [...new Set(failures.map(({ region }) => region))];
  const listed = names.slice(0, FAILURES_NAMED).join(', ') + (names.length > FAILURES_NAMED ? ' and others' : '');
  return html`<p role="note">Results are missing for ${listed}. The causes are under “Regions that failed”.</p>`;
}

/** A report that opens with its warnings, and whose own part is followed by how the file was read and the exact settings. */
export function analysisFiles(
  what: string,
  { notes, warnings, failures = [], settings }: Context,
  write: (writer: Writer) => Promise<void> | void,
  opening = warningsHtml(warnings, FEW),
): Promise<Files> {
  return documentFiles(`${what}: ${String(settings.file)}`, async (writer) => {
    const list = (lines: string[]): void =>
      writer.add(
        html`<ul>
          ${lines.map((line) => html`<li>${line}</li>`)}
        </ul>`,
      );
    writer.add(html`${opening} ${failures.length > 0 && failedHtml(failures)}`);
    await write(writer);
    if (failures.length > 0) {
      writer.section('Regions that failed');
      list(failures.map(({ error }) => error));
    }
    writer.section('How the file was read');
    list(notes);
    writer.section('Settings');
    writer.add(
      html`<pre class="printed" tabindex="0">${settingsText(settings)}</pre>
        <p>All results are in <a href="results.json">results.json</a>.</p>`,
    );
  });
}
