/** Measures the time to reach a fixed error at each order, and how time and memory grow with the grid. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { RunRecord } from '../src/run/run-record.js';

const launcher = fileURLToPath(new URL('../exe/ollinaxis', import.meta.url));
const puncture = readFileSync(new URL('bench/puncture-large.par', import.meta.url), 'utf8');

function run(text: string, settings: Record<string, string | number>): RunRecord & { centralLapse: number } {
  const folder = mkdtempSync(join(tmpdir(), 'ollinaxis-bench-'));
  try {
    writeFileSync(join(folder, 'a.par'), text);
    const all = { ...settings, directory: 'out', outvars0D: 'alpha', Noutput0D: settings.Nt };
    const flags = Object.entries(all).flatMap(([name, value]) => ['--set', `${name}=${value}`]);
    const { status, stderr } = spawnSync(launcher, ['a.par', '--backend', 'native', '--workers', '1', ...flags], {
      cwd: folder,
      encoding: 'utf8',
    });
    if (status !== 0) throw new Error(stderr);
    const read = (name: string): string => readFileSync(join(folder, 'out', name), 'utf8');
    const centralLapse = Number(read('alpha_b0l0_origin.tl').trim().split(/\s+/).at(-1));
    return { ...(JSON.parse(read('run.json')) as RunRecord), centralLapse };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const square = (points: number, size: number): Record<string, number> => ({
  Nrtotal: points,
  Nztotal: points,
  dr0: size / points,
  dz0: size / points,
});

const gaugePulse = `eqsym = T\nintegrator = rk4\ndtfac = 0.25\nilapse = torus\nlapsepert = gauss\nlapse_a0 = 0.25
lapse_sr0 = 1.3\nlapse_sz0 = 0.9\ncheckpointinitial = F\noutvars1D = ""\noutvars2D = ""\n`;
const size = 8;
const wantedError = 1e-6;
const pulse = (order: string, points: number): ReturnType<typeof run> =>
  run(gaugePulse, { ...square(points, size), order, Nt: points / 2 });

console.log('| Order | Points a side | Error | Seconds of stepping |\n| --- | --- | --- | --- |');
const reference = pulse('eight', 320).centralLapse;
for (const order of ['four', 'six', 'eight']) {
  for (let points = 48; ; points = 2 * Math.round(0.6 * points)) {
    const { centralLapse, steps, pointStepsPerSecond } = pulse(order, points);
    const error = Math.abs(centralLapse - reference);
    if (error > wantedError && points < 640) continue;
    console.log(
      `| ${order} | ${points} | ${error.toExponential(1)} | ${((points ** 2 * steps) / pointStepsPerSecond).toPrecision(2)} |`,
    );
    break;
  }
}

console.log('\n| Points a side | Seconds a step | Peak MB |\n| --- | --- | --- |');
for (const points of [500, 890, 1580]) {
  const { pointStepsPerSecond, peakMemoryBytes } = run(puncture, { ...square(points, 20), Nt: 8, outvars2D: '""' });
  console.log(
    `| ${points} | ${(points ** 2 / pointStepsPerSecond).toPrecision(2)} | ${(peakMemoryBytes / 1e6).toFixed(0)} |`,
  );
}
