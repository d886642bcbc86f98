// What a page gets when its socket comes back.
import { expect, test } from 'vitest';
import { Audience } from '../../lib/kernel/server/audience.js';
import { Backlog } from '../../lib/kernel/server/backlog.js';
import { newMessage } from '../../lib/kernel/wire.js';

const CELL = newMessage('ada', 'execute_request', {}).header;
const answer = (type, text) => newMessage('kernel', type, { text }, CELL);

function connect(audience, query) {
  const socket = { OPEN: 1, readyState: 1, texts: [], terminate: () => (socket.readyState = 3) };
  socket.send = (json) => socket.texts.push(JSON.parse(json).content.text);
  return Object.assign(socket, { sessions: audience.admit(socket, new URLSearchParams(query)) });
}

test('a client gets what it has missed, with its own replies, and a new one gets nothing old', () => {
  const audience = new Audience();
  const [ada, ben] = ['ada', 'ben'].map((id) => connect(audience, { session_id: id }));
  ada.sessions.add('ada');
  audience.send('iopub', answer('stream', 'before'));
  for (const socket of [ada, ben]) socket.terminate();
  audience.send('iopub', answer('stream', 'during'));
  audience.send('shell', answer('execute_reply', 'reply'));
  const back = ['ada', 'ben', 'cy'].map((id) => connect(audience, { session_id: id }).texts);
  expect(back).toEqual([['during', 'reply'], ['during'], []]);
  expect(connect(audience, { session_id: 'ada' }).texts).toEqual([]);
  expect(connect(audience, { session_id: 'ada', heard: 2 }).texts).toEqual(['reply']);
  expect(audience.sockets).toHaveLength(3);
});

test('a flood of output takes bounded room, leaves a notice, and does not push out a reply', () => {
  const backlog = new Backlog({ outputs: 10_000, others: 2000 });
  backlog.add('shell', answer('execute_reply', 'reply'));
  for (let k = 1; k <= 1000; k++) backlog.add('iopub', answer('stream', `line ${k}`));
  const kept = backlog.after(0).map(({ json }) => json);
  expect(kept.join('').length).toBeLessThan(12_000);
  const texts = kept.map((json) => JSON.parse(json).content.text);
  expect([texts[0], texts[1], texts.at(-1)]).toEqual(['reply', expect.stringContaining('was lost'), 'line 1000']);
  expect(backlog.after(1000)).toHaveLength(1);
});
