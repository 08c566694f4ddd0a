import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { until } from '../../../api/test/support/service';
import { chromiumPath } from './chromium';

const AXE = readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8');
const DESKTOP = { width: 1280, height: 800 };
const PHONE = { width: 390, height: 844 };

/** Even headless, Chromium draws its address bar's pop-ups for each window. This list replaces Playwright's. */
const UNUSED_FEATURES = [
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'PreloadTopChromeWebUI', 'InitialWebUI'],
  ...['SpareRendererForSitePerProcess', 'RenderDocument', 'PaintHolding', 'DestroyProfileOnBrowserClose'],
  ...[
    'HttpsUpgrades',
    'MediaRouter',
    'OptimizationHints',
    'NetworkTimeServiceQuerying',
    'PreconnectToSearch',
  ],
];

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
      // The top compiler does not pay for itself in so short a life.
      '--js-flags=--no-turbofan',
      `--disable-features=${UNUSED_FEATURES.join()}`,
    ],
  });
  return {
    /** With `person`, one of the API tests' people, it is signed in as them. */
    async newPage(person, options = {}) {
      // Far from the event's zone, so that a time shown in the browser's is caught.
      const context = await browser.newContext({
        baseURL: url,
        viewport: DESKTOP,
        timezoneId: 'America/Los_Angeles',
        reducedMotion: 'reduce',
        serviceWorkers: 'block',
        ...options,
      });
      context.setDefaultTimeout(12_000);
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
export const card = (page, name) => page.getByRole('region', { name });

/** Playwright's own waiting looks only twice a second. */
export async function shown(locator) {
  await until(() => locator.first().isVisible(), 3).catch(() => locator.first().waitFor());
  return locator;
}

export const see = (scope, text) => shown(scope.getByText(text).filter({ visible: true }));

const GESTURE_MS = 320;
const lastClicks = new WeakMap();

/** A click that is meant. In the place of the last one it waits, or the app would take the two for a double click. */
export async function press(locator) {
  const page = locator.page();
  const last = lastClicks.get(page);
  await locator.scrollIntoViewIfNeeded().catch(() => undefined);
  const { x = 0, y = 0, width = 0, height = 0 } = (await locator.boundingBox()) ?? {};
  const place = { x: x + width / 2, y: y + height / 2 };
  if (last && Math.hypot(place.x - last.x, place.y - last.y) < 60)
    await page.waitForTimeout(Math.max(0, last.at + GESTURE_MS - Date.now()));
  await locator.click();
  lastClicks.set(page, { ...place, at: Date.now() });
}

/** Two presses in one place, `gap` ms apart by their time stamps however busy the machine is. */
export async function doubleTap(locator, { touch = false, gap = 100, between = async () => {} } = {}) {
  const page = locator.page();
  await (await shown(locator)).hover();
  await page.waitForTimeout(GESTURE_MS);
  const box = await locator.boundingBox();
  const input = await page.context().newCDPSession(page);
  const began = Date.now();
  for (const nth of [0, 1]) {
    const point = { x: box.x + box.width / 2 + 3 * nth, y: box.y + box.height / 2 };
    for (const down of [true, false]) {
      const timestamp = (began + nth * gap + (down ? 0 : 20)) / 1000;
      await (touch
        ? input.send('Input.dispatchTouchEvent', {
            type: down ? 'touchStart' : 'touchEnd',
            touchPoints: down ? [point] : [],
            timestamp,
          })
        : input.send('Input.dispatchMouseEvent', {
            type: down ? 'mousePressed' : 'mouseReleased',
            ...{ ...point, button: 'left', clickCount: 1, timestamp },
          }));
    }
    if (nth === 0) await Promise.all([page.waitForTimeout(gap), between()]);
  }
  await input.detach();
  lastClicks.set(page, { x: box.x + box.width / 2, y: box.y + box.height / 2, at: Date.now() });
}

export const click = async (scope, name) => press(await shown(button(scope, name)));
export const follow = async (scope, name) =>
  press((await shown(scope.getByRole('link', { name, exact: true }))).first());

/** Goes to an address. Where the app is open already, it does not load it again. */
export async function visit(page, path) {
  if (!page.url().startsWith('http')) return page.goto(path);
  await page.evaluate(`history.pushState(null, '', ${JSON.stringify(path)});
    dispatchEvent(new PopStateEvent('popstate'))`);
}

export async function fill(scope, fields) {
  for (const [name, value] of Object.entries(fields))
    await (
      await shown(scope.getByLabel(new RegExp(`^${name}`)).and(scope.locator('input, textarea')))
    ).fill(value);
}

/** Opens a dialog by its button, fills it in and submits it. */
export async function submitDialog(page, opener, submit, fields = {}, scope = page) {
  await click(scope, opener);
  const dialog = page.getByRole('dialog').last();
  await fill(dialog, fields);
  await click(dialog, submit);
  await until(async () => (await page.locator('[role=dialog]').count()) === 0, 45);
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
  await until(async () => (await page.locator('[aria-label=Loading]').count()) === 0, 45);
  if (await page.evaluate('!window.axe')) await page.evaluate(AXE);
  const serious = await page.evaluate(`(async () => {
    await Promise.all(document.getAnimations().filter((of) => of instanceof CSSTransition).map((of) => of.finished.catch(() => {})));
    const minor = axe._audit.rules.filter(({ impact }) => ['minor', 'moderate'].includes(impact)).map(({ id }) => [id, { enabled: false }]);
    const { violations } = await axe.run({ resultTypes: ['violations'], preload: false, selectors: false, rules: Object.fromEntries(minor) });
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map((node) => id + ': ' + node.html.slice(0, 200) + ' ' + node.failureSummary));
  })()`);
  await photograph(page, name);
  await page.setViewportSize(PHONE);
  const width = await page.evaluate(`new Promise((resolve) => setTimeout(() =>
    requestAnimationFrame(() => resolve(document.documentElement.scrollWidth)), 50))`);
  await photograph(page, `${name}-phone`);
  await page.setViewportSize(DESKTOP);
  if (width > PHONE.width) serious.push(`it is ${width} px wide on a phone`);
  faults.push(...serious.map((fault) => `${name}: ${fault}`));
}
