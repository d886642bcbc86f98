// R in sliding windows for one region of the user's file, as `outbreak rt` gives it.
import { chart } from '../../../charts/panels.js';
import { messageOf } from '../../../core/errors.js';
import { flagAt } from '../../../core/flags.js';
import { estimateRt, firmBand } from '../../../inference/cori.js';
import type { Moments } from '../../../models/day-distribution.js';
import type { CaseFile } from '../../../reader/cases.js';
import { element } from '../dom.js';
import { headlines, plot, table, warningLines } from '../outputs.js';
import { SETTINGS } from './file-settings.js';

type Region = CaseFile['regions'][0];
type Span = { from?: string; until?: string };

export interface WindowsPanel {
  node: HTMLElement;
  show(this: void, cases: Region, span: Span, serialInterval?: Moments): void;
}

export function windowsPanel(): WindowsPanel {
  const [numbers, rows, estimate] = [headlines(), table('windows', ''), plot('rt', 'R in windows of seven days')];
  const [basis, doubts] = [element('p', { class: 'aside' }), element('div')];

  function draw(cases: Region, { from, until }: Span, serialInterval: Moments): Record<string, string | number | null> {
    const { windows, flags } = estimateRt(cases, { serialInterval, from, until });
    const firm = firmBand(windows);
    basis.textContent = `Cori's estimator takes the serial interval of ${serialInterval.mean} days (sd ${serialInterval.sd}). Unlike the answer above, it allows for no delay, and takes every count as it stands.`;
    doubts.replaceChildren(...warningLines(flags.map((flag) => `${flagAt(SETTINGS, flag)}.`)));
    estimate.show(
      chart({
        curves: [{ name: '', x: windows.map(({ end }) => end), ...firm }],
        notes: ['Weeks with too few cases to tell are left out'],
        marks: [{ y: 1 }],
        x: { title: 'Last day of the week' },
        y: { title: 'Reproduction number' },
        height: 260,
      }),
    );
    rows.show(windows.map((window) => ({ ...window })));
    const last = windows.findLast((_, k) => firm.y[k] !== null);
    return last ? { 'Latest R that can be told': last.mean, 'In the week to': last.end } : {};
  }

  return {
    node: element(
      'div',
      {},
      element('h2', {}, 'A quick estimate'),
      basis,
      doubts,
      numbers.node,
      estimate.node,
      rows.node,
    ),
    show(cases, span, serialInterval) {
      const total = { Cases: cases.cumulative.findLast((own) => own !== null) ?? null };
      basis.textContent = "For R by Cori's estimator, choose a disease or set the serial interval.";
      doubts.replaceChildren();
      estimate.node.hidden = rows.node.hidden = true;
      numbers.show(total);
      try {
        if (serialInterval) numbers.show({ ...total, ...draw(cases, span, serialInterval) });
      } catch (error) {
        basis.textContent = `There is none. ${messageOf(error)}`;
      }
    },
  };
}
