// Keeps a browser's cache from hiding an update. A plain web host does not say how long a file stays fresh, so browsers
// guess, and may keep one for weeks without asking again.
import type { Content } from '../../host/host.js';
import { sha256 } from '../../host/node/files.js';
import type { Files } from '../../host/node/output-folder.js';
import { scriptJson } from '../../notebook/html.js';

const PAGE = 'index.html';

function stampOf(content: Content): string {
  return sha256(content).slice(0, 12);
}

/**
 * The page itself may come from the cache. So before all else it asks for edition.js, at an address that is new each
 * time, and goes to an address of the later edition if there is one. Only `document.write` makes the page wait for that.
 */
function editionCheck(edition: string, stamps: Record<string, string>): string {
  return `<script>
    var outbreakStamps = ${scriptJson(stamps).markup};
    function outbreakEdition(latest) {
      if (latest !== '${edition}' && location.search !== '?' + latest) location.replace('?' + latest + location.hash);
      else if (location.search === '?' + latest) history.replaceState(null, '', location.pathname + location.hash);
    }
    document.write('<script src=edition.js?' + Date.now() + '><\\/script>');
  </script>`;
}

/**
 * The files of a folder with one page. That page asks for each other file with a stamp of its content after the name, so
 * a browser fetches just those that have changed. Its scripts find the stamps in `outbreakStamps`.
 */
export function editionOf(folder: string, page: string, others: [string, Content][]): Files {
  const stamps = Object.fromEntries(others.map(([file, content]) => [file, stampOf(content)]));
  const edition = stampOf(page + JSON.stringify(stamps));
  const stamped = page
    .replace(/(?<= (?:src|href)="(?:\.\/)?)[\w.-]+(?=")/g, (file) => (stamps[file] ? `${file}?${stamps[file]}` : file))
    .replace('</head>', () => `${editionCheck(edition, stamps)}</head>`);
  // In this order, so that a page is never there before the files that it names.
  const files: [string, Content][] = [...others, [PAGE, stamped], ['edition.js', `outbreakEdition('${edition}');\n`]];
  return new Map(files.map(([file, content]) => [`${folder}/${file}`, content]));
}
