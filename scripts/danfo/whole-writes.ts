// The `fs` of danfo's readers and writers in Node.js. A write that fails leaves the old file, as all of ours do.
import fs from 'node:fs';
import { writeAtomically } from '../../lib/host/node/drafts.js';

export default { ...fs, writeFileSync: (path: string, content: string | Uint8Array) => writeAtomically(path, content) };
