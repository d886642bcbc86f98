// A table that sorts by any heading. Each cell has what it is sorted by in `data-key`.

const BY_NAME = new Intl.Collator(undefined, { numeric: true });

export function startSorting(table: HTMLTableElement): void {
  const headings = [...table.querySelectorAll<HTMLElement>('thead th')];
  const [body] = table.tBodies;
  headings.forEach((heading, column) => {
    const button = Object.assign(document.createElement('button'), { textContent: heading.textContent });
    heading.replaceChildren(button);
    button.addEventListener('click', () => {
      // Names start from A, and numbers from the largest.
      const rises = heading.ariaSort ? heading.ariaSort === 'descending' : column === 0;
      for (const other of headings) other.ariaSort = null;
      heading.ariaSort = rises ? 'ascending' : 'descending';
      const keyed = [...body.rows].map((row) => ({ row, key: row.cells[column].dataset.key ?? '' }));
      keyed.sort(
        (a, b) => (rises ? 1 : -1) * (column === 0 ? BY_NAME.compare(a.key, b.key) : Number(a.key) - Number(b.key)),
      );
      for (const { row } of keyed) body.append(row);
    });
  });
}
