/** Each check fails on a set-up that deserves it, and passes where the change that it sees is real. */
import { describe, expect, test } from 'vitest';
import { advectedPuncture, implosion, square } from '../support/scenarios.js';
import { escapingHole, finder, hole, judged, leakingStar, onePlusLog, star } from './support.js';

describe('conserved integrals', () => {
  test('a star that leaks is doubtful, by as much as it has lost, and at order four it is sound', async () => {
    const { failed, reason, warnings } = await judged(leakingStar);
    expect(failed).toEqual(['charge']);
    // complex_NB.tl falls by 3.9%.
    expect(reason.charge.figure).toBeGreaterThan(0.03);
    expect(reason.charge.figure).toBeLessThan(0.04);
    expect(reason.charge).toMatchObject({ limit: 0.01, time: expect.closeTo(9.6) });
    expect(reason.charge.message).toMatch(/^The conserved charge complex_NB has fallen by 3\.\d%/);
    expect(warnings).toEqual([expect.stringMatching(/^warning: at t = 9.6, .* by 1.2%.* Use order = four/)]);

    const better = await judged({ ...leakingStar, order: 'four', integrator: 'rk4', tfinal: 10 });
    expect([better.failed, better.figure.charge < 1e-4]).toEqual([[], true]);
  });

  const pulse = { ...square(16, 24), ...onePlusLog, Nl0: 1, mattertype: 'complex', idata: 'complexpulse', tfinal: 22 };
  const widths = { complexR_sr0: 2.5, complexR_sz0: 2.5, complexI_sr0: 1.8, complexI_sz0: 1.8 };

  test('a charge that flows out through the edge is allowed for', async () => {
    const { failed, figure } = await judged({ ...pulse, ...widths, complexR_a0: 0.02, complexI_a0: 0.02 });
    expect([failed, figure.charge < 0.01]).toEqual([[], true]);
  });

  test('a charge that is only rounding does not drift', async () => {
    const inPhase = { ...widths, complexI_sr0: 2.5, complexI_sz0: 2.5, complexR_a0: 0.02, complexI_a0: 0.03 };
    expect((await judged({ ...pulse, ...inPhase, tfinal: 4 })).figure.charge).toBeLessThan(1e-6);
  });

  test('a coarse rotating star loses angular momentum with its particles, and its data are doubted', async () => {
    const rotating = { ...star, idata: 'rotboson', angmom: true, boson_L: 1, boson_phi0: 0.02, shift: 'static' };
    const { failed, figure } = await judged({
      ...square(48, 32),
      ...onePlusLog,
      ...rotating,
      complexdiss: 0.1,
      dtfac: 0.5,
      tfinal: 36,
    });
    expect(failed).toEqual(expect.arrayContaining(['initial_data', 'charge', 'angular_momentum']));
    expect(figure.angular_momentum / figure.charge).toBeCloseTo(1, 1);
  });

  test('the spin of a hole is followed with a search for its horizon, and without one', async () => {
    const spinning = { ...square(16, 16), ...hole, idata: 'kerr', angmom: true, BH1spin: 0.6, Nl0: 2, tfinal: 8 };
    expect((await judged(spinning)).failed).toContain('angular_momentum');
    const { failed } = await judged({ ...spinning, ...finder });
    expect(failed).toContain('horizon_spin');
    expect(failed).not.toContain('angular_momentum');
  });
});

