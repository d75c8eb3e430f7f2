/** The plug-in of docs/plugins.md, run as a user would: from a package outside the checkout. */
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { Folder } from '../support/command.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const read = (path: string) => readFileSync(join(root, path), 'utf8');

/**
 * Packs the build, and unpacks it in the folder's node_modules. To need no network, the package's dependencies are
 * linked, and no others. `npm run check:install` does the same with npm itself.
 */
function install(folder: Folder) {
  const manifest = JSON.parse(read('package.json'));
  // A copy without scripts is packed, since some versions of npm would build the checkout again under the other tests.
  for (const name of manifest.files) cpSync(join(root, name), folder.path(`staged/${name}`), { recursive: true });
  folder.write('staged/package.json', JSON.stringify({ ...manifest, scripts: {}, devEngines: undefined }));
  const tarball = execFileSync('npm', ['pack', '--silent', './staged'], { cwd: folder.root, encoding: 'utf8' }).trim();
  const home = folder.path('node_modules/ollinaxis');
  mkdirSync(home, { recursive: true });
  execFileSync('tar', ['xzf', folder.path(tarball), '-C', home, '--strip-components=1']);
  for (const name of Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies })) {
    const link = folder.path(`node_modules/${name}`);
    mkdirSync(dirname(link), { recursive: true });
    if (existsSync(join(root, 'node_modules', name))) symlinkSync(join(root, 'node_modules', name), link);
  }
  cpSync(join(home, 'docs/plugins'), folder.root, { recursive: true });
  return join(home, 'exe/ollinaxis');
}

test('the guide shows the whole file, as it is', () => {
  const guide = read('docs/plugins.md');
  const body = read('docs/plugins/phantom.ts').replace(/^(\/\/.*\n)+/, '');
  for (const paragraph of body.trim().split('\n\n')) expect(guide).toContain(paragraph);
});

test('the phantom field converges at fourth order, on two workers and through a resume', async () => {
  const folder = new Folder();
  const launcher = install(folder);
  async function run(name: string, points: number, ...more: string[]) {
    const spacing = 9 / points;
    const settings = [
      `directory=${name}`,
      `Nrtotal=${points}`,
      `Nztotal=${points}`,
      `dr0=${spacing}`,
      `dz0=${spacing}`,
    ];
    const others = [
      `Noutput0D=${points / 6}`,
      'tfinal=1.5',
      'checkpoint=.true.',
      'outvars1D=""',
      'outvars2D=""',
      ...more,
    ];
    const flags = ['--plugin', './phantom.ts', '--backend', 'wasm', '--workers', '2', '--resume'];
    const sets = [...settings, ...others].flatMap((setting) => ['--set', setting]);
    const { code, stderr } = await folder.spawn(process.execPath, [launcher, 'phantom.par', ...flags, ...sets]).ended;
    expect(code, stderr).toBe(0);
    return stderr;
  }

  await run('coarse', 24);
  await run('medium', 36);
  await run('fine', 54, 'tfinal=0.75');
  expect(await run('fine', 54)).toMatch(/resuming from .* at step 9\./);
  const [coarse, medium, fine] = ['coarse', 'medium', 'fine'].map((name) => folder.record(name));
  expect(fine).toMatchObject({ status: 'finished', time: 1.5, workers: 2 });

  const centre = [coarse, medium, fine].map(({ results }) => results.phantom_centre);
  const order = Math.log((centre[0] - centre[1]) / (centre[1] - centre[2])) / Math.log(1.5);
  expect(order).toBeGreaterThan(3.5);
  expect(order).toBeLessThan(4.5);

  // The Hamiltonian constraint is kept only if the stress-energy agrees with the field's equations.
  const violation = ['medium', 'fine'].map((name) => folder.series(`${name}/ham_b0l1_origin.tl`).at(-1)![1]);
  expect(Math.log(violation[0] / violation[1]) / Math.log(1.5)).toBeGreaterThan(3);

  // For a weak pulse M = -∫ |∇φ|² / 2 = -(3/2) (π/2)^(3/2) a² w, and the next term is about 1% of that.
  expect(fine.results.mass_ADM_Vol / (-1.5 * (Math.PI / 2) ** 1.5 * 0.1 ** 2 * 1.5)).toBeCloseTo(0.99, 2);

  // The field was largest at the start, before the resume.
  expect(folder.series('fine/phantom_peak.tl').map(([time]) => time)).toEqual([0, 0.75, 1.5]);
  expect(fine.results.phantom_peak).toBe(folder.series('fine/phantom_largest.tl')[0][1]);
  expect(fine.results.phantom_largest).toBeLessThan(0.5 * fine.results.phantom_peak);
});
