import { describe, expect, it } from 'vitest';
import { problemOf } from '../../src/autosetup/problem.js';
import { distanceToBoundary } from '../../src/mesh/grid.js';
import { builtIn } from '../../src/modules.js';
import { planConvergence } from '../../src/study/convergence-plan.js';
import { planThreshold } from '../../src/study/threshold/plan.js';
import { pluginOf } from '../plugins/support.js';
import { setUp } from '../../src/run/setup.js';
import type { Settings } from '../support/settings.js';
import { checked, pair, requestFor, scalable } from './support.js';

const finest = (settings: Settings) => Math.min(...checked(settings).grids.map(({ r }) => r.spacing));
const measured = (settings: Settings) => problemOf(checked(settings).params, builtIn, {}, true);

describe('the size of the data', () => {
  it('is exact for a Gaussian', () => {
    const [a, sigma] = [0.01, 3];
    const { pulse } = measured({ idata: 'scalarpulse', scalar_a0: a, scalar_sr0: sigma, scalar_sz0: sigma });
    expect(pulse!.length / (sigma / Math.sqrt(5))).toBeCloseTo(1, 3);
    // The integral of |∇φ|² / 2.
    expect(pulse!.mass / (1.5 * (Math.PI / 2) ** 1.5 * a ** 2 * sigma)).toBeCloseTo(1, 2);
    expect(pulse!.unevenness).toBeCloseTo(0, 12);
  });

  it('finds a thin shell far out', () => {
    const { pulse } = measured({ idata: 'scalarpulse', scalar_profile: '"1e-4*exp(-((rr-20)/0.5)^2)"', Nt: 0 });
    // In one dimension, ℓ = σ / √3.
    expect(pulse!.length / (0.5 / Math.sqrt(3))).toBeCloseTo(1, 1);
    expect(pulse!.radius).toBeGreaterThan(20.8);
    expect(pulse!.radius).toBeLessThan(22);
  });

  it('holds a wide pulse that lies under a narrow one', () => {
    const { radius } = measured({ idata: 'scalarpulse', scalar_profile: '"0.01*exp(-rr^2/100)+0.02*exp(-rr^2)"' });
    // Beyond R = 18.5 lies 1% of the energy of the two.
    expect(radius).toBeGreaterThan(18);
  });

  it('gives the masses of strong pulses to 10%', () => {
    // Their ADM masses are 0.307116 and 0.61543: see docs/initial-data.md and docs/validation.md.
    expect(Math.abs(measured({ idata: 'scalarpulse', scalar_a0: 0.303326 }).mass / 0.307116 - 1)).toBeLessThan(0.1);
    expect(Math.abs(measured({ idata: 'electricpulse', electric_a0: 0.7 }).mass / 0.61543 - 1)).toBeLessThan(0.1);
  });

  it('gives the published mass of a weak Brill wave to 20%', () => {
    expect(Math.abs(measured({ idata: 'BrillWave', brill_a0: 1 }).mass / 0.03393 - 1)).toBeLessThan(0.2);
  });

  it('reads the mass of a field from its equations', () => {
    const pulse = { idata: 'scalarpulse', scalar_a0: 0.01 };
    expect(measured({ ...pulse, scalar_V: '"9*(1-cos(phi))"' }).fieldMass).toBeCloseTo(3, 9);
    expect(measured(pulse).fieldMass).toBe(0);
    expect(measured({ idata: 'electricpulse', electric_a0: 0.01 }).fieldMass).toBe(0);
  });
});

