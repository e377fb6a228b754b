import axe from 'axe-core';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { describeWhen, findProgram } from './postgres.js';

const executablePath = findProgram('chromium') ?? findProgram('chromium-browser');

export const PHONE = { viewport: { width: 360, height: 740 }, colorScheme: 'dark' } as const;

export function describeInBrowser(name: string, suite: () => void) {
  describeWhen(executablePath, 'chromium on PATH', name, suite);
}

/**
 * A browser for the suite, and a way to open a page in it. A test fails if a page throws, breaks
 * its content security policy, opens a script's dialog or asks for anything of an origin
 * that is neither its own nor among `otherOrigins`.
 */
export function useBrowser(otherOrigins: () => string[] = () => []) {
  let browser: Browser;
  const faults: string[] = [];

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());

  return async (url: string, options: BrowserContextOptions = {}) => {
    const context = await browser.newContext({ reducedMotion: 'reduce', ...options });
    const page = await context.newPage();
    page.on('pageerror', ({ message }) => faults.push(message));
    page.on('dialog', (dialog) => faults.push(`A dialog: ${dialog.message()}`));
    page.on('console', (message) => {
      if (/Content Security Policy|Trusted/i.test(message.text())) faults.push(message.text());
    });
    page.on('request', (request) => {
      if (![new URL(url).origin, ...otherOrigins()].includes(new URL(request.url()).origin))
        faults.push(request.url());
    });
    await page.goto(url);
    return page;
  };
}

/** Once the page has loaded, axe finds nothing wrong with it and it needs no sideways scrolling. */
export async function expectAccessible(page: Page) {
  await page.locator('h1').waitFor();
  await page.locator('.loading').first().waitFor({ state: 'detached' });
  if (!(await page.evaluate(`'axe' in window`))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate<axe.AxeResults>(
    `axe.run({ preload: false, resultTypes: ['violations'] })`,
  );
  expect(violations.map(({ id, nodes }) => `${id} on ${page.url()}: ${nodes[0]?.html}`)).toEqual(
    [],
  );
  const width = await page.evaluate<number>('document.documentElement.scrollWidth');
  expect(width).toBeLessThanOrEqual(page.viewportSize()!.width);
}

export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
export const link = (page: Page, name: string) => page.getByRole('link', { name, exact: true });

/** Presses a button of the open dialog, and waits for the dialog to close. */
export async function confirm(page: Page, name: string) {
  await page.getByRole('dialog').getByRole('button', { name, exact: true }).click();
  await page.getByRole('dialog').waitFor({ state: 'hidden' });
}
