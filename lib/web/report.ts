// What the pages of the report and of the commands do in a browser. They read well without it: figures are then pictures.
import { startCodeSwitch } from './pages/code-switch.js';
import { startFigure } from './pages/figures.js';
import { startPrinting } from './pages/printing.js';
import { startScoreFilter } from './pages/score-filter.js';
import { startSorting } from './pages/sortable.js';
import { startPlayer } from './player.js';

/** Above the page the contents are folded. Beside it they have no switch, so they must be open. */
function startContents(contents: HTMLDetailsElement): void {
  const above = matchMedia('screen and (max-width: 62rem)');
  const follow = (): void => void (contents.open = !above.matches);
  above.addEventListener('change', follow);
  follow();
}

document.querySelectorAll<HTMLDetailsElement>('nav.site details').forEach(startContents);
document.querySelectorAll<HTMLFormElement>('form.filter').forEach(startScoreFilter);
document.querySelectorAll<HTMLElement>('.player').forEach(startPlayer);
document.querySelectorAll<HTMLInputElement>('#show-code').forEach(startCodeSwitch);
document.querySelectorAll<HTMLTableElement>('table.sortable').forEach(startSorting);
document.querySelectorAll<HTMLElement>('.chart, .live-chart').forEach(startFigure);
startPrinting();
