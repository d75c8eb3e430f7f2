import { describe, expect, it } from 'vitest';
import { resolveParameters } from '../../src/run/resolve.js';
import { differencingOrder, ghostPointsOf } from '../../src/params/scheme.js';
import { sourceFromText } from '../../src/params/source.js';
import { defaultParams, type Params } from '../support/table.js';
import { lines, resolve } from './helpers.js';

const kerr = 'idata = kerr; angmom = T';
const mirrored = 'idata = BrillLindquist; eqsym = T';

describe('errors', () => {
  it.each([
    ['dr0 = 0', 'dr0 must be greater than 0, not 0.'],
    ['Nt = -1', 'Nt must be at least 0'],
    ['Ninfo = 0', 'Ninfo must be at least 1'],
    ['icniter = 1', 'forward Euler'],
    ['chipower = 0', 'chipower must be at least 1'],
    ['gauge_f = 0', 'speed of gauge waves'],
    ['lapsegauss = T; lapse_sr0 = 0', 'lapse_sr0 must be greater than 0'],
    ['idata = BrillLindquist; N_BH = 3', 'N_BH must be from 1 to 2'],
    ['idata = BrillLindquist; N_BH = 2; BH2mass = 0', 'only a positive mass has a horizon'],
    ['Nrtotal = 5', 'Nrtotal must be at least 6'],
    ['order = eight; Nztotal = 6', 'Nztotal must be at least 7'],
    ['idata = kerr', 'Set angmom = .true.'],
    [`${kerr}; BH1spin = -1`, 'naked'],
    [`${kerr}; ishift = quiso_kerr`, 'shift = none has none'],
    ['shift = zero; ishift = shell; shiftpert = gauss', 'shift = zero rules out'],
    [`${mirrored}; BH1Z = 1`, 'mirror symmetric'],
    [`${mirrored}; N_BH = 2; BH1Z = 1; BH2Z = -1; BH2mass = 2`, 'mirror symmetric'],
  ])('refuses %s', (settings, message) => {
    expect(resolve(lines(settings)).errors).toEqual([expect.stringContaining(message)]);
  });

  it.each([
    'idata = kerr; angmom = yes',
    `${kerr}; BH1mass = -3; BH1spin = 2`,
    `${kerr}; shift = statik; ishift = quiso_kerr`,
    `${mirrored}; N_BH = 2; BH1Z = 1; BH2Z = -1,0`,
    'formulation = z4; kappa1 = 0.1',
  ])('reports the cause and not its consequences in %s', (settings) => {
    expect(resolve(lines(settings))).toMatchObject({ errors: [expect.any(String)], warnings: [] });
  });
});

describe('sound combinations', () => {
  it.each<[string, Partial<Params>]>([
    [`${kerr}; BH1spin = 0.9; shift = static; ishift = quiso_kerr; ilapse = quiso_kerr`, { ilapse: 'quiso_kerr' }],
    [mirrored, { BH1Z: 0 }],
    [`${mirrored}; N_BH = 2; BH1Z = 1; BH2Z = -1`, { BH2Z: -1 }],
    [`${mirrored}; BH1Z = 1; duplicate_bhs = T`, { duplicate_bhs: true }],
    ['lapsegauss = T; lapse_a0 = 0.1', { lapsegauss: false, lapsepert: 'gauss', ilapse: 'torus' }],
    ['lapsegauss = T; ilapse = shell', { lapsegauss: false, lapsepert: 'gauss', ilapse: 'shell' }],
    [
      'lapsegauss = T; ilapse = psiminus2; lapse_a0 = 0.1',
      { lapsegauss: true, lapsepert: 'gauss', ilapse: 'psiminus2' },
    ],
    ['shift = static; ishift = torus; shiftpert = gauss; shift_a0 = 0.1', { shift_a0: 0.1 }],
    ['chimethod = F; chipower = 4; savetimestep = T; kappa1 = 0', { chipower: 4 }],
  ])('accepts %s in silence', (settings, params) => {
    expect(resolve(lines(settings))).toMatchObject({ params, errors: [], warnings: [] });
  });
});

describe('remarks', () => {
  it.each<[string, string, Partial<Params>]>([
    [
      'kappa2 = 1; kappa1 = 1',
      'a.par:1: note: kappa2 and kappa1 have no effect without formulation = z4c or ccz4.',
      {},
    ],
    ['ft1 = 0; ft8 = 1', 'note: ft1 and ft8 have no effect here: ', {}],
    ['shift = Gammadriver0; drivereta = 2', 'without a hyperbolic Gamma-driver shift', {}],
    ['spacetime = background; slicing = 1+log', 'without spacetime = dynamic', {}],
    ['lapsepert = gauss; lapse_a0 = 1', 'lapsepert and lapse_a0 have no effect without ilapse = shell or torus', {}],
    ['ilapse = shell', 'without lapsepert = gauss', {}],
    ['noDelta_p = T', 'without angmom = .true.', {}],
    ['integrator = rk4; icniter = 0', 'without integrator = icn', { icniter: 3 }],
    ['BH1mass = -1', 'BH1mass has no effect', { BH1mass: 1 }],
    ['bssnflavor = eulerian; evolveH = F', 'note: evolveH has no effect', { evolveH: true }],
    ['idata = BrillLindquist; duplicate_bhs = T', 'without eqsym', { duplicate_bhs: false }],
    [`${mirrored}; duplicate_bhs = T`, 'its mass is doubled', {}],
    ['ilapse = isotropic', 'warning: ilapse = isotropic has no effect', { ilapse: 'one' }],
    ['ishift = quiso_kerr', 'warning: ishift = quiso_kerr has no effect', { ishift: 'zero' }],
    [
      `${kerr}; shift = zero; ishift = quiso_kerr`,
      'a.par:3: warning: shift = zero is taken as static',
      { shift: 'static' },
    ],
    ['order = four; ghost = 2', 'ghost is raised from 2 to 3', {}],
  ])('says one line about %s', (settings, message, params) => {
    expect(resolve(lines(settings))).toMatchObject({
      params,
      errors: [],
      warnings: [expect.stringContaining(message)],
    });
  });

  it('points a later check at the line, the override or the file', () => {
    const { problems } = resolveParameters(sourceFromText('a.par', 'checkpointinitial = F\nNt = 3'), ['dr0=2']);
    problems.note('dz0', 'third');
    problems.warning('dr0', 'second');
    problems.note('Nt', 'first');
    expect(problems.warnings).toEqual(['a.par:2: note: first', '--set dr0: warning: second', 'a.par: note: third']);
    expect([problems.isGiven('dr0'), problems.isGiven('dz0')]).toEqual([true, false]);
  });
});

it.each([
  ['two', 0, 2, 2],
  ['four', 0, 4, 3],
  ['six', 2, 6, 4],
  ['eight', 7, 8, 7],
] as const)('order = %s with ghost = %i is order %i with %i ghost points', (order, ghost, number, width) => {
  const params = { ...defaultParams, order, ghost };
  expect([differencingOrder(params), ghostPointsOf(params)]).toEqual([number, width]);
});
