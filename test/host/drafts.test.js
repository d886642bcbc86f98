import { spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { Drafts, writeAtomically } from '../../lib/host/node/drafts.js';
import { newFolder, ROOT, write } from '../support/index.js';

test.skipIf(process.platform === 'win32')(
  'a file that is replaced keeps its permissions, and a link stays a link',
  () => {
    const folder = newFolder();
    const [file, link] = [write(join(folder, 'file'), 'old'), join(folder, 'link')];
    chmodSync(file, 0o660);
    symlinkSync(file, link);
    writeAtomically(link, 'new');
    expect([readFileSync(file, 'utf8'), statSync(file).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual([
      'new',
      0o660,
      true,
    ]);
  },
);

test("the next write clears away a killed command's draft, and none that may still be in use", () => {
  const folder = newFolder();
  const file = write(join(folder, 'a.csv'), 'old');
  const killed = `
    import { Drafts } from ${JSON.stringify(pathToFileURL(join(ROOT, 'dist/host/node/drafts.js')))};
    new Drafts().add(${JSON.stringify(file)}, 'half');
    process.kill(process.pid, 'SIGKILL');`;
  spawnSync(process.execPath, ['--input-type=module', '--eval', killed]);
  expect([readdirSync(folder).length, readFileSync(file, 'utf8')]).toEqual([2, 'old']);

  const live = new Drafts(false);
  live.add(join(folder, 'b.csv'), 'live');
  const [recent, abandoned] = ['a1', 'b2'].map((own) => `.outbreak-draft-login2.example+1+99999999+${own}`);
  write(join(folder, recent), '');
  utimesSync(write(join(folder, abandoned), ''), 0, 0);
  writeAtomically(file, 'new');
  live.commit();
  expect(readdirSync(folder).sort()).toEqual([recent, 'a.csv', 'b.csv']);
});
