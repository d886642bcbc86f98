// A kernel as the editor sees it: one id and its WebSockets, which stay while processes come and go.
import { randomUUID } from 'node:crypto';
import type { WebSocket } from 'ws';
import { messageOf } from '../../core/errors.js';
import { KERNEL_NAME } from '../../notebook/ipynb.js';
import { UNSTOPPABLE_KEY } from '../../notebook/outputs.js';
import { Kernel } from '../client.js';
import { newMessage, type Message } from '../wire.js';
import { Audience } from './audience.js';

/** For each cell. More would freeze the page, and with it the button that stops the cell. */
const MAX_PRINTED = 200_000;

/** Undefined for what is no message. */
function messageIn(data: Buffer): (Message & { channel?: string }) | undefined {
  try {
    const message = JSON.parse(data.toString()) as Message;
    return typeof message.header.msg_type === 'string' ? message : undefined;
  } catch {
    return undefined;
  }
}

export class ServedKernel {
  readonly id = randomUUID();
  private readonly audience = new Audience();
  private state = 'starting';
  private lastActivity = new Date();
  private printed = 0;
  /** Undefined if it did not start, or has been stopped. */
  private process: Promise<Kernel | undefined>;

  /** `folder` is asked at each start, as the notebook may have moved. */
  constructor(public folder: () => string) {
    this.process = this.start();
  }

  get model(): object {
    const { id, state: execution_state, lastActivity: last_activity, audience } = this;
    return { id, name: KERNEL_NAME, last_activity, execution_state, connections: audience.sockets.length };
  }

  connect(socket: WebSocket, query: URLSearchParams): void {
    const sessions = this.audience.admit(socket, query);
    socket.on('error', () => socket.terminate());
    socket.on('message', (data: Buffer) => {
      const message = messageIn(data);
      const channel = message?.channel ?? 'shell';
      if (!message) return socket.close(1007, 'That is no kernel message.');
      sessions.add(message.header.session);
      if (channel === 'shell' || channel === 'control')
        void this.process.then((kernel) => kernel?.send(channel, message));
    });
    // A page that is loaded again would not hear of a cell that still runs.
    if (this.state === 'busy') this.announce('busy');
  }

  interrupt(): void {
    void this.process.then((kernel) => kernel?.interrupt());
  }

  async restart(): Promise<void> {
    this.state = 'starting';
    await this.replace(() => this.start());
  }

  async stop(): Promise<void> {
    await this.replace(() => undefined);
    for (const socket of this.audience.sockets) socket.close(1000);
  }

  private replace(next: () => Promise<Kernel | undefined> | undefined): Promise<unknown> {
    return (this.process = this.process.then(async (kernel) => {
      kernel?.listeners.clear();
      await kernel?.stop();
      return next();
    }));
  }

  private async start(): Promise<Kernel | undefined> {
    try {
      const kernel = await Kernel.start({ folder: this.folder() });
      this.state = 'idle';
      kernel.listeners.add((message, channel) => {
        if (message.parent_header.session !== kernel.session) this.forward(channel, message);
      });
      void kernel.ended.then((how) => {
        // With no listener, we ended it ourselves.
        if (kernel.listeners.size === 0) return;
        console.warn(`A kernel ended (${how}), and is started again.`);
        this.announce('restarting');
        void this.restart();
      });
      return kernel;
    } catch (error) {
      console.warn(messageOf(error));
      this.announce('dead');
      return undefined;
    }
  }

  private announce(state: string): void {
    this.forward('iopub', newMessage(this.id, 'status', { execution_state: state }));
  }

  private forward(channel: string, message: Message): void {
    const { header, content, metadata } = message;
    this.lastActivity = new Date();
    if (header.msg_type === 'status') this.state = String(content.execution_state);
    if (['execute_input', 'clear_output'].includes(header.msg_type)) this.printed = 0;
    if (header.msg_type === 'stream' && !(UNSTOPPABLE_KEY in metadata) && !this.fit(content as { text: string }))
      return;
    this.audience.send(channel, message);
  }

  /** Cuts a print to what the cell has left. False if that is nothing. */
  private fit(stream: { text: string }): boolean {
    const room = MAX_PRINTED - this.printed;
    this.printed += stream.text.length;
    if (stream.text.length > room)
      stream.text = `${stream.text.slice(0, room)}\n[Cut off after ${MAX_PRINTED} characters.]\n`;
    return room >= 0;
  }
}
