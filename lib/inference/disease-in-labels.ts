// The disease that a file names in its own words, such as a hub's target `wk inc flu hosp`.
import type { DiseaseName } from './diseases.js';

const anyOf = (phrases: string): RegExp => new RegExp(`(?<= )(?:${phrases})(?= )`, 'g');

const NAMES: Record<DiseaseName, RegExp> = {
  'covid-19': anyOf('covid|c 19|sars ?co ?v 2|n ?co ?v|novel coronavirus'),
  influenza: anyOf('flu|influenza|grippe'),
  rsv: anyOf('rsv|respiratory syncytial'),
  measles: anyOf('measles|masern|rougeole|sarampion|morbillo'),
  mpox: anyOf('m ?pox|monkey ?pox'),
  ebola: anyOf('ebola|evd'),
};
/** The headers of WHO's FluNet. Anywhere else, "inf" is as likely to mean infections. */
const FLUNET = /^ inf (a|b|all) $/;

/** Other illnesses. Some have one of those names inside their own, and any may be one column of a file on influenza. */
const OTHERS = anyOf(
  [
    '(?:para|ha?emophilus|h|avian|bird|stomach) ?(?:flu|influenzae?)',
    '(?:flu|influenza|covid(?: 19)?) like',
    '(?:non|not|no|long|post) (?:flu|influenza|covid)',
    'german measles',
    'ili|ari|sari|h 5(?: n \\d)?|h 7 n \\d',
    '(?:adeno|rhino|entero|noro|rota|boca|metapneumo)(?: ?virus)?|hmpv',
    'pneumonia|pertussis|rubella|mumps|varicella|dengue|cholera|marburg',
  ].join('|'),
);

/** In lower case between single spaces. A word also ends where its letter case or digits say so, as in `ConfC19New`. */
function wordsOf(label: string): string {
  const letters = label.normalize('NFKD').replace(/\p{M}/gu, '');
  const words = letters.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\d+/gu) ?? [];
  return ` ${words.join(' ').toLowerCase()} `;
}

function illnessesIn(label: string): (DiseaseName | 'other')[] {
  const words = wordsOf(label);
  if (FLUNET.test(words)) return ['influenza'];
  const rest = words.replace(OTHERS, '-');
  const known = (Object.keys(NAMES) as DiseaseName[]).filter((name) => rest.search(NAMES[name]) >= 0);
  return rest === words ? known : [...known, 'other'];
}

/**
 * The labels run from the closest to the counts, such as their header, to the file's name. The first that names an illness
 * must name only one, and no other may contradict it: a file on three viruses may well have a column for one.
 */
export function diseaseInLabels(labels: string[] = []): { disease: DiseaseName; label: string } | undefined {
  const naming = labels.map((label) => ({ label, named: illnessesIn(label) })).filter(({ named }) => named.length > 0);
  if (naming[0]?.named.length !== 1) return undefined;
  const [{ label, named }] = naming;
  const [disease] = named;
  return disease !== 'other' && naming.every((own) => own.named.includes(disease)) ? { disease, label } : undefined;
}
