import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  symlinkSync,
  utimesSync,
} from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { MAX_BODY_BYTES, MAX_FILE_BYTES } from '../../lib/kernel/server/http.js';
import { startServer } from '../../lib/kernel/server/server.js';
import { Uploads } from '../../lib/kernel/server/uploads.js';
import { clientOf } from '../support/editor-server.js';
import { isRunning, MKFIFO, needing, newFolder, readJson, write, writeNotebook, STUCK } from '../support/index.js';

const [folder, outside, assets] = [newFolder(), newFolder(), newFolder()];
write(join(outside, 'secret.txt'), 'secret');
write(join(assets, 'editor.js'), 'start()');
write(join(folder, 'page.html'), '<script></script>');
let server, client;

beforeAll(async () => {
  server = await startServer({ folder, assets, page: JSON.stringify });
  client = clientOf(server.address);
});
afterAll(() => server.close());

const files = (method, path, body) => client.send(method, `/api/contents/${path}`, body);
const statusOf = async (reply) => (await reply).status;
const asText = (content) => ({ type: 'file', format: 'text', content });
const onDisk = (path) => readFileSync(join(folder, path), 'utf8');
const inTrash = (path) =>
  readdirSync(join(folder, '.outbreak-trash'))
    .filter((time) => existsSync(join(folder, '.outbreak-trash', time, path)))
    .map((time) => onDisk(join('.outbreak-trash', time, path)));

