// The socket to a kernel of the server. JupyterLab opens another at the same address when one drops.

/** By address, the number of the last message that has come. kernel/server/audience.ts sends those after it again. */
const heard = new Map<string, string>();

/** Messages as JSON, which every server speaks. A refused offer of the binary protocol is logged as an error. */
export class KernelSocket extends WebSocket {
  constructor(url: string | URL) {
    const address = String(url);
    super(heard.has(address) ? `${address}&heard=${heard.get(address)}` : address);
    // Once JupyterLab has given a socket up, it takes nothing that still comes through it.
    this.addEventListener('message', ({ data }: MessageEvent<string>) => {
      if (this.readyState === WebSocket.OPEN) heard.set(address, /^\{"number":(\d+)/.exec(data)?.[1] ?? '');
    });
  }
}
