import { decode } from 'fast-png';
import { afterAll, expect, test } from 'vitest';
import { Folder, tiny } from '../support/command.js';
import {
  closeBrowser,
  drag,
  drawn,
  expectEachToRedraw,
  horizonFile,
  hostileText,
  hover,
  lineFile,
  needChromium,
  openPage,
  planeFile,
  pressing,
  saved,
  staggered,
  typeInto,
  view,
} from './support.js';

afterAll(closeBrowser);

async function pageOf(folder: Folder, name: 'ollingraph' | 'ollingraph2D', args: string[]) {
  const { code, stdout } = await view(folder, name, args);
  expect(code).toBe(0);
  return openPage(stdout.trim());
}

const tenths = Array.from({ length: 41 }, (_, n) => n / 10);

test('every control of ollingraph changes what is drawn', async (context) => {
  needChromium(context);
  const folder = new Folder().write(
    'f_b0l0.rl',
    lineFile([0, 1, 2, 3], tenths, (x, t) => (1 + t) * x * x + 1),
  );
  const { page } = await pageOf(folder, 'ollingraph', ['f_b0l0.rl']);
  const click = (name: string) => () => page.getByText(name, { exact: true }).click();

  await page.keyboard.press('Space');
  await page.getByText('t = 3, frame 4 of 4').waitFor();
  await hover(page, '.u-over', 0.5, 0.5);
  await expect.poll(() => page.textContent('#readout')).toBe('f_b0l0.rl: (2, 17)');
  await page.keyboard.press('d');
  await hover(page, '.u-over', 0.25, 0.5);
  await expect.poll(() => page.textContent('#readout')).toBe('f_b0l0.rl: (1, 8)');

  await expectEachToRedraw(page, {
    ...pressing(page, ['d', 'Home', 'ArrowRight', 'r', 'l', 'x', 'm', 'g', '+', '0']),
    ...Object.fromEntries(['Last', 'Back', 'First', 'Next', 'Log x', 'Log y'].map((name) => [name, click(name)])),
    scrub: () => page.getByLabel('Time', { exact: true }).fill('2'),
    all: click('All times'),
    dashes: () => page.getByLabel('Dashes of').selectOption('dotted'),
    width: () => page.getByLabel('Width of').selectOption('4'),
    colour: () => page.getByLabel('Colour of').fill('#ff0000'),
    drag: () => drag(page, '.u-over', 0.25, 0.75),
  });
  expect(Number(await page.getByLabel('x from').inputValue())).toBeCloseTo(1, 1);
  await expectEachToRedraw(page, { limit: () => typeInto(page, 'x to', '2') });
  const before = await drawn(page);
  await typeInto(page, 'x to', '-5');
  expect(await page.locator('input:invalid').count()).toBe(1);
  expect(await drawn(page)).toBe(before);

  expect((await saved(page, 'Save SVG')).toString()).toMatch(/t = 0 to 3.*stroke="#ff0000" stroke-width="4"/);
  expect(decode(await saved(page, 'Save PNG')).width).toBe(1440);
  await expectEachToRedraw(page, { hide: () => page.getByRole('checkbox', { name: 'f_b0l0.rl' }).click() });
});

test('a horizon is drawn about its centre, and a title stays text', async (context) => {
  needChromium(context);
  const folder = new Folder().write('ah_radius_SP.tl', horizonFile({ 0: 2 }, 5));
  const { page, heard } = await pageOf(folder, 'ollingraph', [`--title=${hostileText}`, 'ah_radius_SP.tl']);
  expect(await page.title()).toBe(hostileText);
  expect(await page.textContent('h1')).toBe(`${hostileText}, t = 0`);
  await hover(page, '.u-over', 0.5, 0.02);
  await expect.poll(() => page.textContent('#readout')).toBe('ah_radius_SP.tl: (0, 7)');
  await expectEachToRedraw(page, pressing(page, ['p']));

  await page.evaluate(`fetch('other.html').catch(() => undefined)`);
  await expect.poll(() => heard.join()).toMatch(/Content Security Policy/);
  await page.evaluate('0');
  heard.length = 0;
});