describe('the guards', () => {
  const ROUTES = [
    ['GET', '/'],
    ['GET', '/static/editor.js'],
    ['GET', '/files/page.html'],
    ['GET', '/api/contents'],
    ['GET', '/api/kernelspecs'],
    ['PUT', '/api/contents/new.txt', asText('')],
    ['POST', '/api/kernels'],
    ['POST', '/api/sessions', { path: 'a.ipynb' }],
  ];

  test.each([
    ['no token', () => ({})],
    ['a wrong token', () => ({ authorization: `token ${client.token.slice(1)}0` })],
    ['another host', (own) => ({ ...own, host: `example.invalid:${client.port}` })],
    ['another origin', (own) => ({ ...own, origin: 'http://example.invalid' })],
    ['a page on another port', (own) => ({ ...own, origin: 'http://127.0.0.1:1' })],
    ['a page from a file', (own) => ({ ...own, origin: 'null' })],
  ])('refuse %s, on every route and socket', async (_, headersOf) => {
    const headers = headersOf({ authorization: `token ${client.token}` });
    for (const [method, path, body] of ROUTES)
      expect(await statusOf(client.send(method, path, body, headers)), path).toBe(403);
    await expect(client.connect('any', { query: '', headers })).rejects.toThrow('403');
    await expect(client.connect('any')).rejects.toThrow('404');
    expect(existsSync(join(folder, 'new.txt'))).toBe(false);
    expect((await client.send('GET', '/api/kernels')).body).toEqual([]);
  });

  test('each server has a token of its own', async () => {
    const other = await startServer({ folder, assets, page: JSON.stringify });
    await other.close();
    expect(client.token).toMatch(/^[0-9a-f]{48}$/);
    expect(other.address).not.toContain(client.token);
  });

  test.runIf(process.platform === 'linux')('it listens on loopback only', () => {
    const port = Number(client.port).toString(16).toUpperCase().padStart(4, '0');
    const listening = [...readFileSync('/proc/net/tcp', 'utf8').matchAll(new RegExp(`(\\w+):${port} 0+:0000 0A`, 'g'))];
    expect(listening.map(([, host]) => host)).toEqual(['0100007F']);
  });

  test("the page's cookie only reads files, and only for that page", async () => {
    const page = await client.send('GET', `/?token=${client.token}`, undefined, {});
    expect(JSON.parse(page.body)).toEqual({ token: client.token, assetsUrl: '/static/' });
    const [cookie] = page.headers['set-cookie'][0].split(';');
    expect(cookie).not.toContain(client.token);
    const statuses = (headers) =>
      Promise.all(ROUTES.map(([method, path, body]) => statusOf(client.send(method, path, body, headers))));
    expect(await statuses({ cookie })).toEqual([403, 200, 200, 403, 403, 403, 403, 403]);
    expect(new Set(await statuses({ cookie, 'sec-fetch-site': 'same-site' }))).toEqual(new Set([403]));
    expect((await client.send('GET', '/files/page.html')).headers['content-security-policy']).toBe('sandbox');
  });

  test('the address that a browser is started with works once', async () => {
    const use = () => client.send('GET', `/${new URL(server.launchAddress).search}`, undefined, {});
    expect(await use()).toMatchObject({ status: 302, headers: { location: server.address } });
    expect(await statusOf(use())).toBe(403);
  });

  test('no path and no link leads out, or to a hidden file', async () => {
    symlinkSync(outside, join(folder, 'out'), 'junction');
    symlinkSync(join(outside, 'secret.txt'), join(folder, 'link.txt'));
    symlinkSync(join(outside, 'planted.txt'), join(folder, 'dangling.txt'));
    symlinkSync(write(join(folder, '.git/config'), 'secret'), join(folder, 'config.txt'));
    symlinkSync(write(join(folder, 'own.txt'), 'own'), join(folder, 'alias.txt'));
    const up = `../${basename(outside)}/secret.txt`;
    const paths = [up, encodeURIComponent(up), up.replaceAll('.', '%2e'), up.replaceAll('/', '%5C'), 'own.txt%00'];
    for (const path of [
      ...paths,
      'out/secret.txt',
      'out/planted.txt',
      'link.txt',
      'dangling.txt',
      '.git/config',
      'config.txt',
    ]) {
      const plain = decodeURIComponent(path);
      const replies = await Promise.all([
        client.send('GET', `/files/${path}`),
        client.send('GET', `/static/${path}`),
        client.send('POST', '/api/sessions', { path: plain }),
        files('GET', path),
        files('PUT', path, asText('changed')),
        files('DELETE', path),
        files('PATCH', path, { path: 'taken.txt' }),
        files('PATCH', 'own.txt', { path: plain }),
        files('POST', '', { copy_from: plain }),
        files('POST', `${path}/checkpoints`),
      ]);
      expect(new Set(replies.map(({ status }) => status)), path).toEqual(new Set([404]));
    }
    expect(await statusOf(files('POST', '', { type: 'file', ext: `/../${up}` }))).toBe(400);
    mkdirSync(join(folder, 'rigged'));
    symlinkSync(outside, join(folder, 'rigged/.ipynb_checkpoints'), 'junction');
    write(join(folder, 'rigged/a.txt'), '');
    expect(await statusOf(files('POST', 'rigged/a.txt/checkpoints'))).toBe(403);

    expect(readdirSync(outside)).toEqual(['secret.txt']);
    expect(readFileSync(join(outside, 'secret.txt'), 'utf8')).toBe('secret');
    const listed = (await files('GET', '')).body.content.map(({ name }) => name);
    expect(listed.sort()).toEqual(['alias.txt', 'own.txt', 'page.html', 'rigged']);
    expect((await files('GET', 'alias.txt')).body.content).toBe('own');
  });

  test('an upload over the limit is refused with that limit, whole or in parts', async () => {
    const headers = { authorization: `token ${client.token}`, 'content-length': MAX_BODY_BYTES + 1 };
    expect(await client.send('PUT', '/api/contents/big.csv', '{', headers)).toMatchObject({
      status: 413,
      body: { message: expect.stringContaining('100 MB') },
    });
    const [uploads, half] = [new Uploads(), Buffer.alloc(MAX_FILE_BYTES / 2)];
    for (const part of [1, 2]) uploads.add('big.csv', half, part);
    expect(() => uploads.add('big.csv', Buffer.alloc(1), -1)).toThrow('big.csv has more than 100 MB');
  });

  test('a bad request gets its cause', async () => {
    write(join(folder, 'broken.ipynb'), '{');
    write(join(folder, 'picture.png'), Buffer.from([0xff, 0xfe, 0x80]));
    for (const [reply, status, cause] of [
      [files('PUT', 'a.txt', '{'), 400, 'JSON'],
      [files('PUT', 'a.txt', { type: 'file' }), 400, 'content'],
      [files('PUT', 'a.ipynb', { type: 'notebook', content: {} }), 400, 'not a notebook'],
      [files('PUT', 'none/a.txt', asText('')), 404, 'no folder "none"'],
      [files('GET', 'broken.ipynb'), 400, 'broken.ipynb is not a notebook'],
      [files('GET', 'picture.png?format=text'), 400, 'UTF-8'],
      [files('GET', '%E0'), 400, 'encoded'],
      [files('DELETE', ''), 400, 'own folder'],
      [client.send('POST', '/api/kernels', { name: 'python3' }), 400, 'python3'],
    ])
      expect(await reply).toMatchObject({ status, body: { message: expect.stringContaining(cause) } });
  });

  needing({ mkfifo: MKFIFO }, 'a pipe', () => {
    test('is not opened', async () => {
      spawnSync(MKFIFO, [join(folder, 'pipe')]);
      for (const reply of [files('GET', 'pipe'), files('PUT', 'pipe', asText('')), client.send('GET', '/files/pipe')])
        expect(await statusOf(reply)).toBe(404);
    });
  });
});

