// Templates that escape whatever is put into them.
import { toBase64 } from '../core/base64.js';

/** Markup that is safe to put in a page as it is. */
export class Html {
  constructor(readonly markup: string) {}
}

type Part = Html | string | number | false | null | undefined | Part[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

function render(part: Part): string {
  if (part instanceof Html) return part.markup;
  if (Array.isArray(part)) return part.map(render).join('');
  if (part === false || part === null || part === undefined) return '';
  return String(part).replace(/[&<>"']/g, (letter) => ENTITIES[letter]);
}

/** A template in which everything that is not itself `Html` is escaped. */
export function html(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(strings.reduce((markup, text, k) => markup + render(parts[k - 1]) + text));
}

/** JSON that cannot end the script element it stands in. */
export function scriptJson(value: unknown): Html {
  return new Html(JSON.stringify(value).replaceAll('<', '\\u003c'));
}

/** A text whose dates are marked, so that the style sheet can keep each on one line. */
export function withDates(text: string): Html {
  return html`${text.split(/(\d{4}-\d\d-\d\d)/).map((part, k) => (k % 2 ? html`<time>${part}</time>` : part))}`;
}

/** `rows` are whole `tr` elements, and `kinds` the classes of the columns. */
export function tableOf(headings: string[], rows: Html[], { name = '', kinds = [] as string[] } = {}): Html {
  return html`<table class="${name}">
    <thead>
      <tr>
        ${headings.map((heading, c) => html`<th scope="col" class="${kinds[c]}">${heading}</th>`)}
      </tr>
    </thead>
    <tbody>
      ${rows}
    </tbody>
  </table>`;
}

export function rowOf(cells: Part[], kinds: string[] = [], id?: string): Html {
  return html`<tr ${id && html`id="${id}"`}>
    ${cells.map((cell, c) => html`<td class="${kinds[c]}">${cell}</td>`)}
  </tr>`;
}

export function svgAddress(svg: unknown): string {
  return `data:image/svg+xml;base64,${toBase64(new TextEncoder().encode(String(svg)))}`;
}
