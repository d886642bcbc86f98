// How long the rest of a run will take, from how fast this machine has been so far.
import { sum } from 'simple-statistics';
import { isSwitchedOn } from '../host/settings.js';

/**
 * Rough seconds on two cores, beside other notebooks: for our longer ones, and for the others of a folder. Only their
 * ratios count, and only for the order of starting and for the time left.
 */
export const SECONDS: Record<string, { usual: number; full?: number }> = {
  'travel-restrictions': { usual: 7 },
  'travel-restrictions/3-results.ipynb': { usual: 14 },
  'reproduction-number': { usual: 12 },
  'reproduction-number/3.1-results.ipynb': { usual: 32 },
  'reproduction-number/3.2-air-travel.ipynb': { usual: 25 },
  'what-if-europe/3-disease-spreading.ipynb': { usual: 13 },
  'what-if-europe/4-results.ipynb': { usual: 62 },
  'what-if-europe/5-calibration.ipynb': { usual: 55, full: 450 },
  'your-data': { usual: 10 },
  'classroom/5-bayesian-r.ipynb': { usual: 11 },
  'beyond/1-hindsight.ipynb': { usual: 55, full: 670 },
  'beyond/2-how-firm.ipynb': { usual: 40, full: 200 },
  'beyond/3-coupled-model.ipynb': { usual: 9, full: 75 },
  'beyond/4-agents-future-work.ipynb': { usual: 22, full: 570 },
};
const OTHER_SECONDS = 4;

/** `name` is FOLDER/FILE. */
export function effortOf(name: string): number {
  const { usual = OTHER_SECONDS, full = usual } = SECONDS[name] ?? SECONDS[name.split('/')[0]] ?? {};
  return isSwitchedOn('OUTBREAK_FULL') ? full : usual;
}

export class TimeLeft {
  private readonly open: Set<string>;
  private readonly started = new Map<string, number>();
  private readonly done = { effort: 0, seconds: 0 };

  /** `lanes` of the notebooks run at a time. `now` is in seconds. */
  constructor(
    names: string[],
    private readonly lanes: number,
    private readonly now = (): number => performance.now() / 1000,
  ) {
    this.open = new Set(names);
  }

  start(name: string): void {
    this.started.set(name, this.now());
  }

  /** One that never started came from the cache, and says nothing of the machine. */
  end(name: string): void {
    this.open.delete(name);
    if (!this.started.has(name)) return;
    this.done.effort += effortOf(name);
    this.done.seconds += this.spentOn(name);
  }

  /** Nothing until a notebook has been timed. */
  text(): string | undefined {
    if (this.done.effort === 0) return undefined;
    const pace = this.done.seconds / this.done.effort;
    const each = [...this.open].map((name) => Math.max(0, pace * effortOf(name) - this.spentOn(name)));
    const seconds = Math.max(sum(each) / this.lanes, ...each);
    if (seconds < 55) return `about ${Math.max(10, 10 * Math.round(seconds / 10))} s`;
    return `about ${Math.round(seconds / 60)} min`;
  }

  private spentOn(name: string): number {
    return this.now() - (this.started.get(name) ?? this.now());
  }
}
