import { describe, expect, it } from 'vitest';
import { between, difference, largest, rms, simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

const grid = (points: number, eqsym: boolean): Settings => ({
  idata: 'KerrSchild',
  eqsym,
  dr0: 4 / points,
  dz0: 4 / points,
  Nrtotal: points,
  Nztotal: eqsym ? points : 2 * points,
  integrator: 'rk4',
  order: 'four',
});
const ownGauge = { ilapse: 'KerrSchild', ishift: 'KerrSchild', slicing: 'static', shift: 'static' };
const outside = between(1.8, 3);

describe('Kerr-Schild data', () => {
  it.each<[string, boolean, Settings]>([
    ['spin', true, { angmom: true, BH1spin: 0.9 }],
    ['a boost', false, { BH1velocity: 0.8, BH1mass: 0.8 }],
    ['both, off centre', false, { angmom: true, BH1spin: -0.9, BH1velocity: -0.8, BH1Z: 0.3 }],
    ['both, without factorhdet', false, { angmom: true, BH1spin: 0.5, BH1velocity: 0.5, factorhdet: false }],
  ])('meet the constraints at fourth order with %s', async (_, eqsym, hole) => {
    const names = ['ham', 'mom_r', 'mom_z', ...(hole.angmom ? ['mom_p'] : [])];
    const [coarse, fine] = await Promise.all([48, 96].map((n) => simulate({ ...grid(n, eqsym), ...hole }, names)));
    for (const name of names) {
      const [before, after] = [coarse, fine].map((run) => rms(run.read(name).filter(outside)));
      expect(Math.log2(before / after), name).toBeGreaterThan(3.7);
      expect(after, name).toBeLessThan(1e-4);
    }
  });

  it('are exact from BH1fill outward, and filled within', async () => {
    const run = await simulate({ ...grid(40, true), ...ownGauge, BH1fill: 0.4 }, ['alpha']);
    const errors = run
      .read('alpha')
      .map(({ r, z, value }) => ({ r, z, value: value - (1 + 2 / Math.hypot(r, z)) ** -0.5 }));
    expect(largest(errors.filter(between(0.8, 9)))).toBeLessThan(1e-14);
    expect(largest(errors.filter(between(0.5, 0.6)))).toBeGreaterThan(1e-4);
  });

  it('stand still in their own gauge, at fourth order', async () => {
    const names = ['phi', 'A', 'C', 'C1', 'trK', 'KTA', 'KTC2', 'Delta_r', 'Delta_p'];
    const drifts = [];
    for (const n of [48, 96]) {
      const run = await simulate({ ...grid(n, true), ...ownGauge, angmom: true, BH1spin: 0.7, dtfac: 0.25 }, names);
      const start = names.map((name) => run.read(name));
      run.evolveTo(1 / 12);
      drifts.push(names.map((name, k) => rms(difference(run.read(name), start[k]).filter(outside))));
    }
    const [coarse, fine] = drifts;
    names.forEach((name, k) => expect(Math.log2(coarse[k] / fine[k]), name).toBeGreaterThan(3.6));
  });

  it('drag frames in the sense of BH1spin', async () => {
    const run = await simulate({ ...grid(16, true), ...ownGauge, angmom: true, BH1spin: 0.5 }, ['beta_p']);
    expect(run.read('beta_p').every(({ value }) => value < 0)).toBe(true);
  });

  it('move at BH1velocity in their own gauge', async () => {
    const hole = { ...grid(48, false), ...ownGauge, BH1velocity: 0.5, dtfac: 0.125 };
    const time = 1 / 96;
    const [run, moved] = await Promise.all([0, 0.5 * time].map((BH1Z) => simulate({ ...hole, BH1Z }, ['phi'])));
    const miss = () => rms(difference(run.read('phi'), moved.read('phi')).filter(outside));
    const before = miss();
    run.evolveTo(time);
    expect(miss()).toBeLessThan(0.02 * before);
  });
});
