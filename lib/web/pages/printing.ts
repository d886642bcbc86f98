// What a page does before it is printed. The rest is in print.css.

/** Across A4, a table of so many ems has type of about 6.5 points. The cells of a wider one wrap. */
const WIDEST_EMS = 76;

function emsOf(table: HTMLElement): number {
  table.classList.add('measured');
  const ems = table.offsetWidth / parseFloat(getComputedStyle(table).fontSize);
  table.classList.remove('measured');
  return ems;
}

/** From a table's least width in ems, the style sheet chooses a size of type that fits the sheet. */
function fitToSheet(table: HTMLElement): void {
  if (emsOf(table) > WIDEST_EMS) table.classList.add('wrapped');
  table.style.setProperty('--ems', String(emsOf(table)));
}

export function startPrinting(): void {
  const tables = document.querySelectorAll<HTMLElement>('.scroll table');
  const folded: HTMLDetailsElement[] = [];
  addEventListener('beforeprint', () => {
    folded.push(...document.querySelectorAll<HTMLDetailsElement>('details.warnings:not([open])'));
    for (const warnings of folded) warnings.open = true;
    tables.forEach(fitToSheet);
  });
  addEventListener('afterprint', () => {
    for (const warnings of folded.splice(0)) warnings.open = false;
    for (const table of tables) table.classList.remove('wrapped');
  });
}
