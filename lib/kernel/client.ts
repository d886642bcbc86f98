// Our side of Jupyter's protocol.
import { randomUUID } from 'node:crypto';
import { Dealer, Subscriber } from 'zeromq';
import type { CellError } from '../notebook/cell-errors.js';
import { addressOf } from './connection.js';
import { spawnKernel, type KernelOptions, type KernelProcess } from './process.js';
import type { Converted } from './tslab.js';
import { decodeMessage, encodeMessage, newMessage, type Content, type Message } from './wire.js';

const START_SECONDS = 120;
const KNOCK_SECONDS = 0.3;

export type Ending =
  { status: 'ok' | 'timeout' } | { status: 'error'; error: CellError } | { status: 'died'; detail: string };

export type Listener = (message: Message, channel: 'shell' | 'control' | 'iopub') => void;

function endingOf({ status, ename, evalue, traceback }: Content): Ending {
  return status === 'ok' ? { status } : { status: 'error', error: { ename, evalue, traceback } as CellError };
}

/** A running kernel, spoken to over Jupyter's protocol. */
export class Kernel {
  /** Marks this client's own requests. */
  readonly session = randomUUID();
  /** They get every message that the kernel sends. */
  readonly listeners = new Set<Listener>();
  private readonly sockets = {
    shell: new Dealer({ linger: 0, sendHighWaterMark: 0, sendTimeout: 0 }),
    control: new Dealer({ linger: 0, sendHighWaterMark: 0, sendTimeout: 0 }),
    iopub: new Subscriber({ linger: 0, receiveHighWaterMark: 0 }),
  };

  private constructor(private readonly child: KernelProcess) {
    this.sockets.iopub.subscribe();
    for (const channel of ['shell', 'control', 'iopub'] as const) void this.listen(channel);
  }

  /** Tries again, as another program can take a port between our choosing it and the kernel's binding it. */
  static async start(options: KernelOptions, tries = 3): Promise<Kernel> {
    const kernel = new Kernel(await spawnKernel(options));
    // A subscriber misses what is sent before it has connected, so we knock until an answer comes on both sockets.
    let ending: Ending = { status: 'timeout' };
    for (let waited = 0; ending.status === 'timeout' && waited < START_SECONDS; waited += KNOCK_SECONDS) {
      ending = await kernel.request('kernel_info_request', {}, KNOCK_SECONDS);
    }
    if (ending.status === 'ok') return kernel;
    await kernel.stop();
    if (ending.status === 'died' && tries > 1) return Kernel.start(options, tries - 1);
    throw new Error(
      `The kernel did not start: ${'detail' in ending ? ending.detail : `no answer in ${START_SECONDS} s`}`,
    );
  }

  /** Resolves when its process has ended, with how. */
  get ended(): Promise<string> {
    return this.child.ended;
  }

  send(channel: 'shell' | 'control', message: Message): void {
    const socket = this.sockets[channel];
    // It fails if another program has taken the port. The kernel then dies, and `ended` says why.
    if (!socket.closed) socket.send(encodeMessage(this.child.connection.key, message)).catch(() => {});
  }

  execute(code: string, seconds: number, onOutput: (message: Message) => void, compiled?: Converted): Promise<Ending> {
    const content = { code, silent: false, store_history: true, user_expressions: {}, allow_stdin: false };
    return this.request('execute_request', { ...content, compiled }, seconds, onOutput);
  }

  interrupt(): void {
    this.send('control', newMessage(this.session, 'interrupt_request', {}));
  }

  async stop(): Promise<void> {
    for (const socket of Object.values(this.sockets)) socket.close();
    this.child.kill();
    await this.child.ended;
  }

  private async listen(channel: keyof Kernel['sockets']): Promise<void> {
    const { connection } = this.child;
    this.sockets[channel].connect(addressOf(connection, channel));
    for await (const frames of this.sockets[channel]) {
      const message = decodeMessage(connection.key, frames);
      if (message) for (const listener of this.listeners) listener(message, channel);
    }
  }

  /** A request is over when both its reply and the "idle" status that follows its output have come. */
  private request(
    type: string,
    content: object,
    seconds: number,
    onOutput?: (message: Message) => void,
  ): Promise<Ending> {
    const request = newMessage(this.session, type, content);
    return new Promise<Ending>((resolve) => {
      let reply: Ending | undefined;
      let idle = false;
      const listener: Listener = (message, channel) => {
        if (message.parent_header.msg_id !== request.header.msg_id) return;
        if (channel === 'shell') reply = endingOf(message.content);
        else if (message.header.msg_type === 'status') idle = message.content.execution_state === 'idle';
        else onOutput?.(message);
        if (reply && idle) end(reply);
      };
      const timer = setTimeout(() => end({ status: 'timeout' }), seconds * 1000);
      const end = (ending: Ending): void => {
        clearTimeout(timer);
        this.listeners.delete(listener);
        resolve(ending);
      };
      void this.ended.then((detail) => end({ status: 'died', detail }));
      this.listeners.add(listener);
      this.send('shell', request);
    });
  }
}
