// Pictures in Node.js, with no browser.
import type { Figure } from '../../../charts/theme.js';
import { cached } from '../../../host/cache.js';
import { isBorrowing } from '../../../host/node/borrowing.js';
import { lentPool } from '../../../host/node/lending.js';
import { onThreads, threadCount, type Program } from '../../../host/threads.js';
import type { Picture, Pictures } from '../pictures.js';
import type { FIGURE_TASKS } from './figure-worker.js';
import type { FILM_TASKS } from './film-worker.js';

const FILMS: Program<typeof FILM_TASKS> = { worker: 'notebook/pictures/node/film-worker.js' };
const FIGURES: Program<typeof FIGURE_TASKS> = { worker: 'notebook/pictures/node/figure-worker.js', manyObjects: true };
const PROCESSORS_PER_RENDERER = 4;

const rendererCount = (): number => Math.ceil(threadCount() / PROCESSORS_PER_RENDERER);

/** For the command that lends its threads, so that no kernel waits for its first figure. A failure shows with that figure. */
export function loadRenderer(): void {
  const pool = lentPool(FIGURES.worker, { threads: rendererCount(), manyObjects: FIGURES.manyObjects });
  pool.run({ name: 'renderJson', args: [JSON.stringify({ data: [], layout: {} })] }).catch(() => {});
}

/** jsdom and Plotly take seconds to load and to warm up, so the kernels of a report share a few threads that have them. */
async function draw(figure: Figure): Promise<Picture> {
  if (!isBorrowing()) return (await import('./render.js')).renderFigure(figure);
  return onThreads(FIGURES, rendererCount())('renderJson', JSON.stringify(figure));
}

export const pictures: Pictures = {
  ofFigure: (figure) => cached('figures', figure, () => draw(figure)),
  ofFilm(task) {
    const render = (): Promise<Uint8Array[]> => onThreads(FILMS, 2)('renderFilm', task);
    return task.format === 'mp4' ? cached('videos', task, render) : render();
  },
};
