// The pages that listen to a kernel. One whose socket drops gets what it has missed when it connects again.
import { randomUUID } from 'node:crypto';
import type { WebSocket } from 'ws';
import type { Message } from '../wire.js';
import { Backlog, type Numbered } from './backlog.js';

/** Each load of a page leaves one listener behind. */
const MAX_ABSENT = 100;

interface Listener {
  socket: WebSocket;
  /** Those that it has spoken for, whose replies it gets. */
  sessions: Set<string | undefined>;
  /** The number of the last message that went into an open socket. */
  sent: number;
}

function isPresent({ socket }: Listener): boolean {
  return socket.readyState === socket.OPEN;
}

function tell(listener: Listener, { number, channel, parent, json }: Numbered): void {
  if (!isPresent(listener)) return;
  if (channel === 'iopub' || listener.sessions.has(parent.session)) listener.socket.send(json);
  listener.sent = number;
}

export class Audience {
  /** By the `session_id` of their sockets. */
  private readonly listeners = new Map<string, Listener>();
  private readonly backlog = new Backlog();

  get sockets(): WebSocket[] {
    return [...this.listeners.values()].filter(isPresent).map(({ socket }) => socket);
  }

  /**
   * `query` is that of the socket's address. Our page says there which message it `heard` last, and any other client is
   * taken to have all that was sent. Returns the sessions that the socket speaks for, to add to.
   */
  admit(socket: WebSocket, query: URLSearchParams): Listener['sessions'] {
    const id = query.get('session_id') ?? randomUUID();
    const earlier = this.listeners.get(id);
    earlier?.socket.terminate();
    const sent = earlier ? Number(query.get('heard') ?? earlier.sent) : this.backlog.count;
    const listener = { socket, sessions: earlier?.sessions ?? new Set(), sent };
    this.listeners.set(id, listener);
    for (const missed of this.backlog.after(sent)) tell(listener, missed);
    const absent = [...this.listeners].filter(([, other]) => !isPresent(other));
    for (const [oldest] of absent.slice(0, -MAX_ABSENT)) this.listeners.delete(oldest);
    return listener.sessions;
  }

  send(channel: string, message: Message): void {
    const numbered = this.backlog.add(channel, message);
    for (const listener of this.listeners.values()) tell(listener, numbered);
  }
}
