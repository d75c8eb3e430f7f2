import { expect, test } from 'vitest';
import { Folder, tiny } from '../support/command.js';
import type { Settings } from '../support/command.js';
import { fallingHoles, implosion, puncture, square } from '../support/scenarios.js';
import { setUpWith, simulate } from '../support/simulate.js';

const quiet = { directory: 'out', checkpointinitial: false };
const endless = Object.fromEntries(Object.entries(tiny).filter(([name]) => name !== 'Nt'));

test('tfinal ends a run with the first step that reaches it, and a resumed run takes it further', async () => {
  const folder = new Folder();
  const settings = { ...endless, tfinal: 0.9, checkpoint: true };
  expect((await folder.run(settings)).stdout).toMatch(/15 steps of 0.0625, to t = 0.9375/);
  expect(folder.record()).toMatchObject({ status: 'finished', outcome: 'tfinal', steps: 15 });
  expect((await folder.run(settings, ['--resume'])).stderr).toMatch(/already finished.*raise tfinal/);
  await folder.run({ ...settings, tfinal: 2, Nt: 20 }, ['--resume']);
  expect(folder.record()).toMatchObject({ outcome: 'steps', steps: 20 });
});

test.each<[string, Settings, RegExp]>([
  ['dispersal', { stopfraction: 0.01 }, /where the field had dispersed/],
  ['collapse', { scalar_a0: 0.4, stoplapse: 0.05 }, /where the lapse collapsed/],
  ['unresolved', { Nl0max: 2 }, /warning: at t = [\d.]+, Nl0max = 2 levels are not enough.*Raise Nl0max/],
])('a run ends by %s', async (outcome, change, message) => {
  const folder = new Folder();
  const stopwhen = outcome === 'unresolved' ? outcome : 'collapse,dispersal';
  const { code, stdout, stderr } = await folder.run({ ...implosion, ...quiet, tfinal: 40, stopwhen, ...change });
  expect(code, stderr).toBe(0);
  expect(stdout + stderr).toMatch(message);
  const { time, results } = folder.record();
  expect(folder.record()).toMatchObject({ status: 'finished', outcome });
  expect(time).toBeLessThan(30);
  expect(results.least_lapse < 0.05).toBe(outcome === 'collapse');
  expect(Math.max(...folder.series('out/levels.tl').map(([, depth]) => depth))).toBe(results.most_levels);
});

test('a resumed run goes on once the criterion that ended it has changed, and says what it starts to count', async () => {
  const folder = new Folder();
  const pulse = { ...endless, lapse_a0: -0.2, checkpoint: true };
  await folder.run({ ...pulse, Nt: 1 });
  const watched = { ...pulse, Nt: 12, stopwhen: 'collapse', stoplapse: 0.95 };
  expect((await folder.run(watched, ['--resume'])).stderr).toMatch(
    /no peaks or central proper time, so they count from t = 0.0625/,
  );
  expect(folder.record()).toMatchObject({ outcome: 'collapse', steps: 4 });
  await folder.run({ ...watched, stoplapse: 0.5 }, ['--resume']);
  expect(folder.record()).toMatchObject({ outcome: 'steps', steps: 12 });
});

test('under maximal slicing only a lapse that was solved for counts as collapsed', async () => {
  const wave = { ...square(16, 16), Nl0: 4, idata: 'BrillWave', brill_a0: 4, slicing: 'maximal', stopwhen: 'collapse' };
  const { simulation, reporter, warnings, read } = await simulate({ ...wave, dtfac: 0.25, stoplapse: 0.05 }, ['alpha']);
  const leastLapse = () => Math.min(...read('alpha', 'b0l4').map(({ value }) => value));
  function takeTwoSteps(run: typeof simulation) {
    for (let step = 0; step < 2; step++) {
      run.advance();
      run.record();
    }
  }
  takeTwoSteps(simulation);
  expect(reporter.results.least_lapse).toBeLessThan(0.05);
  expect(leastLapse()).toBeGreaterThan(0.15);
  expect(simulation.outcome).toBeUndefined();
  expect(warnings).toContainEqual(expect.stringMatching(/between solves.*no collapse.*Lower dtfac/));

  const lenient = await simulate({ ...wave, dtfac: 0.25, stoplapse: 0.6 }, ['alpha']);
  takeTwoSteps(lenient.simulation);
  expect(lenient.simulation.outcome).toBe('collapse');
});

test('a box that starts away from its hole is warned of', async () => {
  const { stderr } = await new Folder().run({ ...fallingHoles, ...quiet, Nt: 0, zbox1: 2.5 });
  expect(stderr).toMatch(/^warning: box 1 has no puncture at its centre, z = 2.5. Set zbox1[^\n]*\n$/);
});

test('a run of two holes ends when their common horizon is found', async () => {
  const folder = new Folder();
  const search = {
    ahfind: true,
    ahmethod: 'spectral',
    ahfind_every: 2,
    N_ah: 3,
    z_ah1: 1.5,
    z_ah2: -1.6,
    ahmove: true,
  };
  await folder.run({ ...fallingHoles, ...quiet, ...search, tfinal: 30, stopwhen: 'horizon' }, ['--workers', '2']);
  const { outcome, results, time } = folder.record();
  expect(outcome).toBe('horizon');
  expect(time).toBeGreaterThan(1);
  expect(results.ah_mass_SP0 / 2.4).toBeCloseTo(1, 1);
});

test.each<[Settings, RegExp]>([
  [{ stopwhen: 'horizon' }, /needs a search for horizons. Set ahfind/],
  [{ stopwhen: 'unresolved' }, /needs levels on demand. Set Nl0max above Nl0/],
  [{ tfinal: -1 }, /tfinal must be at least 0/],
])('%o is refused', (settings, message) => expect(() => setUpWith(settings)).toThrow(message));

test('central values of a small lapse pulse are the exact ones, against the exact proper time', async () => {
  const [folder, a] = [new Folder(), 1e-5];
  const pulse = { ilapse: 'torus', lapsepert: 'gauss', lapse_a0: a };
  await folder.run({ ...square(6, 30), ...quiet, ...pulse, Nl0: 1, tfinal: 2, watchevery: 2 });
  const [times, lapses] = [folder.series('out/central_time.tl'), folder.series('out/alpha_central.tl')];
  expect(times).toHaveLength(21);
  times.forEach(([t, tau], n) => {
    expect((tau - t) / a).toBeCloseTo(t * Math.exp(-t * t), 2);
    expect(lapses[n][0]).toBe(tau);
    expect((lapses[n][1] - 1) / a).toBeCloseTo((1 - 2 * t * t) * Math.exp(-t * t), 2);
  });
});

test('the peaks are those of Schwarzschild at its throat, and of a scalar pulse', async () => {
  const hole = await simulate({ ...square(4, 32), ...puncture, idata: 'schwarzschild', Nl0: 2, watchevery: 1 }, [
    'alpha',
  ]);
  hole.simulation.record();
  expect(hole.reporter.results.peak_kretschmann).toBeCloseTo(48 / 2 ** 6, 1);
  const pulse = await simulate({ ...implosion, scalar_a0: 1e-3, Nl0: 3 }, ['alpha']);
  pulse.simulation.record();
  expect(pulse.reporter.results.peak_density / (1e-6 / 4 / Math.E)).toBeCloseTo(1, 2);
});