it.each<[Settings, boolean, boolean]>([
  [pair, true, false],
  [{ ...pair, BH2mass: 0.499 }, false, false],
  [{ ...pair, idata: 'BowenYork', BH1momentum: -0.1, BH2momentum: 0.1 }, true, false],
  [{ ...pair, idata: 'BowenYork', BH1momentum: 0.1, BH2momentum: 0.1 }, false, false],
  [{ ...pair, idata: 'BowenYork', BH1spin: 0.1, BH2spin: -0.1 }, false, true],
  [{ idata: 'BrillLindquist', BH1Z: 2, duplicate_bhs: true }, true, false],
  [{ idata: 'KerrSchild', BH1spin: 0.5 }, true, true],
  [{ idata: 'KerrSchild', BH1velocity: 0.1 }, false, false],
  [{ idata: 'kerr' }, true, true],
  // Under eqsym this ring would gain a mirror image, which nobody asked for.
  [{ idata: 'scalarpulse', scalarpulse_type: 'torus', scalar_a0: 0.01, scalar_z0: 2 }, false, false],
  [{ idata: 'scalarpulse', scalarpulse_type: 'torus', scalar_a0: 0.01, scalar_r0: 4 }, false, false],
  [{ lapse_profile: '"1+0.01*exp(-(r^2+(z-20)^2)/0.04)"', Nt: 0 }, false, false],
  [{ idata: 'BrillWave', brill_q: '"0.1*r^2*exp(-r^2-(z-0.01)^2)"' }, false, false],
  [{ idata: 'schwarzschild', lapsegauss: true, lapse_a0: 0.01, lapse_z0: 4 }, false, false],
  [{ idata: 'electricpulse', electric_a0: 0.1, electricpulse_type: 'E1' }, false, false],
  [{ idata: 'electricpulse', electric_a0: 0.1, electricpulse_type: 'E2' }, true, false],
  [{ idata: 'BHelectricpulse', electric_a0: 1e-4, electric_r0: 4, electric_z0: 4, BH1charge: 0.3 }, true, true],
])('finds the symmetries of %j', (settings, eqsym, angmom) => {
  expect(checked(settings).params).toMatchObject({ eqsym, angmom });
});

const amplitudes = { brill_a0: 0.4, scalar_a0: 0.05, complexR_a0: 0.05, electric_a0: 0.01, boson_phi0: 0.02 };

it.each(builtIn.ofKind('initial data').map((family) => [family.name, family] as const))(
  'sets up %s without a remark, as three grades that differ only in resolution',
  (idata, { parameters }) => {
    const own = Object.entries(amplitudes).filter(([name]) => name in parameters);
    const settings = { idata, ...Object.fromEntries('boson_phi0' in parameters ? own.slice(-1) : own) };
    const [draft, standard, fine] = ['draft', 'standard', 'fine'].map((autosetup) =>
      checked({ ...settings, autosetup }),
    );
    expect([draft.warnings, standard.warnings, fine.warnings]).toEqual([[], [], []]);
    for (const [coarser, finer] of [
      [draft, standard],
      [standard, fine],
    ]) {
      expect(coarser.params.dr0 / finer.params.dr0).toBeCloseTo(1.5, 10);
      expect(finer.grids.map(({ r }) => r.count)).toEqual(coarser.grids.map(({ r }) => 1.5 * r.count));
      for (const name of ['tfinal', 'dtfac', 'drivereta', 'dampingradius', 'rad3', 'Nl0max', 'Nl0min'] as const)
        expect(finer.params[name], name).toBe(coarser.params[name]);
    }
  },
);

it.each(Object.keys(scalable(1)))('makes the same choices for %s in any units', (name) => {
  const lengths = ['dr0', 'dz0', 'tfinal', 'rad1', 'rad2', 'rad3', 'dampingradius', 'zbox1', 'zbox2', 'z_ah1', 'z_ah2'];
  const rates = ['drivereta', 'electric_kappa'];
  const chosenIn = (L: number) => {
    const { choices } = checked(scalable(L)[name]).automatic!;
    const scaled = ([key, value]: [string, unknown]) => {
      const power = lengths.includes(key) ? -1 : rates.includes(key) ? 1 : 0;
      return [key, power === 0 ? value : Number((Number(value) * L ** power).toPrecision(10))];
    };
    const all = choices.flatMap(({ values }) => Object.entries(values));
    return Object.fromEntries(all.map(scaled));
  };
  expect(Object.keys(chosenIn(1)).length).toBeGreaterThan(20);
  expect(chosenIn(1000)).toEqual(chosenIn(1));
  expect(chosenIn(0.001)).toEqual(chosenIn(1));
});