describe('holes', () => {
  test('one that leaves the fine levels shrinks, and spans too few cells', async () => {
    const { failed, reason } = await judged({ ...escapingHole, ...finder, ahmove: true }, 'mixed');
    expect(failed).toEqual(expect.arrayContaining(['horizon_area', 'horizon_cells', 'constraints']));
    expect(reason.horizon_cells.time).toBeGreaterThan(10);
    expect(reason.horizon_cells.remedy).toContain('movebox1');
    expect(reason.horizon_area.remedy).toContain('moving box');
  });

  test('that is seen without a search too', async () => {
    const { reason } = await judged(escapingHole, 'mixed');
    expect(reason.hole_cells.time).toBeGreaterThan(10);
    expect(reason.hole_cells.remedy).toContain('movebox1');
  });

  test('a near edge feeds the hole, by as much as its check expects', async () => {
    const { failed, figure, results } = await judged({ ...square(8, 16), ...hole, ...finder, Nl0: 2, tfinal: 44 });
    expect(failed).toEqual(['edge', 'horizon_mass']);
    expect(figure.edge / (results.ah_mass_SP - 1)).toBeGreaterThan(0.7);
    expect(figure.edge / (results.ah_mass_SP - 1)).toBeLessThan(1.4);
  });

  test.each([
    ['off centre', { idata: 'BrillLindquist', eqsym: false, Nztotal: 125, BH1Z: -1.5 }],
    ['charged', { idata: 'ReissnerNordstrom', mattertype: 'electric', BH1charge: 0.5 }],
  ])('the masses at a near edge do not condemn a hole that is %s', async (_, data) => {
    const { failed, figure } = await judged({ ...square(6, 64), ...data, ...finder, Nt: 0 });
    expect([failed, figure.horizon_mass < 0.01]).toEqual([[], true]);
  });

  test('a horizon that is not found is a reason', async () => {
    const { reason } = await judged({ ...square(16, 16), ...hole, ...finder, Nt: 0 });
    expect(reason.horizon_search.message).toMatch(/^The apparent horizon is not found/);
    expect(reason.horizon_search.remedy).toContain('fine grids');
  });

  test('so is a box that can follow its hole no further', async () => {
    const box = { Nl0: 0, Nb: 1, Nl1: 1, Nrbox1: 12, Nzbox1: 28, movebox1: true, zbox1: 0.5, BH1Z: 0.5 };
    const fast = { ...escapingHole, ...square(6, 14), eqsym: false, Nztotal: 27, BH1momentum: 1, tfinal: 12 };
    expect((await judged({ ...fast, ...box })).reason.moving_box.remedy).toBe('Raise Nztotal.');
  });
});

describe('collapse', () => {
  const collapse = { ...implosion, scalar_a0: 0.4, tfinal: 20, ...finder, ahfind_every: 1 };

  test('a horizon that is still young at the end is too small, and gets only a note before that', async () => {
    const { reason, warnings } = await judged({ ...collapse, Nl0max: 0, stopwhen: 'horizon' });
    expect(reason.horizon_cells.figure).toBeLessThan(3);
    expect(warnings.filter((line) => line.includes('cells in radius'))).toEqual([expect.stringMatching(/^note:/)]);
  });

  test('too few levels are a reason, unless a hole has formed', async () => {
    const limited = { ...collapse, Nl0max: 2, refinecells: 5 };
    expect((await judged({ ...limited, stopwhen: 'unresolved' })).reason.levels.remedy).toBe('Raise Nl0max.');
    const { failed, warnings } = await judged({ ...limited, stopwhen: 'horizon' });
    expect(warnings.join()).toContain('levels are not enough');
    expect(failed).not.toContain('levels');
  });
});

describe('waves', () => {
  const extraction = { wave_extract: true, wavextract_method: 'weyl', rad1: 5 };
  const brill = { ...onePlusLog, idata: 'BrillWave', brill_a0: 1, ...extraction, tfinal: 11 };

  test('a wave with nine points to a wavelength is sound, and one with five is not', async () => {
    const fine = await judged({ ...square(8, 40), ...brill });
    expect([fine.failed, fine.figure.wave_points]).toEqual([[], expect.closeTo(9, 0)]);
    const coarse = await judged({ ...square(8, 20), ...brill, mass_ADM_Vol: true });
    expect(coarse.failed).toEqual(expect.arrayContaining(['adm_mass', 'wave_points', 'wave_energy']));
    // The verdict on waves comes at the end, and dates from when they arrived.
    expect(coarse.reason.wave_points).toMatchObject({ figure: expect.closeTo(5, 0), limit: 6 });
    expect(coarse.reason.wave_points.time).toBeLessThan(6);
  });

  test('a run that ends while they cross the sphere is doubtful', async () => {
    expect((await judged({ ...square(8, 40), ...brill, tfinal: 5 })).reason.wave_end.remedy).toBe('Run for longer.');
  });

  test('they cannot carry off more than the ADM mass', async () => {
    const { reason, results } = await judged({
      ...square(8, 32),
      ...brill,
      wavextract_method: 'moncrief',
      slicing: 'harmonic',
      gauge_f: 1,
      dtfac: 0.25,
    });
    // The true mass is 0.0339.
    expect(reason.energy_budget.figure).toBeCloseTo(results.energy_moncrief_infinity / 0.0339 - 1, 1);
  });
});

test('noise that outgrows a wave that has left is a reason', async () => {
  // The step is too long for so heavy a field.
  const heavy = { ...star, boson_phi0: 0.05, ...advectedPuncture, shift: 'none', ilapse: 'one' };
  const { failed } = await judged({ ...square(128, 16), ...heavy, dtfac: 0.5, Nl0: 3, tfinal: 48 });
  expect(failed).toContain('late_constraints');
});
