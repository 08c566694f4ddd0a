// The gzipped script that Chromium fetches, with an empty cache, until a page is on the screen: at most 200 kB for the
// sign-in page and for a vendor's home. `npm run bench -- first-page`
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Browser, chromium } from 'playwright-core';
import { loadConfig, startService } from '#api';
import { openEvent } from '../apps/api/test/support/event';
import { visitor } from '../apps/api/test/support/service';
import { chromiumPath } from '../apps/web/test/support/chromium';

const TARGET_KB = 200;
const BACKGROUND_MS = 5000;

const scriptKb = (until: string) => `performance.getEntriesByType('resource')
  .filter(({ name, startTime }) => name.endsWith('.js') && startTime < ${until})
  .reduce((sum, { encodedBodySize }) => sum + encodedBodySize, 0) / 1000`;

/** In the page, since we may hear of it late. */
const noteWhenShown = (text: string) => `new MutationObserver(() => {
  if (document.querySelector('main')?.textContent.includes(${JSON.stringify(text)})) window.shownAt ??= performance.now();
}).observe(document, { childList: true, subtree: true })`;

async function measure(browser: Browser, name: string, url: string, text: string, cookie = '') {
  const context = await browser.newContext({ extraHTTPHeaders: { 'Accept-Encoding': 'gzip' } });
  const [cookieName, value] = cookie.split('=');
  if (cookie) await context.addCookies([{ name: cookieName, value, url: new URL(url).origin }]);
  const page = await context.newPage();
  await page.addInitScript(noteWhenShown(text));
  await page.goto(url);
  await page.getByRole('main').getByText(text, { exact: true }).last().waitFor();
  const first = await page.evaluate<number>(scriptKb('shownAt'));
  await sleep(BACKGROUND_MS);
  const later = (await page.evaluate<number>(scriptKb('Infinity'))) - first;
  console.log(`${name.padEnd(18)} ${first.toFixed(1)} kB, then ${later.toFixed(1)} kB in the background`);
  await context.close();
  return first;
}

async function main(): Promise<void> {
  const dataDir = mkdtempSync(join(tmpdir(), 'ecall-bench-'));
  const browser = await chromium.launch({ executablePath: chromiumPath });
  const service = await startService(loadConfig({ port: 0, logLevel: 'error', dataDir, jobs: false }, {}));
  try {
    const account = { name: 'Organiser', email: 'organiser@event.example' };
    const organiser = await visitor(service.url).useLink(service.setupUrl, account);
    const world = await openEvent({ visitor: () => visitor(service.url) }, organiser);
    const [alder, birch] = [await world.addCompany('Alder'), await world.addCompany('Birch')];
    const sessionId = await world.book(
      await world.addDevice(alder, 'IVS'),
      await world.addDevice(birch, 'PSAP'),
    );
    const home = `${service.url}/events/${world.eventId}`;
    const { cookie } = alder.admin.fetch;

    const firstPages = [
      await measure(browser, 'sign-in', `${service.url}/sign-in`, 'Sign in'),
      await measure(browser, "a vendor's home", home, 'Open the sheet', cookie),
    ];
    await measure(browser, 'a session sheet', `${home}/sessions/${sessionId}`, 'Done', cookie);
    await measure(browser, "organiser's home", home, 'No disputes', organiser.fetch.cookie);
    if (Math.max(...firstPages) > TARGET_KB) process.exitCode = 1;
  } finally {
    await browser.close();
    await service.stop();
    rmSync(dataDir, { recursive: true });
  }
}

void main();
