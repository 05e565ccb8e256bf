// Opens the page of examples/nest-gateway in Chromium.
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { readingBytes, until, useGateway } from '../support/gateway.js';

const gateway = useGateway();
let browser: Browser;
let page: Page;
let problems: string[];

beforeAll(async () => {
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM_PATH ?? '/usr/bin/chromium' });
});
afterAll(() => browser?.close());

beforeEach(async () => {
  problems = [];
  page = await browser.newPage();
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('request', (request) => request.url().startsWith(`${gateway.url}/`) || problems.push(request.url()));
  await page.goto(gateway.url);
  await page.locator('#status.live').waitFor();
});
afterEach(async () => {
  await page.close();
  expect(problems).toEqual([]);
});

const texts = (selector: string) => page.locator(selector).allTextContents();

/** The points of each line of a chart, read in one step because the page redraws all the time. */
const lines = (chart: string) =>
  page.evaluate(
    (id) =>
      Array.from(document.querySelectorAll<SVGPolylineElement>(`#${id} polyline`), ({ points }) =>
        Array.from(points, ({ x, y }) => ({ x, y })),
      ),
    chart,
  );

test('each simulated sensor has a card, and a line in both charts', async () => {
  await until(async () => expect(await texts('.device h2')).toEqual(['Attic', 'Cellar', 'Greenhouse', 'Kitchen']));
  for (const chart of ['celsius', 'humidity']) expect(await lines(chart)).toHaveLength(4);
});

test('new readings are shown and plotted without a reload', async () => {
  // The name sorts last, and so does its line.
  await gateway.publish(readingBytes('Yard', { centiCelsius: -520, perMille: 900 }));
  await until(async () => expect(await texts('.device')).toContain('Yard-5.2 °C90 % humidity'));
  await gateway.publish(readingBytes('Yard', { centiCelsius: 310, perMille: 200 }));
  await until(async () => expect(await texts('.device')).toContain('Yard3.1 °C20 % humidity'));

  const [cold, warm] = (await lines('celsius')).at(-1);
  const [wet, dry] = (await lines('humidity')).at(-1);
  expect(warm.x).toBeGreaterThan(cold.x);
  expect(warm.y).toBeLessThan(cold.y);
  expect(dry.y).toBeGreaterThan(wet.y);
});

test('without the WebSocket, the page fetches the readings as NSON', async () => {
  await page.routeWebSocket('**/live', (socket) => socket.close());
  const answer = page.waitForResponse(`${gateway.url}/readings`);
  await page.reload();
  expect((await answer).headers()['content-type']).toBe('application/x-nson');
  await gateway.publish(readingBytes('Porch', { centiCelsius: 1250, perMille: 300 }));
  await until(async () => expect(await texts('.device')).toContain('Porch12.5 °C30 % humidity'));
  expect(await texts('#status')).toEqual(['reconnecting']);
});

test('an invalid reading is listed as dropped, and gets no card', async () => {
  await gateway.publish(readingBytes('Oven', { centiCelsius: 22_000 }));
  await until(async () => expect((await texts('#rejections li')).join('\n')).toMatch(/VALIDATION_FAILED.*celsius/));
  expect(await texts('.device h2')).not.toContain('Oven');
});

test("a device's name is text, never HTML", async () => {
  const name = '<b id="markup">Shed</b> &amp; barn';
  await gateway.publish(readingBytes(name));
  await until(async () => expect(await texts('.device h2')).toContain(name));
  expect(await page.locator('#markup').count()).toBe(0);
});

test('the page fits a phone, even with the longest name', async () => {
  const name = 'W'.repeat(64);
  await page.setViewportSize({ width: 360, height: 700 });
  await gateway.publish(readingBytes(name));
  await until(async () => expect(await texts('.device h2')).toContain(name));
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
});