describe('files', () => {
  test('are created, copied, renamed and deleted, and none replaces another', async () => {
    expect((await files('POST', '', { type: 'directory' })).body.path).toBe('Untitled Folder');
    expect(await statusOf(files('PATCH', 'Untitled%20Folder', { path: 'checkpoints' }))).toBe(200);
    const create = async (body) => (await files('POST', 'checkpoints', body)).body.name;
    expect(await create({ type: 'notebook' })).toBe('Untitled.ipynb');
    expect(await create({ type: 'notebook' })).toBe('Untitled1.ipynb');
    expect(await create({ type: 'file', ext: 'txt' })).toBe('untitled.txt');
    expect(await create({ copy_from: 'checkpoints/Untitled.ipynb' })).toBe('Untitled-Copy1.ipynb');
    expect(await statusOf(files('PATCH', 'checkpoints/untitled.txt', { path: 'checkpoints/Untitled.ipynb' }))).toBe(
      409,
    );
    await files('PATCH', 'checkpoints', { path: 'Fälle #1' });
    await files('PUT', 'F%C3%A4lle%20%231/checkpoints', { type: 'directory' });
    await files('PUT', 'F%C3%A4lle%20%231/checkpoints/a.txt', asText('work'));
    expect(await statusOf(files('DELETE', 'F%C3%A4lle%20%231'))).toBe(204);
    expect(existsSync(join(folder, 'Fälle #1'))).toBe(false);
    expect(inTrash('Fälle #1/checkpoints/a.txt')).toEqual(['work']);
  });

  test('an upload in parts appears only when it is whole', async () => {
    const part = (chunk, bytes) =>
      files('PUT', 'parts.bin', {
        type: 'file',
        format: 'base64',
        chunk,
        content: Buffer.from(bytes).toString('base64'),
      });
    await part(1, [0xff]);
    await part(2, [0]);
    expect(existsSync(join(folder, 'parts.bin'))).toBe(false);
    await part(-1, [7]);
    expect((await files('GET', 'parts.bin')).body).toMatchObject({ format: 'base64', content: '/wAH', size: 3 });
    expect(await statusOf(part(2, [1]))).toBe(400);
  });

  test('a save replaces the file in one step, and keeps its permissions', async () => {
    const file = write(join(folder, 'atomic.txt'), 'old');
    chmodSync(file, 0o640);
    const { mode } = statSync(file);
    linkSync(file, join(folder, 'reader.txt'));
    await files('GET', 'atomic.txt');
    await files('PUT', 'atomic.txt', asText('new'));
    expect([onDisk('atomic.txt'), onDisk('reader.txt'), statSync(file).mode]).toEqual(['new', 'old', mode]);
    expect(inTrash('atomic.txt')).toEqual([]);
  });

  test('a change on the disk is not overwritten unasked, even with the same size and time', async () => {
    const file = write(join(folder, 'shared.txt'), 'first');
    utimesSync(file, 1e9, 1e9);
    const { hash } = (await files('GET', 'shared.txt')).body;
    utimesSync(write(file, 'other'), 1e9, 1e9);
    await files('GET', '');
    await files('PATCH', 'shared.txt', { path: 'moved.txt' });
    expect(await statusOf(files('PUT', 'moved.txt', asText('mine')))).toBe(409);
    expect(onDisk('moved.txt')).toBe('other');

    // As JupyterLab does, before it asks the user.
    expect((await files('GET', 'moved.txt?content=0&hash=1')).body.hash).not.toBe(hash);
    expect(await statusOf(files('PUT', 'moved.txt', asText('mine')))).toBe(200);
    expect([onDisk('moved.txt'), inTrash('moved.txt')]).toEqual(['mine', ['other']]);
  });

  test('a checkpoint follows its file, and restores it', async () => {
    await files('PUT', 'draft.txt', asText('good'));
    const { id } = (await files('POST', 'draft.txt/checkpoints')).body;
    await files('PUT', 'draft.txt', asText('bad'));
    await files('PATCH', 'draft.txt', { path: 'final.txt' });
    expect((await files('GET', 'final.txt/checkpoints')).body).toMatchObject([{ id }]);
    await files('POST', `final.txt/checkpoints/${id}`);
    expect([onDisk('final.txt'), inTrash('final.txt')]).toEqual(['good', ['bad']]);
    await files('DELETE', `final.txt/checkpoints/${id}`);
    expect((await files('GET', 'final.txt/checkpoints')).body).toEqual([]);
  });

  test('a notebook cannot declare its own outputs trusted', async () => {
    const content = readJson(writeNotebook(join(folder, 'received.ipynb'), 'a\nb'));
    const output = { output_type: 'display_data', metadata: {}, data: { 'text/html': '<script></script>' } };
    Object.assign(content.cells[0], { metadata: { trusted: true }, outputs: [output] });
    write(join(folder, 'received.ipynb'), JSON.stringify(content));
    const isTrusted = async () => (await files('GET', 'received.ipynb')).body.content.cells[0].metadata.trusted;
    expect(await isTrusted()).toBe(false);
    await files('PUT', 'received.ipynb', { type: 'notebook', format: 'json', content });
    expect(await isTrusted()).toBe(true);
    expect(readJson(folder, 'received.ipynb').cells).toEqual([
      { ...content.cells[0], metadata: {}, source: ['a\n', 'b'] },
    ]);
  });
});

