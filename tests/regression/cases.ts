/** The runs whose numbers are stored: every example, cut short, and small runs for the equations that none uses. */
import { readdirSync, readFileSync } from 'node:fs';
import { resolveParameters } from '../../src/run/resolve.js';
import { sourceFromText } from '../../src/params/source.js';
import type { Params } from '../support/table.js';
import { parameterText } from '../support/settings.js';
import type { Settings } from '../support/settings.js';

export interface Case {
  name: string;
  /** The parameter file. */
  text: string;
  overrides: Settings;
}

const grid = (spacing: number, Nrtotal: number, Nztotal = Nrtotal) => ({
  dr0: spacing,
  dz0: spacing,
  Nrtotal,
  Nztotal,
});

/** Spheres that a wave reaches within a short run. */
const nearSpheres = { rad1: 2, rad2: 3, rad3: 4 };

const examples = new URL('../../par/', import.meta.url);

/** What each example changes. One that is not listed runs for four steps as it stands. */
const coarsened: Record<string, Settings> = {
  ...Object.fromEntries(
    readdirSync(examples)
      .filter((file) => file.startsWith('auto-'))
      .map((file) => [file.replace(/\.par$/, ''), { autosetup: 'draft', Nt: 1 }]),
  ),
  accretion: { ...grid(1, 32), Nl0: 3 },
  'boson-star': grid(1.5, 32),
  'bowen-york': { ...grid(1, 32), Nl0: 4, Nt: 2 },
  'brill-collapse': { ...grid(0.5, 32), Nl0: 3 },
  'brill-dispersal': { ...grid(0.25, 40), ...nearSpheres, Nl0: 1, Nt: 48 },
  'brill-wave': { ...grid(0.5, 32), Nl0: 2 },
  'ccz4-gauge-pulse': { ...grid(0.25, 40), Nt: 16 },
  'charged-hole': { ...grid(1, 24), Nl0: 4 },
  'critical-collapse': { Nt: 6 },
  'dipole-wave': { ...grid(0.375, 32), ...nearSpheres, Nl0: 1, Nt: 32 },
  'distorted-hole': { ...grid(1, 32), Nl0: 5, Nt: 1 },
  'electromagnetic-ringdown': { ...grid(1, 24), Nl0: 3, Nt: 12, rad1: 5, rad2: 7, rad3: 9 },
  'gauge-pulse': { ...grid(0.25, 32), Nt: 16 },
  'head-on': { ...grid(2, 32), Nl0: 3, Nl1: 6, Nrbox1: 24, Nzbox1: 40, Nt: 3, rad1: 3, rad2: 4, rad3: 5 },
  'head-on-unequal': {
    ...grid(1, 24, 45),
    Nl0: 2,
    Nl1: 4,
    Nrbox1: 24,
    Nzbox1: 40,
    Nl2: 5,
    Nrbox2: 20,
    Nzbox2: 36,
    Nt: 6,
    rad1: 3,
    rad2: 4,
    rad3: 5,
  },
  'kerr-long': { ...grid(1.6, 28), Nl0: 5, Nt: 5 },
  puncture: { ...grid(0.125, 48), Nt: 16 },
  'quadrupole-wave': { ...grid(0.2, 40), Nt: 16 },
  'refined-puncture': { ...grid(0.5, 32), Nl0: 3 },
  'rotating-star': { ...grid(2, 32), Nl0: 1 },
  'scalar-shell': { ...grid(1, 32), Nl0: 4, Nt: 8, rad1: 7, rad2: 8, rad3: 9 },
  'spinning-hole': { ...grid(0.125, 48), Nt: 16 },
  trumpet: { ...grid(2, 24), Nl0: 5 },
  'two-holes': { ...grid(0.125, 40, 80), Nt: 16 },
  'wave-extraction': { ...grid(0.25, 40), ...nearSpheres, Nt: 60 },
};

const exampleCases = readdirSync(examples).map((file): Case => {
  const name = file.replace(/\.par$/, '');
  return { name, text: readFileSync(new URL(file, examples), 'utf8'), overrides: { Nt: 4, ...coarsened[name] } };
});

/** Strong fields on a small, coarse grid, so that every term counts: those of the boundary and the constraints too. */
const small: Settings = { ...grid(0.25, 16), eqsym: true, Nt: 24, dtfac: 0.25, integrator: 'rk4', order: 'four' };
const pulse: Settings = { ...small, ilapse: 'torus', lapsepert: 'gauss', lapse_a0: 0.3, lapse_sr0: 1.3 };
const hole: Settings = { ...small, idata: 'kerr', angmom: true, BH1spin: 0.6, ilapse: 'psiminus2' };
const puncture: Settings = { ...hole, slicing: '1+log', gauge_f: 2, shift: 'Gammadriver2', drivereta: 1 };
const driven: Settings = { ...pulse, drivereta: 1, gauge_f: 1.5 };
const fields: Settings = { ...driven, shift: 'Gammadriver2', Nrtotal: 24, Nztotal: 24 };
const complex: Settings = { mattertype: 'complex', idata: 'complexpulse', complexR_a0: 0.1, complexI_a0: -0.06 };

