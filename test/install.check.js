// Installs the package as its users do. It needs the npm registry and some minutes, so it is not part of "npm test".
// A fresh clone is tried by .ci/stranger.
import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { openEditor } from './support/editor-server.js';
import { newFolder, readJson, ROOT, run, USERS_PROXIES, write } from './support/index.js';

const repository = newFolder();

async function must(cwd, command, ...args) {
  // What npm sets for the running script would steer these installs back to this checkout.
  const env = Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /^npm_(config_(local_|global_)?prefix|package|lifecycle)/.test(name))
      .map((name) => [name, undefined]),
  );
  const result = await run(command, args, { cwd, env: { ...env, ...USERS_PROXIES } });
  expect(result.status, result.stdout + result.stderr).toBe(0);
  return result.stdout;
}
const npm = (cwd, ...args) => must(cwd, process.execPath, process.env.npm_execpath, '--prefer-offline', ...args);

function expectReport(folder, claim) {
  const { verdict } = readJson(folder, 'report/scorecard.json').find(({ id }) => id === claim);
  expect(verdict).toBe(process.env.OUTBREAK_DATA ? 'reproduced' : 'not-checked');
}

/** The editor comes built, its kernel finds the library from a working copy, and the sandbox loads. */
async function expectEditorAndGrades(project) {
  const installed = join(project, 'node_modules/outbreak-workbook');
  const cli = join(installed, 'dist/cli/main.js');
  expect(existsSync(join(installed, 'dist/editor/editor.js'))).toBe(true);
  const { send, session, child, done } = await openEditor(['--no-browser'], { cli, cwd: project });
  try {
    expect((await send('GET', '/static/editor.js')).status).toBe(200);
    const { execute } = await session('classroom/1-growth-and-seir.ipynb');
    const { text } = await execute("import { addDays } from 'outbreak-workbook'; addDays('2020-02-29', 1)");
    expect(text).toBe('2020-03-01\n');
  } finally {
    child.kill();
    await done;
  }
  expect(await must(project, process.execPath, cli, 'grade', 'my-workbook/notebooks/classroom')).toContain('3 of 21');
}

beforeAll(async () => {
  const files = (await must(ROOT, 'git', 'ls-files', '--cached', '--others', '--exclude-standard', '-z')).split('\0');
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(repository, file));
  await must(repository, 'git', 'init', '--quiet');
  await must(repository, 'git', 'add', '.');
  await must(
    repository,
    'git',
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '--quiet',
    '-m',
    'Test',
  );
});

const PROGRAM = `
import { chart, simulateSeir, toTable } from 'outbreak-workbook';
const run = simulateSeir({ latentPeriod: 1, infectiousPeriod: 1, reproductionNumber: 0, initial: { infectious: 1 }, days: 1, scheme: 'backward-euler' });
const table = toTable([{ infectious: run.infectious[1] }]);
console.log(JSON.stringify(table.values));
export function mistakes() {
  // @ts-expect-error our types arrive
  simulateSeir({ days: 'ten' });
  // @ts-expect-error danfo's types arrive
  table.head('two');
  // @ts-expect-error Plotly's types arrive
  chart({ x: { title: '' }, y: { title: '' }, curves: [] }).layout.width = 'wide';
}
`;

test.concurrent.each(['tarball', 'git URL'])(
  'installed from a %s, the command, the editor and a typed import work',
  async (from) => {
    const project = newFolder();
    write(join(project, 'package.json'), '{ "type": "module" }');
    if (from === 'tarball') await npm(ROOT, 'pack', '--pack-destination', project);
    const tarball = readdirSync(project).find((file) => file.endsWith('.tgz'));
    await npm(project, 'install', tarball ? `./${tarball}` : `git+${pathToFileURL(repository)}`);

    await expectEditorAndGrades(project);

    // One of our notebooks, with tables, maps and scores, where the package is installed.
    const ours = join(project, 'node_modules/outbreak-workbook/notebooks/travel-restrictions');
    for (const file of readdirSync(ours).filter((name) => !name.startsWith('2.2'))) rmSync(join(ours, file));
    await npm(project, 'exec', '--no', '--', 'outbreak', 'reproduce', 'travel-restrictions');
    expectReport(project, 'degree-smallest');

    write(join(project, 'main.ts'), PROGRAM);
    await must(
      project,
      process.execPath,
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      'main.ts',
    );
    expect(await must(project, process.execPath, 'main.js')).toBe('[[0.5]]\n');
  },
);

test.concurrent('a global install from a git URL says which flag it needs', async () => {
  const prefix = newFolder();
  // Under "npm run --silent" npm would otherwise print no message.
  const install = ['install', '--loglevel=error', '--global', '--prefix', prefix, `git+${pathToFileURL(repository)}`];
  await expect(npm(prefix, ...install)).rejects.toThrow(/needs one more flag: npm install --global --install-links/);
});
