// Builds dist/editor from the compiled library. lib/report/editor/assets.ts and setup.js know when that is needed.
import { existsSync, chmodSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { constants, getPriority, setPriority } from 'node:os';
import { draftFolder } from '../lib/host/node/drafts.js';
import { writeDeclarations } from './editor/declarations.js';
import { bundleKernel } from './editor/kernel.js';
import { bundleFrontEnd, bundlePlotly } from './editor/front-end.js';
import { noticesOf } from './notices.js';

const TARGET = 'dist/editor';

// The notebooks that run meanwhile go first. esbuild's process inherits this.
setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
const draft = draftFolder('dist');
try {
  const bundling = Promise.all([bundleFrontEnd(draft), bundlePlotly(draft), bundleKernel(draft)]);
  const declared = writeDeclarations(draft);
  writeFileSync(`${draft}/NOTICES.txt`, noticesOf((await bundling).flat(), declared));
  chmodSync(draft, 0o755);
  renameSync(draft, TARGET);
} catch (error) {
  // Another process may have built it meanwhile.
  if (!existsSync(TARGET)) throw error;
} finally {
  rmSync(draft, { recursive: true, force: true });
}
