import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { chromiumPath } from './chromium';

const AXE = readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8');
const DESKTOP = { width: 1280, height: 800 };
const PHONE = { width: 390, height: 844 };

/** Script errors, breaches of the content security policy, requests to anywhere else, and what `inspect` finds. */
const faults = [];

/** Any fault fails the test in which it happened. */
export function describeInBrowser(name, tests) {
  if (!chromiumPath) return describe.skip(`${name} (skipped: no Chromium)`, tests);
  describe(name, () => {
    afterEach(() => expect(faults.splice(0)).toEqual([]));
    tests();
  });
}

/** Chromium, for the service at `url` alone. Each person gets a context of their own. */
export async function openBrowser(url) {
  const browser = await chromium.launch({
    executablePath: chromiumPath,
    args: [
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      '--disable-gpu',
      '--disable-software-rasterizer',
    ],
  });
  return {
    /** With `person`, one of the API tests' people, it is signed in as them. */
    async newPage(person) {
      // Far from the event's zone, so that a time shown in the browser's is caught.
      const context = await browser.newContext({
        baseURL: url,
        viewport: DESKTOP,
        timezoneId: 'America/Los_Angeles',
        reducedMotion: 'reduce',
      });
      context.setDefaultTimeout(45_000);
      if (person) {
        const [name, value] = person.fetch.cookie.split('=');
        await context.addCookies([{ name, value, url }]);
      }
      await context.exposeFunction('reportFault', (fault) => faults.push(fault));
      await context.addInitScript(`addEventListener('securitypolicyviolation', (event) =>
        reportFault('CSP: ' + event.violatedDirective + ' ' + event.blockedURI + ' ' + event.sourceFile))`);
      context.on('weberror', (error) => faults.push(String(error.error())));
      context.on('request', (request) => new URL(request.url()).origin === url || faults.push(request.url()));
      context.on('dialog', (dialog) => faults.push(`A script opened a dialog: ${dialog.message()}`));
      return context.newPage();
    },

    close: () => browser.close(),
  };
}

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const click = (scope, name) => button(scope, name).click();
export const follow = (scope, name) => scope.getByRole('link', { name, exact: true }).first().click();
export const card = (page, name) => page.getByRole('region', { name });
export const see = (scope, text) => scope.getByText(text).filter({ visible: true }).first().waitFor();

export async function fill(scope, fields) {
  for (const [name, value] of Object.entries(fields))
    await scope
      .getByLabel(new RegExp(`^${name}`))
      .and(scope.locator('input, textarea'))
      .fill(value);
}

/** Opens a dialog by its button, fills it in and submits it. */
export async function submitDialog(page, opener, submit, fields = {}, scope = page) {
  await click(scope, opener);
  const dialog = page.getByRole('dialog').last();
  await fill(dialog, fields);
  await click(dialog, submit);
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

export async function upload(page, opener, file) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), click(page, opener)]);
  await chooser.setFiles(file);
}

async function photograph(page, name) {
  const folder = process.env.ECALL_SCREENSHOTS;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  await page.screenshot({ path: join(folder, `${name}.png`), fullPage: true });
}

/** axe finds nothing serious, and at 390 px nothing sticks out. ECALL_SCREENSHOTS names a folder for pictures of both. */
export async function inspect(page, name) {
  await page.getByRole('status', { name: 'Loading' }).first().waitFor({ state: 'detached' });
  await page.evaluate(`if (!window.axe) { ${AXE} }`);
  const serious = await page.evaluate(`(async () => {
    await Promise.all(document.getAnimations().filter((of) => of instanceof CSSTransition).map((of) => of.finished.catch(() => {})));
    const { violations } = await axe.run({ resultTypes: ['violations'], preload: false });
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map((node) => id + ': ' + node.html.slice(0, 200) + ' ' + node.failureSummary));
  })()`);
  await photograph(page, name);
  await page.setViewportSize(PHONE);
  const width = await page.evaluate(`new Promise((resolve) => setTimeout(() =>
    requestAnimationFrame(() => resolve(document.documentElement.scrollWidth)), 100))`);
  await photograph(page, `${name}-phone`);
  await page.setViewportSize(DESKTOP);
  if (width > PHONE.width) serious.push(`it is ${width} px wide on a phone`);
  faults.push(...serious.map((fault) => `${name}: ${fault}`));
}
