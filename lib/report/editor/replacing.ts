// What a teacher should know about the notebooks of a site, and about the site that it replaces.
import { join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { builtInFolders, type NotebookFolder } from '../folders.js';
import { readCourse } from './course-script.js';

/** Before the name of a class's course, where a report's has another word. */
export const CLASS = 'class ';

/** A line for each folder. Our notebooks are only counted, so that any other stands out. */
export function contentsOf(folders: NotebookFolder[]): string[] {
  const ours = builtInFolders();
  return folders.map(({ name, files }) => {
    const known = ours.find((folder) => folder.name === name)?.files ?? [];
    const own = files.filter((file) => !known.includes(file));
    const count = files.length - own.length;
    return `${name}: ${[...(count > 0 ? [`${count} of ours`] : []), ...own].join(', ')}`;
  });
}

/** Refuses to replace a class's site by one that has none of its notebooks. Returns warnings of what else the class loses. */
export function checkReplacing(out: string, course: string, folders: NotebookFolder[]): string[] {
  const earlier = readCourse(join(out, 'editor', 'course.js'));
  if (!earlier?.name.startsWith(CLASS)) return [];
  const paths = folders.flatMap(({ name, files }) => files.map((file) => `${name}/${file}`));
  const before = Object.keys(earlier.notebooks);
  const lost = before.filter((path) => !paths.includes(path));
  const list = lost.slice(0, 5).join(', ') + (lost.length > 5 ? ` and ${lost.length - 5} more` : '');
  if (lost.length === before.length)
    throw new InputError(
      `The site in ${out} would lose all its notebooks: ${list}. Check --notebooks. For another course, choose ` +
        `another folder with --out, or first delete ${join(out, 'editor')}.`,
    );
  const name = earlier.name.slice(CLASS.length);
  return [
    ...(lost.length > 0 ? [`The site no longer has ${list}. If it should, name them after --notebooks.`] : []),
    ...(name === course
      ? []
      : [`The course was called "${name}", and students will find their work only with --course "${name}".`]),
  ];
}
