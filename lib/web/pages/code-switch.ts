// The switch that unfolds all code of a page. The reader's choice carries over to the next page.
const KEY = 'outbreak-show-code';

/** A browser may refuse storage to a page that was opened from a file. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

export function startCodeSwitch(box: HTMLInputElement): void {
  const apply = (): void =>
    document.querySelectorAll('details.code').forEach((code) => code.toggleAttribute('open', box.checked));
  (box.parentElement as HTMLElement).hidden = false;
  box.checked = withStorage((storage) => storage.getItem(KEY)) === 'true';
  if (box.checked) apply();
  box.addEventListener('change', () => {
    withStorage((storage) => storage.setItem(KEY, String(box.checked)));
    apply();
  });
}
