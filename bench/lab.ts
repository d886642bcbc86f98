import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Page } from 'playwright-core';
import { median } from 'simple-statistics';
import type { Finding } from './measure.js';

const SLIDERS = { seir: 'r0', fit: 'r0', travel: 'mobility', reproduction: 'reopened' };

/** Opens views of a fresh lab, in Chromium with no GPU. */
async function inLab<T>(work: (open: (view: string) => Promise<Page>) => Promise<T>): Promise<T> {
  const out = mkdtempSync(join(tmpdir(), 'outbreak-bench-'));
  execFileSync(process.execPath, ['dist/cli/main.js', 'lab', '--out', out]);
  const args = ['--disable-gpu', '--disable-background-networking'];
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium', args });
  const result = await work(async (view) => {
    const page = await browser.newPage();
    await page.goto(`${pathToFileURL(join(out, 'lab/index.html')).href}#view=${view}`);
    return page;
  });
  await browser.close();
  rmSync(out, { recursive: true });
  return result;
}

/** From an edit of a formula in the gallery's largest model to the frame after the one that shows its curves. */
export function editToPicture(): Promise<Finding> {
  return inLab(async (open) => {
    const page = await open('model');
    await page.selectOption('#example', 'vaccine');
    await page.getByText('300 days').waitFor();
    const times = await page.locator('#model').evaluate(async (editor: HTMLTextAreaElement) => {
      const taken: number[] = [];
      while (taken.length < 15) {
        await new Promise((rested) => setTimeout(rested, 700));
        const [started, before] = [performance.now(), document.querySelector('.js-line')?.getAttribute('d')];
        editor.value = editor.value.replace(/S -> E at .*force/, `S -> E at ${1 + (taken.length + 1) / 50} * force`);
        editor.dispatchEvent(new Event('input'));
        while (document.querySelector('.js-line')?.getAttribute('d') === before)
          await new Promise(requestAnimationFrame);
        await new Promise(requestAnimationFrame);
        taken.push(performance.now() - started);
      }
      return taken;
    });
    return { what: 'from an edit to the picture in the lab, milliseconds', value: median(times), atMost: 200 };
  });
}

/** From the move of a slider to the frame after the one that shows it. */
export default function lab(): Promise<Finding[]> {
  return inLab(async (open) => {
    const findings: Finding[] = [];
    for (const [view, key] of Object.entries(SLIDERS)) {
      const page = await open(view);
      if (view === 'reproduction') await page.getByText('Done.').waitFor();
      const times = await page.locator(`#control-${key}`).evaluate(async (slider: HTMLInputElement) => {
        const taken: number[] = [];
        while (taken.length < 15) {
          const started = performance.now();
          slider.stepUp();
          slider.dispatchEvent(new Event('input'));
          for (let frames = 0; frames < 2; frames++) await new Promise(requestAnimationFrame);
          taken.push(performance.now() - started);
        }
        return taken;
      });
      findings.push({ what: `${view}: milliseconds to redraw`, value: median(times), atMost: 100 });
      await page.close();
    }
    return findings;
  });
}
