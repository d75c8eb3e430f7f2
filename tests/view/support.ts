/** Writes small data files, runs the viewers, and opens their pages in headless Chromium. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import type { Browser, Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import type { TestContext } from 'vitest';
import type { Environment, Folder } from '../support/command.js';

export const view = (folder: Folder, name: 'ollingraph' | 'ollingraph2D', args: string[], env: Environment = {}) =>
  folder.spawn(process.execPath, [fileURLToPath(new URL(`../../exe/${name}`, import.meta.url)), ...args], {
    BROWSER: 'none',
    TMPDIR: folder.root,
    ...env,
  }).ended;

/** Staggered points, after two mirrored ones. */
export const staggered = (count: number, spacing: number) =>
  Array.from({ length: count + 2 }, (_, n) => (n - 1.5) * spacing);

export const lineFile = (times: number[], x: number[], f: (x: number, t: number) => number) =>
  times.map((t) => `"Time = ${t}\n${x.map((at) => `${at} ${f(at, t)}\n`).join('')}\n`).join('');

export const planeFile = (times: number[], r: number[], z: number[], f: (r: number, z: number, t: number) => number) =>
  times
    .map(
      (t) =>
        `#Time = ${t}\n${z.map((up) => `${r.map((at) => `${at} ${up} ${f(at, up, t)}\n`).join('')}\n`).join('')}\n`,
    )
    .join('');

/** A sphere, as far as the equator. */
export const horizonFile = (radii: Record<number, number>, centre = 0) =>
  Object.entries(radii)
    .map(([t, radius]) => {
      const rows = Array.from({ length: 21 }, (_, n) => `${(n * Math.PI) / 40} ${radius}\n`);
      return `"Time   = ${t}\n"Center = ${centre}\n${rows.join('')}\n`;
    })
    .join('');

export const hostileText = '</script></title><img src="missing.png" onerror="document.title=1">&amp;';

const onPath = (...names: string[]) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);

const executablePath = onPath('chromium', 'chromium-browser');

/** Skips the test where the program is missing, unless this is CI. */
const needing =
  (name: string, path: string | undefined) =>
  ({ skip }: TestContext) => {
    const isMissing = !process.env.CI && !path;
    if (isMissing) console.warn(`Skipped, since there is no ${name}.`);
    skip(isMissing, `there is no ${name}`);
  };
export const needChromium = needing('chromium', executablePath);
export const needFfmpeg = needing('ffmpeg', onPath('ffmpeg'));

let browser: Promise<Browser> | undefined;

/** A file that opens pages calls this after all its tests. */
export async function closeBrowser() {
  await (await browser)?.close();
  browser = undefined;
}

/** The test fails if the page logs anything or makes a request, unless it takes those out of `heard`. */
export async function openPage(path: string): Promise<{ page: Page; heard: string[] }> {
  const args = ['--host-resolver-rules=MAP * ~NOTFOUND'];
  browser ??= chromium.launch({ executablePath: executablePath ?? 'chromium', args });
  const page = await (await browser).newPage({ viewport: { width: 1100, height: 760 } });
  const address = pathToFileURL(path).href;
  const heard: string[] = [];
  page.on('console', (message) => heard.push(message.text()));
  page.on('pageerror', (error) => heard.push(error.message));
  page.on(
    'request',
    (request) => request.url() === address || /^(data|blob):/.test(request.url()) || heard.push(request.url()),
  );
  onTestFinished(async () => {
    await page.close();
    expect(heard).toEqual([]);
  });
  await page.goto(address);
  return { page, heard };
}

/** The pixels of the canvas, and the picture over it. */
export const drawn = (page: Page) =>
  page.evaluate<string>(`(document.querySelector('canvas:not([hidden])')?.toDataURL() ?? '') +
    (document.querySelector('.picture')?.innerHTML ?? '')`);

export async function expectEachToRedraw(page: Page, actions: Record<string, () => Promise<unknown>>) {
  for (const [name, act] of Object.entries(actions)) {
    const before = await drawn(page);
    await act();
    await expect.poll(async () => (await drawn(page)) !== before, { message: name, timeout: 20_000 }).toBe(true);
  }
}

export const pressing = (page: Page, keys: string[]) =>
  Object.fromEntries(keys.map((key) => [`key ${key}`, () => page.keyboard.press(key)]));

/** Moves to a place given as fractions of an element, from its top left. */
export async function hover(page: Page, selector: string, across: number, down: number) {
  const { x, y, width, height } = (await page.locator(selector).boundingBox())!;
  await page.mouse.move(x + across * width, y + down * height, { steps: 2 });
}

export async function drag(page: Page, selector: string, from: number, to: number) {
  await hover(page, selector, from, from);
  await page.mouse.down();
  await hover(page, selector, to, to);
  await page.mouse.up();
}

export async function typeInto(page: Page, label: string, text: string) {
  await page.getByLabel(label).fill(text);
  await page.getByLabel(label).blur();
}

export async function saved(page: Page, button: string) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText(button).click()]);
  return Buffer.concat(await (await download.createReadStream()).toArray());
}
