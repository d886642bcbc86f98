// The folder `editor`: JupyterLab, the kernel, notebooks and datasets. It needs nothing outside itself.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { locateDataset, type LocateOptions } from '../../datasets/locate.js';
import type { Source } from '../../datasets/sources.js';
import type { Content } from '../../host/host.js';
import type { Files } from '../../host/node/output-folder.js';
import type { Notebook } from '../../notebook/ipynb.js';
import { editorAssets } from './assets.js';
import { courseScript, type Course } from './course-script.js';
import { creditsPage } from './credits.js';
import { editionOf } from './edition.js';
import { editorPage } from './page.js';
import { parcelScript } from './parcel.js';

export interface Dataset {
  source: Source;
  bytes: Uint8Array;
}

/** Each report packs the datasets anew, and a higher level would take several times as long. */
const QUICK = 1;

/** Those of `sources` that can be had. After one download has failed, no other is tried. */
export async function gatherDatasets(sources: Source[], options: LocateOptions): Promise<Dataset[]> {
  const found: Dataset[] = [];
  for (const [k, source] of sources.entries()) {
    const located = await locateDataset(source, { ...options, ...(found.length < k && { offline: true }) });
    if ('bytes' in located) found.push({ source, bytes: located.bytes });
  }
  return found;
}

function withoutOutputs(notebook: Notebook): Notebook {
  const cells = notebook.cells.map((cell) =>
    cell.cell_type === 'code' ? { ...cell, outputs: [], execution_count: null } : cell,
  );
  return { ...notebook, cells };
}

function datasetScript({ source, bytes }: Dataset): [string, Content] {
  const { file, publisher, licence, notice = '' } = source;
  const credit = `${file}, packed but unchanged. ${publisher}. ${licence}. ${notice}`.replace(/\s+/g, ' ');
  return [`data/${file}.js`, `// ${credit}\n${parcelScript(`data/${file}`, bytes, QUICK)}`];
}

export async function editorFiles(
  name: string,
  given: [path: string, Notebook][],
  datasets: Dataset[],
): Promise<Files> {
  const built = await editorAssets();
  const paths = given.map(([path]) => path);
  const course: Course = {
    name,
    written: Date.now(),
    notebooks: Object.fromEntries(given.map(([path, notebook]) => [path, withoutOutputs(notebook)])),
    datasets: datasets.map(({ source }) => source.file),
  };
  const firstNotebook = paths.find((path) => path.startsWith('classroom/')) ?? paths[0];
  return editionOf('editor', editorPage({ assetsUrl: './', firstNotebook }, ['course.js']), [
    ...readdirSync(built).map((file): [string, Content] => [file, readFileSync(join(built, file))]),
    ...datasets.map(datasetScript),
    ['course.js', courseScript(course)],
    ['credits.html', creditsPage(datasets.map(({ source }) => source))],
  ]);
}
