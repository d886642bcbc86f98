import { Server } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { Kernel } from '../../lib/kernel/client.js';
import { OutputCollector } from '../../lib/kernel/collector.js';
import { newFolder, write, STUCK } from '../support/index.js';
import { conversation } from '../support/kernel.js';

let kernel;
const { take, ask, start, execute } = conversation((channel, message) => kernel.send(channel, message));

beforeAll(async () => {
  kernel = await Kernel.start({ folder: newFolder() });
  kernel.listeners.add(take);
  const { traceback } = await execute(`import { addDays, fitReproduction, simulateAgents } from 'outbreak-workbook';
    const sleep = (ms: number) => new Promise((resume) => setTimeout(resume, ms));
    const kept = 42;`);
  expect(traceback).toBeUndefined();
});
afterAll(() => kernel.stop());

test('a kernel starts although another has taken one of its ports', async () => {
  const port = kernel.child.connection.iopub_port;
  const chosen = vi.spyOn(Server.prototype, 'address').mockReturnValueOnce({ port });
  const second = await Kernel.start({ folder: newFolder(), purpose: 'compiled-report' }).finally(() => {
    expect(chosen.mock.calls.length).toBeGreaterThan(5);
    chosen.mockRestore();
  });
  expect(second.child.connection.shell_port).not.toBe(port);
  await second.stop();
});

describe('requests', () => {
  test('each gets the reply of its own type, with a status', async () => {
    for (const type of ['kernel_info', 'comm_info', 'history'])
      expect(await ask(`${type}_request`).done).toMatchObject({ type: `${type}_reply`, status: 'ok' });
    expect(await ask('kernel_info_request', {}, 'control').done).toMatchObject({ status: 'ok' });
    expect(await ask('is_complete_request', { code: 'if (kept) {' }).done).toMatchObject({ status: 'incomplete' });
    expect((await ask('inspect_request', { code: 'kept', cursor_pos: 1 }).done).data['text/plain']).toContain('42');
    expect(await ask('complete_request', {}).done).toMatchObject({ type: 'complete_reply', status: 'error' });
  });

  test('a cursor counts characters', async () => {
    const reply = await ask('complete_request', { code: "'🦠🦠'; fitRepr; 1", cursor_pos: 13 }).done;
    expect(reply).toMatchObject({ matches: ['fitReproduction'], cursor_start: 6, cursor_end: 13 });
  });

  test('a cell is announced and counted, and a silent one is neither, and shows nothing', async () => {
    const { execution_count, outputs } = await execute('kept');
    expect(outputs).toEqual([
      { type: 'execute_input', code: 'kept', execution_count },
      { type: 'stream', name: 'stdout', text: '42\n' },
    ]);
    const silent = await execute('const quiet = 1; console.log(2);', {
      silent: true,
      user_expressions: { sum: 'kept + quiet', bad: 'missing' },
    });
    expect(silent).toMatchObject({ status: 'ok', execution_count, outputs: [] });
    expect(silent.user_expressions).toMatchObject({ sum: { data: { 'text/plain': '43' } }, bad: { status: 'error' } });
    expect(await execute('', { store_history: false })).toMatchObject({ execution_count });
    expect(await execute('')).toMatchObject({ execution_count: execution_count + 1 });
  });

  test('a failure aborts the cells that wait behind it, unless it says otherwise, and never a later one', async () => {
    for (const [options, status] of [
      [{}, 'aborted'],
      [{ stop_on_error: false }, 'ok'],
    ]) {
      const [first, second] = [start('throw 1;', options), start('1')];
      expect(await first.done).toMatchObject({ status: 'error', evalue: '1' });
      // With a number, an editor would show it as a cell that has run.
      expect((await second.done).execution_count === null).toBe(status === 'aborted');
      const third = start('1');
      expect(await second.done).toMatchObject({ status });
      expect(await third.done).toMatchObject({ status: 'ok' });
    }
  });
});

describe('errors', () => {
  test("name the cells' own lines, whatever the compiler has dropped or added", async () => {
    const first = await execute(
      [
        'interface Row {\n  day: number;\n}\n',
        'function firstDay(rows: Row[]): number {',
        '  if (rows.length > 1) return rows[0].day;',
        '',
        '  return rows[0].day;',
        '}',
      ].join('\n'),
    );
    const { outputs, execution_count, ename, evalue, traceback } = await execute(
      'type T = number;\n\nfirstDay([{ day: 1 }]);\nawait sleep(1);\nconsole.log(\n  kept,\n  firstDay([]),\n);\nfirstDay([]);',
    );
    expect([ename, evalue]).toEqual(['TypeError', "Cannot read properties of undefined (reading 'day')"]);
    expect(traceback).toEqual([
      `TypeError: ${evalue}`,
      `    at cell [${first.execution_count}], line 8, in firstDay: return rows[0].day;`,
      `    at cell [${execution_count}], line 7: firstDay([]),`,
    ]);
    expect(outputs.slice(1)).toEqual([{ type: 'error', ename, evalue, traceback }]);
  });

  test("a mistake in a call shows the call, and none of the library's frames", async () => {
    for (const call of ["addDays('soon', 1);", 'await simulateAgents({ days: -1 });']) {
      const { ename, traceback } = await execute(`\n\n${call}\nkept;`);
      expect([ename, traceback.length]).toEqual(['InputError', 2]);
      expect(traceback[1]).toContain(`line 3: ${call}`);
    }
  });

  test('an import that fails names its line', async () => {
    const { traceback } = await execute("const one = 1;\nimport './not-there.js';\nconst two = 2;");
    expect(traceback.at(-1)).toContain("line 2: import './not-there.js';");
  });

  test('an unknown name brings the advice to run the cells above', async () => {
    for (const code of ['notYetDefined;', '({ notYetDefined });'])
      expect((await execute(code)).traceback.at(-1)).toContain('run the cells above');
  });

  test('a type error points at its column', async () => {
    expect(await execute("\naddDays('2020-01-01', 'one');")).toMatchObject({
      ename: 'CompileError',
      text: '',
      traceback: [expect.stringMatching(/^2:23 - Argument/), "    addDays('2020-01-01', 'one');", `${' '.repeat(26)}^`],
    });
  });
});

