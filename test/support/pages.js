// What a reader would find wrong with a page, on a screen or on paper. The pages are Puppeteer's.
import { join } from 'node:path';
import { newFolder, PDFTOTEXT, run } from './index.js';

export const PHONE = { width: 390, height: 800 };

/** A name from the code, or a number such as 3467. */
export const isRaw = (text) => /^[a-z]+[A-Z][a-z]|^\w+_\w+$|^-?\d{4,}(\.\d+)?$/.test(text.trim());

/** Waits until every figure is drawn at the width that it has. */
export function figuresDrawn(page) {
  const isDrawn = (holder) => holder.querySelector('.main-svg')?.clientWidth === Math.min(900, holder.clientWidth);
  return page.waitForFunction(`[...document.querySelectorAll('.chart, .live-chart')].every(${isDrawn})`, {
    polling: 100,
  });
}

function findFaults() {
  const faults = document.documentElement.scrollWidth > innerWidth ? ['the page scrolls sideways'] : [];
  const boxOf = (element) => element.getBoundingClientRect();
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  for (const holder of document.querySelectorAll('.chart, .live-chart')) {
    const [frame, toolbar] = [boxOf(holder), boxOf(holder.querySelector('.modebar'))];
    for (const label of holder.querySelectorAll('.main-svg text')) {
      const box = boxOf(label);
      if (box.width === 0) continue;
      if (
        box.left < frame.left - 2 ||
        box.right > frame.right + 2 ||
        box.top < frame.top - 2 ||
        box.bottom > frame.bottom + 2
      )
        faults.push(`cut off: ${label.textContent}`);
      if (parseFloat(getComputedStyle(label).fontSize) < 10) faults.push(`too small: ${label.textContent}`);
      if (label.closest('.legend') && overlap(box, toolbar)) faults.push(`under the toolbar: ${label.textContent}`);
    }
  }
  for (const holder of document.querySelectorAll('.scroll:has(table)')) {
    holder.scrollLeft = holder.scrollWidth;
    const name = holder.querySelector('tbody .row-name') ?? holder.querySelector('tbody tr > *');
    const [box, frame] = [boxOf(name), boxOf(holder)];
    if (box.left < frame.left - 1 || (holder.scrollLeft > 0 && box.width > 0.6 * frame.width))
      faults.push(`the row's name scrolls away, or fills the screen: ${name.textContent}`);
  }
  return faults;
}

export async function faultsOnScreen(page) {
  await figuresDrawn(page);
  return page.evaluate(findFaults);
}

/** Puts a word at the top and at the bottom of each figure, to tell on which sheets those are. */
const MARKERS = `@media print {
  body { counter-reset: figure; }
  :is(.chart, .live-chart, .sheets div)::before { counter-increment: figure; }
  :is(.chart, .live-chart, .sheets div)::before, :is(.chart, .live-chart, .sheets div)::after {
    content: 'CHART#' counter(figure); display: block; font: 8px/1 sans-serif;
  }
}`;
/** In points: A4's width less a margin that every printer needs, and the least height of a word. */
const [RIGHT_EDGE, LEAST_HEIGHT] = [595 - 28, 5];

const numbersIn = (text) => text.match(/\d+(?:[.,]\d+)*/g) ?? [];

/** Prints the page on A4, and returns the text of the sheets with what is wrong with them. */
export async function print(page) {
  const path = join(newFolder(), 'page.pdf');
  await page.addStyleTag({ content: MARKERS });
  // These lead on from a claim, which paper cannot.
  await page.$$eval('.evidence', (links) => links.forEach((link) => link.remove()));
  const wanted = await page.$$eval('tbody :is(td, th), .warning', (all) => all.map((part) => part.textContent));
  await page.pdf({ path, format: 'A4', timeout: 0 });
  const { stdout } = await run(PDFTOTEXT, ['-bbox', path, '-']);
  const words = stdout.split('<page ').flatMap((part, sheet) =>
    [...part.matchAll(/xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g)].map((match) => {
      const [left, top, right, bottom] = match.slice(1, 5).map(Number);
      return { text: match[5], sheet, right, size: Math.max(bottom - top, right - left) };
    }),
  );
  const text = words.map((word) => word.text).join(' ');
  const printed = new Map();
  for (const number of numbersIn(text)) printed.set(number, (printed.get(number) ?? 0) + 1);
  const isLost = (number) => printed.set(number, (printed.get(number) ?? 0) - 1).get(number) < 0;
  const markers = words.filter((word) => word.text.startsWith('CHART#'));
  const faults = [
    ...numbersIn(wanted.join(' ')).flatMap((number) => (isLost(number) ? `lost: ${number}` : [])),
    ...words.flatMap((word) => (word.right > RIGHT_EDGE ? `in the margin: ${word.text}` : [])),
    ...words.flatMap((word) => (word.size < LEAST_HEIGHT && word.text.length > 1 ? `too small: ${word.text}` : [])),
    ...markers.flatMap((one) =>
      markers.some((other) => other.text === one.text && other.sheet > one.sheet) ? `split: ${one.text}` : [],
    ),
  ];
  return { text, faults: [...new Set(faults)], figures: new Set(markers.map((word) => word.text)).size };
}
