// Compiles lib/ into dist/. Run through setup.js, which knows when it is needed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, rmSync } from 'node:fs';
import { bundlePrograms } from './build-programs.js';
import { buildWeb } from './build-web.js';

rmSync('dist', { recursive: true, force: true });
const compiler = spawn(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'scripts/tsconfig.build.json'], {
  stdio: 'inherit',
});
const compiled = once(compiler, 'close');
// What does not need the compiled library is made meanwhile, and even loaded only now.
const { pointOurTypesAtTheBundle, vendorDanfo } = await import('./vendor-danfo.js');
await vendorDanfo();
await (await import('./build-loops.js')).buildLoops();
(await import('./build-towns.js')).buildTowns();
if ((await compiled)[0] !== 0) process.exit(1);
pointOurTypesAtTheBundle();
await buildWeb();
await bundlePrograms();
chmodSync('dist/cli/main.js', 0o755);
