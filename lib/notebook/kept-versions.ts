// The names under which the editor keeps a second version of a file beside it, as in "a (before reset 2).ipynb".
const LABELS = ['new version', 'before reset', 'before overwrite', 'before revert'] as const;

export type VersionLabel = (typeof LABELS)[number];

/** Mail programs and course platforms may turn the spaces into underscores or hyphens. */
const LABEL = new RegExp(`[ _]?\\((${LABELS.join('|').replaceAll(' ', '[ _-]')})([ _-]\\d+)?\\)`, 'g');

/** The first that is not taken of "a (label).ipynb", "a (label 2).ipynb" and so on. */
export async function pathBeside(
  path: string,
  label: VersionLabel | 'copy',
  isTaken: (path: string) => Promise<unknown>,
): Promise<string> {
  for (let count = 1; ; count++) {
    const beside = path.replace(/(\.[^./]*)?$/, ` (${label}${count > 1 ? ` ${count}` : ''})$&`);
    if (!(await isTaken(beside))) return beside;
  }
}

export function withoutVersionLabels(path: string): string {
  return path.replace(LABEL, '');
}

export function isKeptVersion(name: string): boolean {
  return withoutVersionLabels(name) !== name;
}
