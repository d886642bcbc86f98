// course.js, which tells the editor what a site holds.
import { existsSync } from 'node:fs';
import { readBytes } from '../../host/node/files.js';
import type { Notebook } from '../../notebook/ipynb.js';

export interface Course {
  /** A browser keeps the work on each course apart, under this name. */
  name: string;
  /** When the site was written, in milliseconds since 1970. It tells an update from an older copy. */
  written: number;
  /** By their paths, in reading order. */
  notebooks: Record<string, Notebook>;
  /** The files that the site carries. */
  datasets: string[];
}

const START = 'var outbreakCourse = ';

export function courseScript(course: Course): string {
  return `${START}${JSON.stringify(course)};\n`;
}

/** Undefined if there is no such file, or it is damaged. */
export function readCourse(path: string): Course | undefined {
  const script = existsSync(path) ? readBytes(path).toString() : '';
  try {
    return JSON.parse(script.slice(START.length, script.lastIndexOf(';'))) as Course;
  } catch {
    return undefined;
  }
}