test('every control of ollingraph2D changes what is drawn', async (context) => {
  needChromium(context);
  const grid = (spacing: number) =>
    planeFile([0, 1, 2], staggered(8, spacing), staggered(8, spacing), (r, z, t) => z * (1 + t + r * r));
  const folder = new Folder()
    .write('f_b0l0.2D', grid(1))
    .write('f_b0l1.2D', grid(0.5))
    .write('ah_radius_SP.tl', horizonFile({ 0: 1, 2: 2 }));
  const { page } = await pageOf(folder, 'ollingraph2D', ['f_b0l0.2D', '--time', '1', '--title', hostileText]);
  expect(await page.locator('svg text').first().textContent()).toBe(`${hostileText}, t = 1`);
  expect([await page.locator('.box').count(), await page.locator('.horizon').count()]).toEqual([1, 1]);

  await hover(page, 'canvas', 6.5 / 8, 1 - 0.5 / 8);
  expect(await page.textContent('#readout')).toBe('f = 22.125 at r = 6.5, z = 0.5, on b0l0');
  await page.keyboard.press('m');
  await hover(page, 'canvas', 0.5 - 0.75 / 16, 0.5 + 1.25 / 16);
  expect(await page.textContent('#readout')).toBe('f = −3.203125 at r = −0.75, z = −1.25, on b0l1');

  await expectEachToRedraw(page, {
    ...pressing(page, ['ArrowLeft', 'r', 'b', 'h', '+', '0']),
    play: () =>
      page
        .getByText('Play', { exact: true })
        .click()
        .then(() => page.getByText('frame 3 of 3').waitFor()),
    colours: () => typeInto(page, 'Values to', '3'),
    log: () => page.getByLabel('Log').click(),
    zoom: () => drag(page, 'canvas', 0.25, 0.75),
  });
  expect(Number(await page.getByLabel('r from').inputValue())).toBeCloseTo(-4, 0);
  expect(decode(await saved(page, 'Save PNG')).width).toBeGreaterThan(1000);
  await expectEachToRedraw(page, {
    ...pressing(page, ['v', ']', 'ArrowUp']),
    turn: () => drag(page, '#plot', 0.4, 0.5),
    mesh: () => page.getByLabel('Mesh').selectOption('32'),
  });
  expect(await page.locator('.surface path').count()).toBeGreaterThan(800);
});

test('the 2D page opens where something happens, unless told otherwise, and a picture does not', async (context) => {
  needChromium(context);
  const points = staggered(60, 1);
  const folder = new Folder().write(
    'f.2D',
    planeFile([0], points, points, (r, z) => Math.exp(-(r * r + z * z) / 9)),
  );
  const { page } = await pageOf(folder, 'ollingraph2D', ['f.2D']);
  const reach = (shown = page) => Promise.all(['r to', 'z to'].map((label) => shown.getByLabel(label).inputValue()));
  expect(await reach()).toEqual(['15', '15']);
  await page.keyboard.press('m');
  expect(await page.getByLabel('z from').inputValue()).toBe('-15');
  await page.getByLabel('Whole grid').click();
  expect(await reach()).toEqual(['60', '60']);
  await page.keyboard.press('w');
  expect(await reach()).toEqual(['15', '15']);
  expect(await reach((await pageOf(folder, 'ollingraph2D', ['f.2D', '--rrange', '0:40'])).page)).toEqual(['40', '60']);

  await view(folder, 'ollingraph2D', ['f.2D', '--out', 'whole.svg']);
  await view(folder, 'ollingraph2D', ['f.2D', '--out', 'near.svg', '--focus']);
  expect(['whole.svg', 'near.svg'].map((name) => folder.read(name).includes('>60<'))).toEqual([true, false]);
});

test('a report shows what a run wrote, however it ended, and text stays text', async (context) => {
  needChromium(context);
  const folder = new Folder();
  const hole = { idata: 'schwarzschild', BH1mass: 2, ilapse: 'psiminus2', lapsepert: 'none', Nrtotal: 24, Nztotal: 24 };
  const finds = { ahfind: true, ahmethod: 'spectral', ahfind_every: 2, wave_extract: true, wavextract_method: 'weyl' };
  const outputs = { wavextract_every: 1, rad1: 3, rad2: 4, rad3: 0, outvars0D: 'alpha,ham', outvars2D: 'alpha' };
  expect(await folder.run({ ...tiny, ...hole, ...finds, ...outputs })).toMatchObject({ code: 0 });
  folder.write('out/run.par', `${folder.read('out/run.par')}# </pre>${hostileText}\n`);
  expect(await folder.command(['report', 'out'])).toMatchObject({ code: 0, stdout: 'out-report.html\n', stderr: '' });

  const { page } = await openPage(folder.path('out-report.html'));
  const text = await page.textContent('body');
  for (const part of [
    'Finished.',
    'million point-steps',
    '24 × 24',
    'Constraints on the finest data',
    'What was checked',
    'Central lapse',
  ])
    expect(text).toContain(part);
  for (const part of ['Horizon masses', 'Shape in coordinates', 'psi4_20', 'R = 4', 'alpha, t = 0.25', hostileText])
    expect(text).toContain(part);
  expect(text).not.toContain('R = 0');

  folder.write('out/run.json', JSON.stringify({ ...folder.record(), status: 'diverged', error: hostileText }));
  folder.write('out/constraints.tl', '0 1\n1 oops\n');
  const damaged = await folder.command(['report', 'out', '--out', 'damaged.html']);
  expect(damaged).toMatchObject({ code: 0, stderr: expect.stringContaining('constraints.tl:2:') });
  const second = (await openPage(folder.path('damaged.html'))).page;
  expect(await second.textContent('.status')).toBe(`Diverged. ${hostileText}`);
  expect(await second.textContent('body')).toMatch(/"oops" is not a number.*Central lapse/s);
});
