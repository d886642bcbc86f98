// The places from which a user sets options, and how advice names an option at each.
import { flagName } from './typed-options.js';

/** Where a user stands: at the terminal, in a program or notebook, or on a page that has settings with these labels. */
export type Door = 'terminal' | 'library' | Record<string, string>;

export interface Setting {
  /** Its name in the library, such as `allCounts`. */
  option: string;
  /** With neither this nor a placeholder, the option is a switch. */
  value?: string | number | string[];
  /** Stands for a value that only the user knows, such as `NAME`. If it is empty, the option is only named. */
  placeholder?: string;
}

const inCode = (value: Setting['value'] | true): string =>
  Array.isArray(value)
    ? `[${value.map(inCode).join(', ')}]`
    : JSON.stringify(value).replace(/^"([^']*)"$/, (_, text: string) => `'${text}'`);

/** The option as it is set at that door, or nothing if it cannot be set there. */
export function settingAt(door: Door, { option, value, placeholder }: Setting): string | undefined {
  if (door === 'library')
    return placeholder === undefined ? `${option}: ${inCode(value ?? true)}` : `the option ${option}`;
  if (door !== 'terminal') return door[option] && `the setting “${[door[option], value ?? []].flat().join(': ')}”`;
  const typed = typeof value === 'string' && /[^\w.,=:+-]/.test(value) ? JSON.stringify(value) : value;
  return [`--${flagName(option)}`, typed ?? placeholder].join(' ').trim();
}

/** For an error about an option that the user has given. */
export function optionAt(door: Door, option: string): string {
  return door === 'library' ? option : (settingAt(door, { option }) ?? option);
}

/** An option that settles a doubt. */
export interface Remedy extends Setting {
  /** What it does, to follow the option in a sentence: "keeps every count". */
  effect: string;
}

/** The remedy in brackets, to end a sentence. Advice that cannot be followed at that door is not given. */
export function adviceAt(door: Door, remedy?: Remedy): string {
  const setting = remedy && settingAt(door, remedy);
  return setting ? ` (${setting} ${remedy.effect})` : '';
}