describe('an interrupt', () => {
  /** The processor time that the kernel and all its threads use in a quarter of a second, as a share of it. */
  const LOAD = `const before = process.cpuUsage(); await sleep(250);
    const { user, system } = process.cpuUsage(before); console.log((user + system) / 250e3);`;
  const CASES = `{ region: 'A', population: 1e6, dates: Array.from({ length: 60 }, (_, k) => addDays('2020-03-01', k)),
    values: Array.from({ length: 60 }, (_, k) => 50 + k) }`;

  async function interrupt(code, sign = ({ text }) => text().includes('begun')) {
    const cell = start(code);
    while (!sign(cell)) expect(await Promise.race([cell.done, sleep(20)])).toBeUndefined();
    expect(await ask('interrupt_request', {}, 'control').done).toEqual({ type: 'interrupt_reply', status: 'ok' });
    const reply = await cell.done;
    expect(reply).toMatchObject({ status: 'error', ename: 'Interrupted' });
    expect((await execute('await sleep(50); kept')).outputs.slice(1)).toMatchObject([{ text: '42\n' }]);
    return { ...reply, text: cell.text() };
  }

  test.each([
    ['a loop', 'while (true);'],
    ['a loop after an await', 'await sleep(1);\nouter: for (;;) do continue outer; while (true);'],
    ['a loop that catches errors', 'for (;;) try { await sleep(1); console.log("more"); } catch {}'],
    ['a loop that prints without end', 'for (;;) console.log("more");'],
    ['a wait that never ends', 'await new Promise(() => {});'],
  ])('stops %s, and keeps the variables', async (_, code) => {
    const { traceback } = await interrupt(`console.log('begun');\n${code}`);
    expect(traceback[1]).toContain(code.split('\n').at(-1));
  });

  test.each([
    [
      'fits',
      `await fitReproduction({ cases: [${CASES}], model: 'constant', cache: false, chains: 16, draws: 20000 });`,
    ],
    ['agents', 'await simulateAgents({ agents: 2e5, days: 3000 }, { cache: false, threads: 1 });'],
    ['agents on threads', 'await simulateAgents({ agents: 2e5, days: 3000 }, { cache: false, threads: 2 });'],
  ])('stops %s', async (_, code) => {
    const hasProgress = ({ outputs }) => outputs.some(({ data }) => data?.['text/html']?.includes('<progress'));
    await interrupt(code, hasProgress);
    await expect.poll(async () => Number((await execute(LOAD)).text), { timeout: 5000 }).toBeLessThan(0.1);
  });

  test('stops a loop that has been compiled to machine code', () =>
    interrupt(
      "await null; function spin(turns: number) { for (let k = 0; k < turns; k++); }\nspin(1e8); console.log('begun'); spin(Infinity);",
    ));

  test('ends a loop over a slow stream, which prints into no later cell', async () => {
    await interrupt(`let push: () => void; globalThis['push'] = () => push(); await null; console.log('begun');
      async function* items() { yield new Promise<void>((resume) => (push = resume)); }
      for await (const item of items()) console.log('late');`);
    expect(await execute("globalThis['push'](); await sleep(10);")).toMatchObject({ status: 'ok', text: '' });
  });

  test('lets a module that is being loaded finish', async () => {
    const slow =
      "console.log('begun'); Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500); exports.whole = true;";
    const load = `require(${JSON.stringify(write(join(newFolder(), 'slow.cjs'), slow))}).whole`;
    await interrupt(load);
    expect((await execute(load)).text).toBe('true\n');
  });

  test('leaves threads to be had again, and does nothing to an idle kernel', async () => {
    await ask('interrupt_request', {}, 'control').done;
    const again = '(await simulateAgents({ agents: 1e4, days: 2 }, { cache: false, threads: 2 })).days.length';
    expect(await execute(again)).toMatchObject({ status: 'ok', text: '3\n' });
  });

  test.skipIf(process.platform === 'win32')("breaks into code that is not the cell's own", () =>
    interrupt("console.log('begun'); eval('for (;;);');"),
  );
});

test('our runner clears outputs, and updates what an earlier cell has shown', async () => {
  const collector = new OutputCollector();
  const cells = [];
  for (const code of [
    "import { newDisplay } from 'tslab'; const shown = newDisplay(); shown.text('old');",
    "console.log('gone'); console.clear(); console.log('stays'); shown.text('new');",
  ]) {
    cells.push([]);
    await kernel.execute(
      code,
      60,
      collector.into(cells.at(-1), () => {}),
    );
  }
  expect(cells).toMatchObject([[{ data: { 'text/plain': 'new' } }], [{ text: 'stays\n' }]]);
  collector.into(cells[1], () => {})({ header: { msg_type: 'clear_output' }, content: { wait: false } });
  expect(cells[1]).toEqual([]);
});

test('a cell that cannot be stopped says so, and the kernel can still be shut down', { tags: 'slow' }, async () => {
  const cell = start(`await null; console.log('begun'); ${STUCK}`);
  await cell.prints('begun');
  kernel.interrupt();
  await cell.prints('restart the kernel');
  expect(await ask('shutdown_request', { restart: true }, 'control').done).toMatchObject({
    status: 'ok',
    restart: true,
  });
  await kernel.ended;
});