test(
  "a notebook's kernel runs in its folder, and is interrupted, restarted, revived and ended",
  { tags: 'slow' },
  async () => {
    mkdirSync(join(folder, 'deep/er'), { recursive: true });
    const { id, kernel, execute, start, heard, socket } = await client.session('deep/er/a.ipynb');
    const pidOf = async () => Number((await execute('process.stdout.write(String(process.pid)); undefined')).text);
    const first = await execute(
      "import { addDays } from 'outbreak-workbook'; console.log(addDays('2020-02-29', 1), process.cwd());",
    );
    expect(first.text).toBe(`2020-03-01 ${realpathSync(join(folder, 'deep/er'))}\n`);
    const second = await client.session('deep/er/a.ipynb');
    expect(second.kernel).toBe(kernel);

    const flood = start("for (;;) console.log('-'.repeat(99));");
    await flood.prints('[Cut off after 200000 characters.]');
    await client.send('POST', `/api/kernels/${kernel}/interrupt`);
    expect(await flood.done).toMatchObject({ ename: 'Interrupted' });
    expect(flood.text().length).toBeLessThan(200_100);
    expect(new Set(second.heard.map(({ channel }) => channel))).toEqual(new Set(['iopub']));

    const pid = await pidOf();
    await start(`await null; console.log('stuck'); ${STUCK}`).prints('stuck');
    expect(await client.send('POST', `/api/kernels/${kernel}/restart`)).toMatchObject({
      status: 200,
      body: { id: kernel },
    });
    expect(isRunning(pid)).toBe(false);
    expect(await execute('addDays')).toMatchObject({ ename: 'CompileError', execution_count: 1 });

    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    start('process.exit(7);');
    await vi.waitUntil(() => heard.some(({ content }) => content.execution_state === 'restarting'), {
      timeout: 60_000,
    });
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('exit code 7'));
    const last = await pidOf();
    expect(isRunning(last)).toBe(true);

    second.socket.send('no message');
    expect((await once(second.socket, 'close'))[0]).toBe(1007);
    await Promise.all([once(socket, 'close'), client.send('DELETE', `/api/sessions/${id}`)]);
    expect(isRunning(last)).toBe(false);
    for (const kind of ['sessions', 'kernels']) expect((await client.send('GET', `/api/${kind}`)).body).toEqual([]);
  },
);
