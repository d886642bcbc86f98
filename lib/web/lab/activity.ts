// The progress bar of a view, with its buttons to stop and to run again.
import { messageOf } from '../../core/errors.js';
import { showProgressWith } from '../../host/progress.js';
import { stopThreads } from '../../host/threads.js';
import { button, element } from './dom.js';

type Work = (signal: AbortSignal) => Promise<void>;

interface ActivityOptions {
  /** The label of the button that starts the work. */
  again?: string;
  /** Ends the threads of the work. By default those are all that the page has. */
  endThreads?: () => unknown;
}

export class Activity {
  endThreads: () => unknown;
  private current?: AbortController;
  private latest?: Work;
  private readonly bar = element('progress', { max: 1, value: 0, 'aria-label': 'Progress' });
  private readonly status = element('span', { role: 'status', class: 'aside' });
  private readonly stopButton = button('Stop', () => (this.stop('Stopped.'), this.againButton.focus()));
  private readonly againButton = button('Run again', () => {
    this.complain('');
    this.start(this.latest as Work);
    this.stopButton.focus();
  });
  readonly node = element(
    'div',
    { class: 'activity', hidden: '' },
    this.stopButton,
    this.againButton,
    this.bar,
    this.status,
  );

  constructor(
    private readonly complain: (message: string) => void,
    { again, endThreads = stopThreads }: ActivityOptions = {},
  ) {
    this.endThreads = endThreads;
    if (!again) return;
    this.againButton.textContent = again;
    this.node.prepend(this.againButton);
  }

  /** Stops any earlier work, and leaves this for the button to start. With none, the button is off. */
  offer(work: Work | undefined, status: string): void {
    this.stop(status);
    this.latest = work;
    this.node.hidden = false;
    this.againButton.disabled = !work;
    this.bar.value = 0;
  }

  /** For work that hears of its progress from a thread. Without a share, the bar only shows that there is work. */
  report(status: string, share?: number): void {
    if (this.status.textContent !== status) this.status.textContent = status;
    if (share === undefined) this.bar.removeAttribute('value');
    else this.bar.value = share;
  }

  /**
   * Takes the place of any earlier work. It must clear what it showed before, as it may be run again. Stopping ends the
   * threads; work that also waits must heed the signal.
   */
  start(work: Work): void {
    this.stop('Running…');
    const { signal } = (this.current = new AbortController());
    this.latest = work;
    this.node.hidden = this.stopButton.disabled = false;
    this.againButton.disabled = true;
    this.bar.value = 0;
    showProgressWith(() => ({ done, total }) => {
      if (!signal.aborted) this.bar.value = done / total;
    });
    work(signal).then(
      () => signal.aborted || ((this.bar.value = 1), this.finish('Done.')),
      (error: unknown) => signal.aborted || (this.stop('It could not run.'), this.complain(messageOf(error))),
    );
  }

  stop(status = ''): void {
    if (this.current) void this.endThreads();
    this.current?.abort();
    this.finish(status);
  }

  private finish(status: string): void {
    this.current = undefined;
    if (this.bar.position < 0) this.bar.value = 0;
    this.stopButton.disabled = true;
    this.againButton.disabled = false;
    this.status.textContent = status;
  }
}
