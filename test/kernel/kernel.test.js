import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import {
  CLI,
  isRunning,
  newFolder,
  outbreak,
  readJson,
  ROOT,
  run,
  start,
  write,
  writeNotebook,
} from '../support/index.js';

const library = (names) => `import { ${names} } from 'outbreak-workbook';\n`;

describe("a folder of users' notebooks", () => {
  const cwd = newFolder();
  const notebooks = {
    burst: ['for (let k = 0; k < 5000; k++) console.log(k);'],
    names: ['const graph = { a: 1 };', 'const { a: b } = graph; console.log(JSON.stringify({ graph, b }));'],
    shown: [
      { markdown: '# Title <script>alert(1)</script>\n\n$x^2$' },
      `${library('chart, showFigure, showTable')}showTable([{ region: '<b>x</b>' }, { region: '=1+1' }], { name: 'odd' });`,
      "void showFigure(chart({ x: { title: '</script>' }, y: { title: 'y' }, curves: [] }), { name: 'not-awaited' });",
    ],
    throws: [{ markdown: 'Prose' }, 'console.log("before");', 'throw new Error("boom");', 'console.log("after");'],
    types: [
      `${library('simulateSeir, toTable, chart')}simulateSeir({ days: 'ten' });\ntoTable([{}]).head('two');\nchart(null).layout.width = 'wide';`,
    ],
    unawaited: [`${library('showFigure')}void showFigure({ data: [{ type: 'heatmap' }], layout: {} });`],
    dies: ['process.exit(7);'],
    escape: [`${library('showTable')}showTable([{ a: 1 }], { name: '../x' });`],
  };
  let result;
  const printed = (name) =>
    readJson(cwd, `report/notebooks/own/${name}.ipynb`)
      .cells.flatMap(({ outputs = [] }) => outputs.map(({ text = '' }) => text))
      .join('');

  beforeAll(async () => {
    for (const [name, cells] of Object.entries(notebooks)) writeNotebook(join(cwd, 'own', `${name}.ipynb`), ...cells);
    result = await outbreak(['reproduce', 'own'], { cwd });
  });

  test('a failing cell is named with its notebook and error, stops that notebook alone, and gives exit 1', () => {
    expect(result.status).toBe(1);
    expect(result.stderr).toMatch(/own\/throws\.ipynb failed in cell 3 .*\nError: boom/);
    expect(printed('throws')).toBe('before\n');
    expect(readFileSync(join(cwd, 'report/index.html'), 'utf8')).toMatch(/failed in cell\s+3/);
  });

  test('a wrong call is a type error: of ours, of danfo and of Plotly', () => {
    expect(result.stderr).toMatch(/types\.ipynb failed.*\n2:16 - Type 'string' is not assignable to type 'number'/);
    expect(result.stderr).toMatch(/3:20 - Argument of type 'string'/);
    expect(result.stderr).toMatch(/4:1 - Type 'string' is not assignable to type 'number'/);
  });

  test('a dead kernel, a failure that was not awaited and an unsafe name are failures too', () => {
    expect(result.stderr).toMatch(/dies\.ipynb failed.*\nThe kernel died: exit code 7/);
    expect(result.stderr).toMatch(/unawaited\.ipynb failed.*\n.*"heatmap"/);
    expect(result.stderr).toMatch(/escape\.ipynb failed.*\n.*"\.\.\/x" becomes a file name/);
  });

  test('no output is lost in a burst, or for want of an await', () => {
    expect(printed('burst').trim().split('\n')).toHaveLength(5000);
    expect(existsSync(join(cwd, 'report/figures/own/not-awaited.png'))).toBe(true);
  });

  test('names from earlier cells work in shorthand and in destructuring', () => {
    expect(printed('names')).toBe('{"graph":{"a":1},"b":1}\n');
  });

  test("users' text stays text in pages and CSV", () => {
    const page = readFileSync(join(cwd, 'report/notebooks/own/shown.html'), 'utf8');
    expect(page).toContain('&lt;b&gt;x&lt;/b&gt;');
    expect(page).not.toMatch(/<b>x|<script>alert/);
    expect(readFileSync(join(cwd, 'report/tables/own/odd.csv'), 'utf8')).toBe('region\n<b>x</b>\n"\'=1+1"\n');
  });
});

describe('a cell that hangs', () => {
  async function hang(...flags) {
    const cwd = newFolder();
    const code =
      "import { writeFileSync } from 'fs';\nwriteFileSync('pid', String(process.pid));\nawait null;\nwhile (true);";
    writeNotebook(join(cwd, 'own/hangs.ipynb'), code);
    const command = start(process.execPath, [CLI, 'reproduce', 'own', ...flags], { cwd });
    const pid = await vi.waitFor(() => readJson(cwd, 'own/pid'), { timeout: 60_000 });
    return { ...command, pid, gone: () => vi.waitFor(() => expect(isRunning(pid)).toBe(false), { timeout: 10_000 }) };
  }

  test('times out', { tags: 'slow' }, async () => {
    const { done, gone } = await hang('--timeout', '5');
    expect(await done).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/hangs\.ipynb failed in cell 1 .*\nTimed out after 5 s/),
    });
    await gone();
  });

  test.each(['SIGINT', 'SIGKILL'])('leaves no kernel behind after %s', { tags: 'slow' }, async (signal) => {
    const { child, pid, gone } = await hang();
    expect(isRunning(pid)).toBe(true);
    child.kill(signal);
    await gone();
  });

  test.runIf(process.platform === 'linux')('listens on loopback only', { tags: 'slow' }, async () => {
    const { child, pid } = await hang();
    const connection = readJson(
      readFileSync(`/proc/${pid}/cmdline`, 'utf8')
        .split('\0')
        .find((word) => word.endsWith('.json')),
    );
    const listening = readFileSync('/proc/net/tcp', 'utf8')
      .split('\n')
      .map((line) => line.trim().split(/\s+/))
      .filter((fields) => fields[3] === '0A');
    child.kill('SIGINT');
    for (const channel of ['shell', 'iopub', 'control', 'stdin', 'hb']) {
      const hosts = listening
        .map((fields) => fields[1].split(':'))
        .filter(([, port]) => parseInt(port, 16) === connection[`${channel}_port`]);
      expect(hosts.map(([host]) => host)).toEqual(['0100007F']);
    }
  });
});

test('the launcher refuses a connection file that names another address', async () => {
  const file = write(join(newFolder(), 'connection.json'), JSON.stringify({ transport: 'tcp', ip: '0.0.0.0' }));
  const result = await run(process.execPath, [join(ROOT, 'dist/kernel/launcher.js'), file]);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('127.0.0.1 only') });
});