describe('what the file sets', () => {
  it.each<Settings>([
    { dr0: 1 },
    { dz0: 2, Nztotal: 50 },
    { Nrtotal: 80 },
    { Nl0: 2 },
    { eqsym: false },
    { order: 'four', integrator: 'icn' },
    { formulation: 'ccz4' },
    { shift: 'Gammadriver2', drivereta: 2 },
    { rad1: 90 },
    { tfinal: 1000 },
  ])('wins, and the holes are still resolved: %j', (settings) => {
    const { params, warnings } = checked({ ...pair, ...settings });
    expect(params).toMatchObject(settings);
    expect(warnings).toEqual([]);
    expect(finest({ ...pair, ...settings })).toBeLessThan(0.25 / 11);
  });

  it('caps the levels at Nl0max', () => {
    expect(checked({ idata: 'scalarpulse', scalar_a0: 0.32, Nl0max: 3 }).params.Nl0).toBe(3);
  });

  it('is warned of where the choices may not do', () => {
    expect([10, 11].map((brill_a0) => checked({ idata: 'BrillWave', brill_a0 }).warnings.length)).toEqual([0, 1]);
    expect(checked({ idata: 'KerrSchild', BH1spin: 0.9 }).warnings.join()).toMatch(/idata = kerr lasts/);
    expect(checked({ lapse_profile: '"1+exp(-r^2-(z-5000)^2)"' }).warnings).toEqual([
      expect.stringMatching(/finds no pulse in lapse_profile/),
    ]);
    expect(checked({ idata: 'BrillWave', brill_a0: 8, tfinal: 200 }).warnings).toEqual([
      expect.stringMatching(/this wave will collapse/),
    ]);
  });

  it('moves the edge out of reach of a long run', () => {
    expect(distanceToBoundary(checked({ idata: 'schwarzschild', tfinal: 2000 }).grids[0])).toBeGreaterThan(1800);
  });

  it('gets no end time beside Nt, and no waves that could not leave', () => {
    expect(checked({ ...pair, Nt: 3 }).params).toMatchObject({ Nt: 3, tfinal: 0 });
    expect([pair, { ...pair, tfinal: 20 }].map((each) => checked(each).params.wave_extract)).toEqual([true, false]);
  });

  it.each<[Settings, RegExp]>([
    [{ idata: 'kerr', BH1spin: 1.2 }, /^a\.par:3: BH1spin = 1.2 must be smaller[^\n]*$/],
    [{ idata: 'ReissnerNordstrom', BH1charge: 2 }, /^a\.par:3: BH1charge = 2 must be smaller[^\n]*$/],
    [{ idata: 'schwarzschild', BH1mass: -1 }, /^a\.par:3: BH1mass must be greater than 0[^\n]*$/],
    [{ idata: 'KerrSchild', BH1velocity: 1 }, /^a\.par:3: BH1velocity = 1 must be smaller[^\n]*$/],
    [{ idata: 'schwarzschild', BH1mass: 1e-200 }, /^a\.par:1: autosetup cannot work with lengths[^\n]*$/],
    [{ idata: 'bosonstar' }, /^a\.par: boson_phi0 picks the star[^\n]*$/],
    [{ idata: 'scalarpulse', mattertype: 'vacuum' }, /^a\.par:2: idata = scalarpulse is made of[^\n]*$/],
    [{ idata: 'BrillWave', brill_q: '"r^2*("' }, /^a\.par:3: brill_q[^\n]*$/],
    [{ idata: 'checkpoint', checkpointfile: 'nowhere' }, /^a\.par:3: [^\n]*nowhere[^\n]*$/],
  ])('is the only thing blamed when it is wrong: %j', (settings, message) => {
    expect(() => checked(settings)).toThrow(message);
  });
});

