// Installs and builds whatever is missing or out of date. Plain JavaScript, as it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
// A global install from git runs this with --global inherited, and without the build tools.
const IN_THIS_FOLDER = ['--global=false', '--location=project', `--prefix=${root}`, '--include=dev', '--dry-run=false'];

/** @param {string} path @returns {any} */
function readJson(path) {
  return existsSync(join(root, path)) ? JSON.parse(readFileSync(join(root, path), 'utf8')) : undefined;
}

/** @param {string} message @returns {never} */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/** @param {string[]} args @param {NodeJS.ProcessEnv} env @param {2 | 'ignore'} output @returns {void} */
function runNode(args, env, output = 2) {
  const { status } = spawnSync(process.execPath, args, { cwd: root, env, stdio: ['ignore', output, 2] });
  if (status !== 0) fail('Setting up failed: see the messages above.');
}

/** @returns {boolean} */
function isInstalled() {
  const { dependencies, devDependencies } = readJson('package.json');
  const locked = readJson('package-lock.json').packages;
  return Object.keys({ ...dependencies, ...devDependencies }).every(
    (name) => readJson(`node_modules/${name}/package.json`)?.version === locked[`node_modules/${name}`]?.version,
  );
}

/** @returns {void} */
function install() {
  const npm = process.env.npm_execpath ?? fail('Packages are missing. Run "npm start" or "npm install".');
  console.error('Installing packages (once)…');
  runNode(
    [npm, 'ci', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error', ...IN_THIS_FOLDER],
    process.env,
  );
}

/** tslab brings an old compiler of its own, which npm may have linked as the `tsc` command. @returns {void} */
function linkOurCompiler() {
  const npm = process.env.npm_execpath;
  if (npm)
    runNode([npm, 'rebuild', 'typescript', '--ignore-scripts', '--silent', ...IN_THIS_FOLDER], process.env, 'ignore');
}

/** @param {string} path @returns {string[]} */
function filesUnder(path) {
  if (!statSync(join(root, path)).isDirectory()) return [path];
  return readdirSync(join(root, path))
    .sort()
    .flatMap((name) => filesUnder(`${path}/${name}`));
}

/** @returns {string} */
function sourceHash() {
  const hash = createHash('sha256');
  for (const file of [
    'lib',
    'scripts',
    'data/published',
    'data/sources.json',
    'tsconfig.json',
    'package-lock.json',
  ].flatMap(filesUnder)) {
    hash.update(file).update(readFileSync(join(root, file)));
  }
  return hash.digest('hex');
}

/** npm also prepares a clone after installing that clone's own packages, and the editor can then wait. @returns {boolean} */
function isBeingPacked() {
  const { npm_lifecycle_event, npm_command = '', npm_config_global, npm_config_local_prefix = '' } = process.env;
  const isOwnInstall =
    ['install', 'ci'].includes(npm_command) &&
    npm_config_global !== 'true' &&
    resolve(npm_config_local_prefix) === resolve(root);
  return npm_lifecycle_event === 'prepare' && !isOwnInstall;
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19) || major === 21 || (major === 22 && minor < 12)) {
  fail(`Outbreak Workbook needs Node.js 20.19, or 22.12 or later. This is ${process.versions.node}.`);
}
// npm then links the install to its temporary clone, unpacks into it while we do, and deletes it.
const { npm_config_global, npm_config_install_links } = process.env;
if (npm_config_global === 'true' && npm_config_install_links !== 'true' && /git-clone\w+.$/.test(root)) {
  fail('A global install from a git URL needs one more flag: npm install --global --install-links URL');
}
if (!isInstalled()) install();
const code = sourceHash();
if (readJson('dist/build.json')?.code !== code) {
  console.error('Building…');
  if (!existsSync(join(root, 'dist'))) linkOurCompiler();
  runNode(['--import', 'tsx', 'scripts/build.ts'], process.env);
  writeFileSync(
    join(root, 'dist/build.json'),
    JSON.stringify({ code, danfo: readJson('node_modules/danfojs-node/package.json').version }),
  );
}

if ((process.argv.includes('--editor') || isBeingPacked()) && !existsSync(join(root, 'dist/editor'))) {
  console.error('Building the editor…');
  runNode(['--import', 'tsx', 'scripts/build-editor.ts'], process.env);
}
