// The lab's page, scripts and data as files.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Content } from '../../host/host.js';
import { PACKAGE_ROOT } from '../../host/node/installation.js';
import type { Files } from '../../host/node/output-folder.js';
import { PLOTLY_FILE } from '../../host/node/packages.js';
import { html } from '../../notebook/html.js';
import { editionOf } from '../editor/edition.js';
import { headOf, POLICY } from '../site/layout.js';
import { labData } from './data.js';

const PAGE = html`<!doctype html>
  <html lang="en">
    <head>
      ${headOf('Outbreak Lab', `${POLICY}; connect-src data: blob:`)}
      <link rel="stylesheet" href="lab.css" />
      ${['plotly', 'data', 'worker', 'main'].map((name) => html`<script defer src="${name}.js"></script>`)}
    </head>
    <body>
      <header>
        <strong>Outbreak Lab</strong>
        <nav aria-label="Views"></nav>
      </header>
      <main tabindex="-1">
        <p>Loading. If this stays, allow JavaScript, and check that the whole folder was copied and unpacked.</p>
      </main>
    </body>
  </html>`;

/** The folder `lab`, which needs nothing outside itself. */
export async function labFiles(): Promise<Files> {
  const built = join(PACKAGE_ROOT, 'dist', 'lab');
  return editionOf('lab', PAGE.markup, [
    ...readdirSync(built).map((file): [string, Content] => [file, readFileSync(join(built, file))]),
    ['plotly.js', readFileSync(PLOTLY_FILE)],
    ['data.js', `const labData = ${JSON.stringify(await labData())};\n`],
  ]);
}
