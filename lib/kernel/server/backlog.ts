// A kernel's latest messages, for a page whose socket has dropped. They are kept whether or not a page seems to be
// connected, as a socket that has failed may look open for minutes.
import { newMessage, type Message } from '../wire.js';

/** In characters, for each kernel. What ends a cell has room of its own, so that no flood of output can push it out. */
const ROOM = { outputs: 32e6, others: 4e6 };
const OUTPUTS = ['stream', 'display_data', 'update_display_data', 'execute_result'];
const LOST = '[Some output was lost while the page had no connection.]\n';

export interface Numbered {
  /** From 1. It also leads the JSON, where the page looks for it. */
  number: number;
  channel: string;
  /** The request that it answers. */
  parent: Message['parent_header'];
  json: string;
}

function numbered(number: number, channel: string, message: Message): Numbered {
  const { msg_id, msg_type } = message.header;
  const json = JSON.stringify({ number, ...message, msg_id, msg_type, channel, buffers: [] });
  return { number, channel, parent: message.parent_header, json };
}

class Latest {
  /** In the order of their coming. Unlike an array, a set gives up its first cheaply. */
  readonly messages = new Set<Numbered>();
  private size = 0;

  constructor(private readonly room: number) {}

  /** Returns those that no longer fit. */
  add(message: Numbered): Numbered[] {
    const dropped: Numbered[] = [];
    this.messages.add(message);
    this.size += message.json.length;
    for (const oldest of this.messages) {
      if (this.size <= this.room) break;
      this.delete(oldest);
      dropped.push(oldest);
    }
    return dropped;
  }

  delete(message: Numbered): void {
    if (this.messages.delete(message)) this.size -= message.json.length;
  }
}

export class Backlog {
  /** The number of the latest message. */
  count = 0;
  private readonly outputs: Latest;
  private readonly others: Latest;
  /** It stands in the place of the latest output that was dropped, and for all of that cell before it. */
  private gap?: Numbered;

  constructor(room = ROOM) {
    [this.outputs, this.others] = [new Latest(room.outputs), new Latest(room.others)];
  }

  add(channel: string, message: Message): Numbered {
    const added = numbered(++this.count, channel, message);
    if (OUTPUTS.includes(message.header.msg_type)) this.outputs.add(added).forEach((lost) => this.markGap(lost));
    else this.others.add(added);
    return added;
  }

  after(heard: number): Numbered[] {
    return [...this.outputs.messages, ...this.others.messages]
      .filter(({ number }) => number > heard)
      .sort((a, b) => a.number - b.number);
  }

  private markGap({ number, parent }: Numbered): void {
    if (this.gap && this.gap.parent.msg_id === parent.msg_id) this.others.delete(this.gap);
    const notice = newMessage(parent.session ?? '', 'stream', { name: 'stderr', text: LOST }, parent);
    this.gap = numbered(number, 'iopub', notice);
    this.others.add(this.gap);
  }
}
