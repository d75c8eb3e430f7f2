import { expect, test } from 'vitest';
import { builtIn } from '../../src/modules.js';
import { planOutput } from '../../src/diagnostics/fields/output-plan.js';
import { catalogueOf, unmetNeed } from '../../src/diagnostics/fields/catalogue.js';
import { onInitialData } from '../support/exact.js';
import { puncture, square } from '../support/scenarios.js';
import { between, difference, largest, setUpWith, simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

const hole = { ...square(4, 40), ...puncture, idata: 'kerr', angmom: true, BH1spin: 0.7 };

test.each<Settings>([
  hole,
  { ...hole, bssnflavor: 'eulerian', nolambda: false, chimethod: false, noDelta_r: true, formulation: 'z4c' },
  { ...square(4, 12), spacetime: 'background' },
])('every array that a run has can be computed, and is finite: case %#', async (settings) => {
  const { system } = setUpWith(settings);
  const names = catalogueOf(system, builtIn)
    .filter((array) => !unmetNeed(array, system.params))
    .map(({ name }) => name);
  expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(names.length);
  const run = await simulate({ ...settings, Nrtotal: 12, Nztotal: 12 }, names);
  run.simulation.advance();
  for (const name of names) expect(largest(run.read(name)), name).toBeLessThan(Infinity);
});

test('s-arrays are the time derivatives, also of what is not evolved', async () => {
  const names = ['alpha', 'A', 'C1', 'phi', 'chi', 'KTH', 'lambda', 'Delta_p', 'V_r', 'beta_z'];
  const run = await simulate({ ...hole, dtfac: 0.1 }, [...names, ...names.map((name) => `s${name}`)]);
  const read = (prefix: string) => names.map((name) => run.read(prefix + name).filter(between(1.5, 3)));
  const [before, rates, after] = [0.19, 0.2, 0.21].map((time, n) => (run.evolveTo(time), read(n === 1 ? 's' : '')));
  names.forEach((name, n) => {
    const slopes = difference(after[n], before[n]).map((point) => ({ ...point, value: point.value / 0.02 }));
    expect(largest(difference(slopes, rates[n])), name).toBeLessThan(0.01 * largest(rates[n]));
  });
});

test('cylindrical and spherical components are those of the Kerr metric', () => {
  const { system } = setUpWith({ ...hole, factorhdet: false });
  const [catalogue, r, z] = [catalogueOf(system, builtIn), 0.9, 0.6];
  const value = (name: string) => onInitialData(system)(r, z)(catalogue.find((array) => array.name === name)!.expr());
  const [H, dH, C1] = ['H', 'Dr_H', 'KTC1'].map(value);
  const expected = {
    chris_rpp: -r * H - (r * r * dH) / 2,
    chris_prp: 1 / r + dH / (2 * H),
    KT_up_rp: (r * C1) / H,
    V_r: (1 - H) / (r * H) - dH / H,
    DelDef_r: (1 - H) / (r * H) - dH / (2 * H),
    gtt: r * r + z * z,
    ginvpp: 1 / (r * r * H),
    hdetsph: (r * r + z * z) * r * r * H,
  };
  for (const [name, figure] of Object.entries(expected)) expect(value(name), name).toBeCloseTo(figure, 12);
});

test('names are taken in any letter case, and those that the run lacks are explained', () => {
  const { system } = setUpWith({ outvars0D: 'TRK, trk', outvars1D: '""', outvars2D: 'c' });
  const { groups } = planOutput(system, builtIn);
  expect(groups[0].arrays).toEqual([
    { name: 'trK', parity: { r: 1, z: 1 }, forms: ['0D'] },
    { name: 'C', parity: { r: 1, z: -1 }, forms: ['2D'] },
  ]);
  expect(() => setUpWith({ outvars0D: 'alhpa,beta_r,C1' })).toThrow(
    /test.par:1: .*Did you mean "alpha".*\n.*with a shift.*\n.*angmom/,
  );
});
