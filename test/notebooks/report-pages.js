// The report as a reader uses it. notebooks.check.js runs this on the report that it has built.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { inEachBrowser } from '../support/browser.js';
import { needing, PDFTOTEXT, readJson } from '../support/index.js';
import { faultsOnScreen, figuresDrawn, PHONE, print } from '../support/pages.js';

const TABLE_3 = 'notebooks/reproduction-number/3.1-results.html';

/** In the page: the text of what the address leads to, if it is marked and its top is on screen. */
function landing() {
  const target = document.querySelector(':target');
  const { top, bottom } = target.getBoundingClientRect();
  const isSeen = top >= 0 && Math.min(bottom, top + 100) <= innerHeight;
  return isSeen && getComputedStyle(target).outlineStyle !== 'none' && target.textContent.replace(/\s+/g, ' ').trim();
}

export function testReportPages(out) {
  const addressOf = (path) => pathToFileURL(join(out, path)).href;

  test('each scored claim links to its own row, and each result from there to a table or figure', () => {
    const pages = new Map();
    const textOf = (address) => {
      const file = address.replace(/#.*/, '');
      if (!pages.has(file)) pages.set(file, readFileSync(new URL(file), 'utf8'));
      return pages.get(file);
    };
    const links = [...textOf(addressOf('index.html')).matchAll(/<td>\s*<a href="(notebooks[^"]*)"/g)];
    const scorecard = readJson(out, 'scorecard.json');
    expect(links.length).toBe(scorecard.filter((row) => row.reproduced !== null || row.verdict === 'differs').length);
    const withoutEvidence = [];
    for (const [, link] of links) {
      const address = new URL(link, addressOf('index.html'));
      const row = new RegExp(`<tr [^>]*id="${address.hash.slice(1)}">[^]*?</tr>`).exec(textOf(address.href))[0];
      const onward = [...row.matchAll(/class="evidence" href="(.*?)"/g)].map(([, href]) => new URL(href, address));
      for (const { href, hash } of onward) expect(textOf(href).includes(`id="${hash.slice(1)}"`), href).toBe(true);
      if (onward.length === 0 && !row.includes('not a result')) withoutEvidence.push(link);
    }
    expect(withoutEvidence).toEqual([]);
  });

  inEachBrowser('the report', ({ open }) => {
    const rowsShown = (page) =>
      page.$$eval('tr[data-verdict]:not([hidden])', (rows) => rows.map((row) => row.textContent));
    async function search(page, text) {
      await page.$eval('[name=search]', (box) => box.select());
      await page.type('[name=search]', text);
      return rowsShown(page);
    }

    test('the filter finds symbols as they are typed, and does not cover the link that has the focus', async () => {
      const { page, problems } = await open(addressOf('index.html'), { width: 820, height: 700 });
      expect(await search(page, 'R0 malta')).toContainEqual(expect.stringContaining('Malta: R₀'));
      expect(await search(page, 'rho italy')).toContainEqual(expect.stringMatching(/ρ.*Italy/));
      await search(page, 'tstar');
      await page.$$eval('.paper-scores tr:not([hidden]) a', (links) => links.at(-1).focus());
      await page.keyboard.down('Shift');
      for (let step = 0; step < 20; step++) {
        await page.keyboard.press('Tab');
        const gap = await page.$eval(
          '.filter',
          (bar) => document.activeElement.getBoundingClientRect().top - bar.getBoundingClientRect().bottom,
        );
        expect(gap).toBeGreaterThanOrEqual(0);
      }
      await page.keyboard.up('Shift');
      expect(problems).toEqual([]);
    });

    test('on a phone a claim leads to its row and on to its line of Table 3, and Back finds the filter as it was', async () => {
      const { page, problems } = await open(addressOf('index.html'), PHONE);
      await page.click('[name=verdict][value=differs]');
      const differing = readJson(out, 'scorecard.json').filter(({ verdict }) => verdict === 'differs');
      expect(await rowsShown(page)).toHaveLength(differing.length);
      const found = await search(page, 'slovakia rt');
      expect(await faultsOnScreen(page)).toEqual([]);
      await Promise.all([
        page.waitForNavigation(),
        page.click('.paper-scores tr:not([hidden]) a[href*="#claim-rt-slovakia"]'),
      ]);
      expect(await faultsOnScreen(page)).toEqual([]);
      expect(await page.evaluate(landing)).toMatch(/^Slovakia: .*Rt/);
      await page.$eval(':target .evidence', (link) => link.click());
      await page.waitForFunction(() => location.hash.startsWith('#table-3'));
      expect(await page.evaluate(landing)).toMatch(/^Slovakia †/);
      await page.evaluate(() => history.go(-2));
      await page.waitForSelector('.filter output:not(:empty)');
      expect([await rowsShown(page), problems]).toEqual([found, []]);
    });

    test('the contents come back when the window widens, and the code switch carries over to the next page', async () => {
      const first = addressOf('notebooks/travel-restrictions/2.1-epidemiology-model.html');
      const { page } = await open(first, { width: 820, height: 900 });
      const shown = (selector) => page.$$eval(selector, (all) => all.filter((one) => one.checkVisibility()).length);
      expect(await shown('nav.site details a')).toBe(0);
      await page.setViewport({ width: 1300, height: 900 });
      await expect.poll(() => shown('nav.site details a'), { timeout: 90_000 }).toBeGreaterThan(30);
      await figuresDrawn(page);
      expect(await shown('details.code pre')).toBe(0);
      await page.click('#show-code');
      expect(await shown('details.code pre')).toBe(await shown('details.code'));
      await Promise.all([page.waitForNavigation(), page.click('a[rel=next]')]);
      expect(await shown('details.code pre')).toBeGreaterThan(0);
    });

    test('the provenance fits a phone', async () => {
      const { page } = await open(addressOf('provenance.html'), PHONE);
      expect(await faultsOnScreen(page)).toEqual([]);
    });

    needing({ pdftotext: PDFTOTEXT }, 'on A4', () => {
      test('a page of wide tables, tall figures and maps is printed whole', async () => {
        const { page } = await open(addressOf(TABLE_3));
        const { faults, figures, text } = await print(page);
        expect(faults).toEqual([]);
        // The figure of all countries takes more than one sheet.
        expect(figures).toBeGreaterThan(await page.$$eval('.chart', (all) => all.length));
        expect(text).toContain('Adaptation time');
      });
    });
  });
}
