// Which notebooks go into a class's site.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { findFolders } from '../../lib/report/folders.js';
import { DATA, needing, newFolder, outbreak, writeNotebook } from '../support/index.js';

function folderWith(...files) {
  const folder = join(newFolder(), 'course');
  for (const file of files) writeNotebook(join(folder, file), `"${file}"`);
  return folder;
}

describe('the notebooks of a folder', () => {
  const pathsIn = (...names) =>
    findFolders(names).folders.flatMap(({ name, files }) => files.map((file) => `${name}/${file}`));

  test.each(['mine.ipynb', 'notebooks/mine.ipynb'])('%s beside the folders of a working copy is left out', (loose) => {
    const course = folderWith('notebooks/classroom/a.ipynb', 'notebooks/extra/b.ipynb', loose);
    expect(pathsIn(course)).toEqual(['classroom/a.ipynb', 'extra/b.ipynb']);
    expect(findFolders([course]).notes).toEqual([expect.stringContaining(join(course, loose))]);
    expect(findFolders([course, join(course, loose)])).toMatchObject({ folders: { length: 3 }, notes: [] });
  });

  test('a version that the editor has kept is left out', () => {
    expect(pathsIn(folderWith('a.ipynb', 'a (before overwrite 2).ipynb'))).toEqual(['course/a.ipynb']);
  });
});

test('a folder with both notebooks and folders of them is refused, as either may be private', async () => {
  const [course, out] = [folderWith('mine.ipynb', 'week-1/a.ipynb'), newFolder()];
  expect(await outbreak(['lab', '--notebooks', course, '--out', out])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/mine\.ipynb[^]*week-1/),
  });
  expect(existsSync(join(out, 'editor'))).toBe(false);
});

needing({ 'the datasets': DATA }, 'a site', () => {
  test('has the lessons and no stray notebook, and the command says which', { tags: 'slow' }, async () => {
    const lessons = ['classroom/1-growth-and-seir.ipynb', 'classroom/quiz.ipynb'];
    const strays = ['marks.ipynb', 'notebooks/classroom/Untitled1.ipynb'];
    const [course, out] = [folderWith(...lessons.map((path) => `notebooks/${path}`), ...strays), newFolder()];
    const inSite = () =>
      Object.keys(runInNewContext(`${readFileSync(join(out, 'editor/course.js'))}outbreakCourse.notebooks`));
    const { status, stdout, stderr } = await outbreak(['lab', '--notebooks', course, '--out', out]);
    expect([status, inSite()]).toEqual([0, lessons]);
    expect(stdout).toContain('classroom: 1 of ours, quiz.ipynb');
    for (const stray of strays) expect(stderr).toContain(`${join(course, stray)} is left out`);

    const other = await outbreak(['lab', '--notebooks', join(course, 'marks.ipynb'), '--out', out]);
    expect([other.status, other.stderr, inSite()]).toEqual([2, expect.stringContaining('quiz.ipynb'), lessons]);
    const fewer = await outbreak(['lab', '--notebooks', join(course, 'notebooks', lessons[0]), '--out', out]);
    expect([fewer.stderr, inSite()]).toEqual([expect.stringMatching(/^warning: .*quiz\.ipynb/), [lessons[0]]]);
  });
});
