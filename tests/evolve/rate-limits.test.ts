import { expect, test } from 'vitest';
import type { Entry } from '../../src/params/entry.js';
import { parameterTable } from '../support/table.js';
import { bump, puncture, square } from '../support/scenarios.js';
import { seededRandom, setUpWith, simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

const flat = { ...square(6, 16), dtfac: 0.4 };
const onBackground = (mattertype: string) => ({ mattertype, spacetime: 'background' });
const scalar = onBackground('scalar');
const massive = { ...scalar, scalarpotential: 'phi2' };
const z4c = { formulation: 'z4c' };

const risksOf = (settings: Settings) => setUpWith({ ...flat, ...settings }).risks;

/** Whether noise on flat space grows by orders of magnitude within 300 steps. */
async function blowsUp(settings: Settings) {
  const run = await simulate({ ...flat, ...settings }, ['alpha']);
  const random = seededRandom(1);
  run.perturb(() => 1e-10 * (2 * random() - 1));
  const [{ strip, buffers }] = run.simulation.hierarchy.states;
  const values = () =>
    run.simulation.hierarchy.layout.evolved.flatMap((_, component) =>
      [0, 1, 8, 9].flatMap((row) => [...strip.row(buffers.state, component, row)]),
    );
  const before = values();
  try {
    for (let step = 0; step < 300; step++) run.simulation.advance();
  } catch (error) {
    expect(String(error)).toMatch(/broke down/);
    return true;
  }
  return values().some((value, n) => Math.abs(value - before[n]) > 1e-3);
}

test.each<[string, Settings]>([
  ['scalardiss', scalar],
  ['scalardiss', { ...scalar, order: 'two', integrator: 'icn' }],
  ['scalardiss', { ...massive, scalar_mass: 10 }],
  ['complexdiss', { ...onBackground('complex'), complexmethod: 'first', order: 'six' }],
  ['electricdiss', onBackground('electric')],
  ['electric_kappa', { ...onBackground('electric'), electricdiss: 0.2 }],
  ['geodiss', { slicing: 'static' }],
  ['kappa1', { ...z4c, geodiss: 0.2 }],
  ['drivereta', { shift: 'Gammadriver2' }],
  ['gauge_eta', {}],
])('the limit on %s is sharp with %o', async (name, settings) => {
  const { message } = risksOf({ ...settings, [name]: 100 }).find(({ parameter }) => parameter === name)!;
  const limit = Number(/Use ([\d.]+) or less/.exec(message)![1]);
  expect(risksOf({ ...settings, [name]: limit })).toEqual([]);
  expect(await blowsUp({ ...settings, [name]: limit })).toBe(false);
  expect(risksOf({ ...settings, [name]: 1.2 * limit })).toHaveLength(1);
  expect(await blowsUp({ ...settings, [name]: 1.2 * limit })).toBe(true);
});

test.each<[string, Settings]>([
  ['scalar_mass', { ...massive, scalar_mass: 25 }],
  ['complex_mass', { ...onBackground('complex'), complexpotential: 'phi4', complex_mass: -25, integrator: 'icn' }],
  ['scalar_V', { ...scalar, scalar_V: '"625*(1-cos(phi))"' }],
  ['scalar_V', { ...scalar, scalar_mass: 25, scalar_V: '"scalar_mass^2*phi^2/2"' }],
])('%s gets the longest time step that follows it, with %o', async (name, settings) => {
  const [{ parameter, message }, ...others] = risksOf(settings);
  expect([parameter, others]).toEqual([name, []]);
  expect(message).toMatch(/a mass of 25,/);
  const dtfac = Number(/Use dtfac = ([\d.]+) or less/.exec(message)![1]);
  expect(risksOf({ ...settings, dtfac })).toEqual([]);
  expect(await blowsUp({ ...settings, dtfac })).toBe(false);
  expect(await blowsUp({ ...settings, dtfac: 1.15 * dtfac })).toBe(true);
});

test('a boson star whose mass the base grid cannot follow is warned about', () => {
  const star = {
    idata: 'bosonstar',
    boson_phi0: 0.05,
    mattertype: 'complex',
    complexpotential: 'phi2',
    complex_mass: 1,
  };
  expect(risksOf({ ...square(256, 32), Nl0: 5, dtfac: 0.5, ...star })).toMatchObject([{ parameter: 'complex_mass' }]);
  expect(risksOf({ ...square(128, 32), Nl0: 4, dtfac: 0.5, ...star })).toEqual([]);
});

test('the mass of a field is that at its initial values', () => {
  const pulse = { idata: 'scalarpulse', mattertype: 'scalar' };
  const quartic = { ...pulse, scalarpotential: 'phi4', scalar_lambda: 1e6 };
  expect(risksOf({ ...quartic, scalar_a0: 0.02 })).toMatchObject([{ parameter: 'scalar_lambda' }]);
  expect(risksOf({ ...quartic, scalar_a0: 0.002 })).toEqual([]);
  expect(risksOf({ ...quartic, scalar_a0: 0.02, Nl0: 2 })).toEqual([]);
  // V'' is negative at 0, and 800 in the wells.
  const wells = { ...pulse, scalar_V: '"100*(phi^2-1)^2"', scalar_profile: '"1+0.001*exp(-rr^2)"', Nl0: 2 };
  expect(risksOf(wells)).toMatchObject([{ message: expect.stringMatching(/a mass of 28.3,/) }]);
});

test.each<[Settings, Settings, RegExp]>([
  [{ geodiss: 0.25 }, { ...z4c, kappa1: 6 }, /kappa1 = 6, beside geodiss,/],
  [{ ...scalar, scalardiss: 0.3 }, { ...massive, scalar_mass: 14 }, /scalar_mass .* beside scalardiss,/],
])('%o and %o pass alone, and add up', (one, other, warning) => {
  expect([...risksOf(one), ...risksOf(other)]).toEqual([]);
  expect(risksOf({ ...one, ...other })).toMatchObject([{ message: expect.stringMatching(warning) }]);
});

test('every parameter that is described as a dissipation, a damping or the mass of a field declares its rate', () => {
  const described = Object.entries<Entry>(parameterTable).filter(
    ([, { help, unused }]) =>
      !unused && /Kreiss-Oliger|^(Damping (of|rate)|Rate at which|Mass of the \w+ field)/.test(help),
  );
  expect(described.length).toBeGreaterThanOrEqual(10);
  expect(described.filter(([, { rate }]) => !rate).map(([name]) => name)).toEqual([]);
});

const lapsePulse = { ...square(12, 24), dtfac: 0.4, ...bump, lapse_a0: 0.01, lapse_sr0: 2, lapse_sz0: 2, tfinal: 50 };

test.each<[Settings, string]>([
  [{ gauge_eta: -0.5 }, 'gauge_eta'],
  [{ ...z4c, kappa1: -0.5 }, 'kappa1'],
  [{ ...z4c, kappa1: 1, kappa2: -1.5 }, 'kappa2'],
  [{ ...z4c, kappa1: 4.5, kappa2: 1 }, 'kappa2'],
  [{ formulation: 'ccz4', kappa1: 3.4, kappa2: 2 }, 'kappa2'],
])('the damping %o makes errors grow, and the advice on %s cures it', async (damping, name) => {
  const evolving = async (settings: Settings) =>
    (await simulate({ ...lapsePulse, ...settings }, ['alpha'])).evolveTo(50);
  expect(risksOf({ ...lapsePulse, ...damping })).toMatchObject([
    { message: expect.stringContaining(`Use ${name} = 0.`) },
  ]);
  await expect(evolving(damping)).rejects.toThrow(`Likely cause: ${name} = `);
  expect(risksOf({ ...lapsePulse, ...damping, [name]: 0 })).toEqual([]);
  await expect(evolving({ ...damping, [name]: 0 })).resolves.toBeUndefined();
});

test('a positive kappa2 is warned about only if the growing waves fit on the grid and have time to grow', () => {
  const weak = { ...lapsePulse, ...z4c, kappa1: 0.3, kappa2: 1, tfinal: 400 };
  expect(risksOf(weak)).toEqual([]);
  expect(risksOf({ ...weak, ...square(24, 24) })).toMatchObject([{ parameter: 'kappa2' }]);
  expect(risksOf({ ...weak, ...square(24, 24), tfinal: 20 })).toEqual([]);
});

const kerr = { idata: 'kerr', angmom: true, BH1spin: 0.6 };

test.each<Settings>([{}, kerr, { order: 'eight' }, { ...kerr, order: 'eight' }])(
  'a puncture with %o lives at the advised dissipation, and dies at a quarter more',
  async (settings) => {
    const hole = { ...square(4, 32), ...puncture, idata: 'schwarzschild', driveradv: true, dtfac: 0.4, ...settings };
    const [{ message }] = setUpWith({ ...hole, geodiss: 0.43 }).risks;
    const geodiss = Number(/Use ([\d.]+) or less/.exec(message)![1]);
    const evolving = async (geodiss: number) => (await simulate({ ...hole, geodiss }, ['alpha'])).evolveTo(12);
    await expect(evolving(geodiss)).resolves.toBeUndefined();
    await expect(evolving(1.25 * geodiss)).rejects.toThrow(/broke down/);
  },
);
