// The scorecard's filter. Its choices are kept in the browser's history, so that Back finds them again.

interface Choices {
  verdict: string;
  search: string;
}

const ALL: Choices = { verdict: 'all', search: '' };
/** The papers' symbols, as they are typed. Unicode's own decomposition turns R₀ into R0, and ϑ into θ. */
const TYPED = { ρ: 'rho', η: 'eta', θ: 'theta', σ: 'sigma', δ: 'delta', '*': 'star', '±': 'sd', '’': "'" };

function typed(text: string): string {
  const plain = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\p{M}_,]/gu, '');
  return Object.entries(TYPED).reduce((result, [symbol, word]) => result.replaceAll(symbol, word), plain);
}

export function startScoreFilter(form: HTMLFormElement): void {
  const [verdicts, box] = [form.elements.namedItem('verdict'), form.elements.namedItem('search')] as [
    RadioNodeList,
    HTMLInputElement,
  ];
  const groups = [...document.querySelectorAll<HTMLElement>('.group-scores')].map((section) => ({
    section,
    rows: [...section.querySelectorAll<HTMLElement>('tr[data-verdict]')].map((row) => ({
      row,
      text: typed(`${section.querySelector('h4')?.textContent} ${row.textContent}`),
    })),
  }));
  const all = groups.flatMap(({ rows }) => rows);

  function show({ verdict, search }: Choices): void {
    const words = typed(search).split(/\s+/);
    for (const { row, text } of all)
      row.hidden =
        (verdict !== 'all' && row.dataset.verdict !== verdict) || !words.every((word) => text.includes(word));
    for (const { section, rows } of groups) section.hidden = rows.every(({ row }) => row.hidden);
    for (const paper of document.querySelectorAll<HTMLElement>('.paper-scores'))
      paper.hidden = !paper.querySelector('.group-scores:not([hidden])');
    const shown = all.filter(({ row }) => !row.hidden).length;
    (form.querySelector('output') as HTMLElement).textContent = `${shown} of ${all.length} claims shown`;
  }
  function restore(): void {
    const choices = (history.state as Choices | null) ?? ALL;
    [verdicts.value, box.value] = [choices.verdict, choices.search];
    show(choices);
  }

  form.hidden = false;
  form.addEventListener('submit', (event) => event.preventDefault());
  form.addEventListener('input', () => {
    const choices = { verdict: verdicts.value, search: box.value };
    history.replaceState(choices, '');
    show(choices);
  });
  // A link to a group makes an entry with no choices, so it leads to all of that group's rows.
  addEventListener('popstate', restore);
  addEventListener('hashchange', () => {
    if (history.state === null) document.querySelector(':target')?.scrollIntoView();
  });
  restore();
}
