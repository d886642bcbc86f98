// The drivers take a second to load, so each is loaded only when a browser is started with it.
import { afterAll, beforeAll } from 'vitest';
import { CHROMIUM, FIREFOX, needing } from './index.js';

const CHROMIUM_FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking'];
const WINDOW = { width: 1300, height: 900 };
/** The drivers' own half minute is too short on a busy machine. */
const PATIENCE_MS = 90_000;

/** One window for all pages, as each new one costs Chromium a second. */
export async function launch() {
  const { chromium } = await import('playwright-core');
  return chromium.launchPersistentContext('', { executablePath: CHROMIUM, args: CHROMIUM_FLAGS });
}

function problemsOf(page) {
  const problems = [];
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(error.message));
  return problems;
}

/** Opens a page, and gathers its errors and any request that would leave this machine (which is not sent). */
export async function visit(browser, address, viewport = WINDOW) {
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE_MS);
  await page.setViewportSize(viewport);
  const problems = problemsOf(page);
  page.on('requestfailed', (request) => problems.push(`failed: ${request.url()}`));
  await page.route(/^https?:\/\/(?!127\.0\.0\.1[:/])/, (route) => {
    problems.push(`outside request: ${route.request().url()}`);
    return route.abort();
  });
  await page.goto(address);
  return { page, problems };
}

const BROWSERS = {
  // Playwright leaves out the sandbox too, which a container does not allow.
  Chromium: { browser: 'chrome', executablePath: CHROMIUM, args: [...CHROMIUM_FLAGS, '--no-sandbox'] },
  Firefox: { browser: 'firefox', executablePath: FIREFOX },
};

/**
 * Runs a suite once in Chromium and once in Firefox. Playwright needs a patched Firefox, so Puppeteer drives both.
 * The suite gets the browser's name, and `open(address, viewport)`, which gives Puppeteer's page and its errors.
 * A page is closed when the next one is opened, since a browser does not draw a tab that lies behind another.
 */
export function inEachBrowser(title, suite) {
  for (const [name, options] of Object.entries(BROWSERS)) {
    needing({ [name]: options.executablePath }, `${title}, in ${name}`, () => {
      let browser, page;
      beforeAll(async () => {
        const { default: puppeteer } = await import('puppeteer-core');
        browser = await puppeteer.launch({ ...options, protocolTimeout: 300_000 });
      });
      afterAll(() => browser?.close());
      async function open(address, viewport = WINDOW) {
        if (page && !page.isClosed()) await page.close();
        page = await browser.newPage();
        page.setDefaultTimeout(PATIENCE_MS);
        await page.setViewport(viewport);
        const problems = problemsOf(page);
        await page.goto(address);
        return { page, problems };
      }
      suite({ name, open });
    });
  }
}
