// npm run docs [-- PART... --pictures]. Writes what the manual takes from the code, the record and real runs.
// The parts are the generated pages and the walk-throughs, and the default is all of them. Pictures need Chromium.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { writeAtomically } from '../../lib/host/node/drafts.js';
import { exampleFiles } from './examples.js';
import { GENERATED, generatedPage } from './pages.js';
import { SCHEMAS } from './schema.js';
import { pageOf, USERS, walkThrough } from './walkthroughs.js';

const { values, positionals } = parseArgs({ options: { pictures: { type: 'boolean' } }, allowPositionals: true });
const parts: string[] = [...GENERATED, 'schema', ...USERS];
const unknown = positionals.find((part) => !parts.includes(part));
if (unknown) {
  console.error(`The manual has no part "${unknown}". Choose among ${parts.join(', ')}.`);
  process.exit(2);
}
const isWanted = (part: string): boolean => positionals.length === 0 || positionals.includes(part);

function write(path: string, content: string | Uint8Array): void {
  writeAtomically(path, content);
  console.log(path);
}

// The manual must not show what a stand-in gives.
process.env.OUTBREAK_REQUIRE_DATA = '1';
for (const name of GENERATED.filter(isWanted)) write(`docs/${name}.md`, await generatedPage(name, process.cwd()));
if (isWanted('schema')) for (const [file, text] of Object.entries(SCHEMAS)) write(file, text());
if (USERS.some(isWanted)) for (const [path, text] of exampleFiles()) write(path, text);
for (const user of USERS.filter(isWanted)) {
  const folder = mkdtempSync(join(tmpdir(), 'outbreak-docs-'));
  try {
    write(pageOf(user), await walkThrough(user, process.cwd(), folder));
    if (!values.pictures) continue;
    const { picturesFor } = await import('./pictures.js');
    for (const [name, bytes] of await picturesFor(user, folder)) write(`docs/pictures/${name}.png`, bytes);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