const switches: Record<string, Settings> = {
  z4c: { ...puncture, formulation: 'z4c', kappa1: 0.5, kappa2: 0.3, eta: 1.5 },
  ccz4: { ...puncture, formulation: 'ccz4', kappa1: 1, kappa2: 0.3, eqsym: false, Nztotal: 30, BH1Z: 0.5 },
  storage: { ...puncture, chimethod: false, evolveKTH: true, evolveH: false, factorhdet: false, eta: 2.5 },
  lambda: { ...puncture, nolambda: false, chipower: 4, shiftadvect: false, order: 'six' },
  eulerian: { ...driven, bssnflavor: 'eulerian', shift: 'Gammadriver2', slicing: 'shockavoid', gauge_eta: 0.5 },
  'second-order-lapse': { ...driven, slicing: '1+log2', gauge_eta: 0.5, shift: 'Gammadriver1', driverD0: true },
  'parabolic-driver': { ...driven, shift: 'Gammadriver0', dtfac: 0.03, Nt: 100, slicing: 'harmonic2' },
  'shock-driver-1': { ...driven, shift: 'Gammadrivershock1', driveradv: true, boundtype: 'flat', order: 'eight' },
  'shock-driver-2': { ...driven, shift: 'Gammadrivershock2', driveradv: true, integrator: 'icn', order: 'two' },
  'scalar-first': {
    ...fields,
    mattertype: 'scalar',
    idata: 'scalarpulse',
    scalar_a0: 0.15,
    scalarmethod: 'first',
    scalarpotential: 'phi4',
    scalar_mass: 0.7,
    scalar_lambda: 5,
  },
  'complex-first': { ...fields, ...complex, complexmethod: 'first', complexI_sz0: 1.4 },
  'complex-phi4': { ...fields, ...complex, complexpotential: 'phi4', complex_mass: 1, complex_lambda: 5 },
  'electric-pulse': {
    ...fields,
    mattertype: 'electric',
    idata: 'electricpulse',
    electricpulse_type: 'E2',
    electric_a0: 0.1,
  },
  'kerr-schild': {
    ...puncture,
    idata: 'KerrSchild',
    ilapse: 'KerrSchild',
    ishift: 'KerrSchild',
    driverD0: true,
    eqsym: false,
    Nztotal: 30,
    BH1velocity: 0.2,
    Nt: 8,
  },
  misner: {
    ...small,
    idata: 'Misner',
    misner_mu: 1.2,
    ilapse: 'psiminus2',
    ahfind: true,
    ahmethod: 'both',
    Nt: 2,
    ...grid(0.125, 48),
  },
};

const switchCases = Object.entries(switches).map(([name, settings]): Case => ({
  name: `switch-${name}`,
  text: parameterText(settings),
  overrides: {},
}));

function watchedArrays({ angmom, shift, formulation, mattertype, outvars0D }: Params): string[] {
  const when = (condition: boolean, names: string) => (condition ? names.split(' ') : []);
  return [
    ...outvars0D,
    ...'alpha psi A B H C trK KTA KTB KTC Delta_r Delta_z ham mom_r mom_z kretschmann'.split(' '),
    ...when(angmom, 'C1 C2 KTC1 KTC2 Delta_p mom_p'),
    ...when(shift !== 'none', 'beta_r beta_z'),
    ...when(shift !== 'none' && angmom, 'beta_p'),
    ...when(formulation !== 'bssn', 'z4theta'),
    ...when(mattertype.includes('scalar'), 'rho scalar_phi scalar_pi'),
    ...when(mattertype.includes('complex'), 'rho complex_phiR complex_phiI complex_piR complex_piI'),
    ...when(mattertype.includes('electric'), 'rho electric_ZE electric_ZB'),
    ...when(
      mattertype.includes('electric'),
      'electric_E_r electric_E_z electric_E_p electric_B_r electric_B_z electric_B_p',
    ),
  ];
}

/** Writes the norms of every field at the first step and the last, and no other array. */
function withOutput({ name, text, overrides }: Case): Case {
  const { params } = resolveParameters(sourceFromText(name, text), []);
  const output = {
    directory: 'out',
    outvars0D: [...new Set(watchedArrays(params))].join(),
    outvars1D: '""',
    outvars2D: '""',
    Noutput0D: overrides.Nt ?? params.Nt,
    checkpointinitial: false,
  };
  return { name, text, overrides: { ...overrides, ...output } };
}

export const cases = [...exampleCases, ...switchCases].map(withOutput);
