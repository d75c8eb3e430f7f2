import { describe, expect, it } from 'vitest';
import { builtIn } from '../../src/modules.js';
import { describeParameters } from '../../src/params/describe.js';
import { settingsFrom } from '../../src/params/literals.js';
import { sourceFromText } from '../../src/params/source.js';
import { hasEffect } from '../../src/params/relevance.js';
import { planSweep } from '../../src/study/sweep-plan.js';
import { combinationsOf } from '../../src/study/variation.js';
import { lines, resolve } from './helpers.js';

describe('complex_l', () => {
  const star = lines(
    'idata = rotboson; mattertype = complex; complexpotential = phi2; complex_mass = 1; boson_phi0 = 0.01; ' +
      'angmom = T; shift = static; Nrtotal = 60; Nztotal = 120; ',
  );

  it('sets boson_L, from a file, --set and run()', () => {
    const expected = resolve(`${star}boson_L = 2`);
    expect([expected.params.boson_L, expected.errors]).toEqual([2, []]);
    for (const { params, errors } of [
      resolve(`${star}Complex_L = 2`),
      resolve(`${star}boson_L = 2\ncomplex_l = 2`),
      resolve(`${star}boson_L = 1`, 'complex_l=2'),
      resolve(star, ...settingsFrom(builtIn.table, { complex_l: 2 })),
    ])
      expect([params, errors]).toEqual([expected.params, []]);
  });

  it('may not contradict boson_L', () => {
    expect(resolve(`${star}boson_L = 1\ncomplex_l = 2`).errors).toEqual([
      'a.par:11: complex_l = 2 contradicts boson_L = 1 at a.par:10. They are two names of one parameter: keep one.',
    ]);
    expect(resolve(star, 'complex_l=2', 'boson_L=1').errors).toEqual([expect.stringContaining('contradicts')]);
  });

  it('can be varied, over a --set of either name', () => {
    const base = { source: sourceFromText('a.par', star), overrides: ['complex_l=3'] };
    const cases = [0, 1].map(planSweep(base, ['complex_l=1,2']).caseAt);
    expect(cases.map(({ name }) => name)).toEqual(['boson_L=1', 'boson_L=2']);
    for (const { request } of cases) expect(resolve(star, ...request.overrides).errors).toEqual([]);
  });

  it('is boson_L in a formula', () => {
    expect(resolve('lapse_profile = 1 + complex_l').params.lapse_profile).toBe('1 + boson_L');
    expect(hasEffect(builtIn.table, 'boson_L', resolve('lapse_profile = 1 + complex_l').params)).toBe(true);
  });

  it('is found by ollinaxis params', () => {
    expect(describeParameters(builtIn.table, 'complex_l')).toMatch(/boson_L = 0[^=]*Also\s+spelled\s+complex_l/);
  });
});

describe('suggestions', () => {
  const suggested = (message: string) =>
    [...(/Did you mean (.*)\?/.exec(message)?.[1] ?? '').matchAll(/"(\w+)"/g)].map(([, name]) => name).join(' ');

  it.each([
    ['Nl', 'Nl0'],
    ['convert_to3D', 'convert_to_3D'],
    ['scalar_s0', 'scalar_sr0 scalar_sz0'],
    ['scalar_sigma', 'scalar_sr0 scalar_sz0'],
    ['scaler_width', 'scalar_sr0 scalar_sz0'],
    ['lapse_s0', 'lapse_sr0 lapse_sz0'],
    ['lapses0', 'lapse_sr0 lapse_sz0'],
    ['brill_s0', 'brill_sr0 brill_sz0 brill_sigma'],
    ['brill_r0', 'brill_eta0'],
    ['complex_a0', 'complexR_a0 complexI_a0'],
    ['scalar_amplitude', 'scalar_a0'],
    ['scaler_sz0', 'scalar_sz0'],
    ['scalar_method', 'scalarmethod'],
    ['gauge_ff', 'gauge_f'],
    ['z_ah', 'z_ah1'],
    ['scalar_t0', ''],
    ['complex_q', ''],
    // From parameter files of OllinSphere-BiB.
    ...['boson_gauge', 'cproca_mass', 'proca_phi0', 'proca_factor', 'fluid_kappa', 'omega_left'].map((name) => [
      name,
      '',
    ]),
  ])('for %s are "%s"', (name, expected) => {
    const [error] = resolve(`${name} = 1`).errors;
    expect([error.includes('unknown parameter'), suggested(error)]).toEqual([true, expected]);
  });

  it('are the same in formulas, --vary and ollinaxis params', () => {
    const widths = 'Did you mean "lapse_sr0" or "lapse_sz0"?';
    expect(resolve('lapse_profile = lapse_s0').errors[0]).toContain(widths);
    expect(() => combinationsOf(['lapse_s0=1,2'])).toThrow(widths);
    expect(() => describeParameters(builtIn.table, 'lapse_s0')).toThrow(widths);
  });
});