describe('studies', () => {
  it('converge runs the three grades', () => {
    const { runs, ratio, notes } = planConvergence(requestFor({ ...pair, autosetup: 'fine' }));
    expect(ratio).toBe(1.5);
    expect(notes[0]).toMatch(/grids of draft, standard and fine/);
    expect(planConvergence(requestFor({ ...pair, dr0: 1 })).notes[0]).toMatch(/the others refine them/);
    const sizes = ({ grids }: ReturnType<typeof checked>) =>
      grids.map(({ r, z }) => [r.count, z.count, r.spacing.toPrecision(9)]);
    expect(runs.map(({ setup }) => sizes(setup))).toEqual(
      ['draft', 'standard', 'fine'].map((autosetup) => sizes(checked({ ...pair, autosetup }))),
    );
  });

  it('threshold gives all its runs one set-up, with levels on demand', () => {
    const { caseAt } = planThreshold(requestFor({ idata: 'scalarpulse' }), 'scalar_a0=0.01:0.6', 4);
    const [weak, strong] = [0.01, 0.6].map((value) => ({ ...caseAt(value).params, directory: '', scalar_a0: 0 }));
    expect(weak).toEqual(strong);
    expect(weak.Nl0max - weak.Nl0).toBe(20);
    expect(weak.stopwhen).toEqual(['collapse', 'dispersal', 'unresolved']);
  });
});

describe("a plug-in's data", () => {
  const withAdvice = async (advice: string) => {
    const code = `export default exactData({
      name: 'mine', holes: () => [{ mass: 4, z: 7 }], ${advice}
      data: () => ({ psi: add(1, div(2, sqrt(add(square(r), square(sub(z, 7)))))) }),
    });`;
    return setUp({ ...requestFor({ idata: 'mine' }), plugins: [await pluginOf(code)] });
  };

  it('get a box about their hole, and what they advise', async () => {
    const { params, grids } = await withAdvice('advice: () => ({ settings: { geodiss: 0.07 } }),');
    expect(params).toMatchObject({ eqsym: false, zbox1: 7, movebox1: true, geodiss: 0.07, drivereta: 0.2 });
    expect(grids.at(-1)!.r.spacing).toBeCloseTo(2 / 12, 1);
  });

  it.each([
    ['{ settings: { geodis: 1 } }', /no parameter "geodis".*geodiss/],
    ["{ settings: { slicing: 'mine' } }", /advice of idata = mine, slicing cannot be "mine"/],
    ['{ star: { mass: 1 } }', /A star lacks width/],
  ])('are refused with the advice %s', async (advice, message) => {
    await expect(withAdvice(`advice: () => (${advice}),`)).rejects.toThrow(message);
  });
});

describe('without autosetup', () => {
  const warningsOf = (settings: Settings) => checked({ autosetup: 'none', ...settings }).warnings.join('\n');
  const star = {
    idata: 'bosonstar',
    mattertype: 'complex',
    complexpotential: 'phi2',
    complex_mass: 1,
    boson_phi0: 0.05,
  };
  const grid = { eqsym: true, dr0: 0.5, dz0: 0.5, Nrtotal: 48, Nztotal: 48, dtfac: 0.4, tfinal: 300 };

  it('tells of defaults that fail, and points to it', () => {
    expect(warningsOf({ idata: 'schwarzschild', tfinal: 50 })).toMatch(
      /spacing of 1 cannot resolve[^]*defaults of dtfac, slicing, shift and dr0 do not suit this run. Add autosetup/,
    );
    // That star was measured to lose 38%.
    expect(warningsOf({ ...star, ...grid })).toMatch(/icn damps the field, so the star will lose about [34]0%/);
  });

  it('says nothing of what the file has chosen', () => {
    expect(warningsOf({ ...star, ...grid, integrator: 'rk4' })).toBe('');
    expect(warningsOf({ ...grid, dtfac: 0.9 })).not.toContain('autosetup');
  });
});
