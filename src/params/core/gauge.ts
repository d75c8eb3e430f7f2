import { either, holds, is } from '../condition.js';
import { choice, formula, integer, logical, real } from '../entry.js';
import { gaussian } from '../../model/gaussian.js';
import type { Wave } from '../rate.js';

export const dynamic = is('spacetime', 'dynamic');

const bonaMassoSlicings = ['harmonic', '1+log', 'shockavoid', 'harmonic2', '1+log2', 'shockavoid2'] as const;
const bonaMasso = either([is('slicing', ...bonaMassoSlicings)], 'a harmonic, 1+log or shockavoid slicing');
const lapseHasShape = either([is('ilapse', 'shell', 'torus'), is('lapsegauss', true)], 'ilapse = shell or torus');

/** The lapse and K. */
export const slicingWave: Wave = {
  name: 'the lapse',
  squaredSpeed: (values) => (holds(bonaMasso, values) ? Number(values.gauge_f) : 0),
};

export const lapse = {
  slicing: choice(['static', ...bonaMassoSlicings, 'maximal'], {
    default: 'harmonic',
    needs: [dynamic],
    help:
      'How the lapse evolves. The Bona-Masso family has f = gauge_f (harmonic), gauge_f/alpha (1+log) or ' +
      '1 + (gauge_f - 1)/alpha^2 (shockavoid); a final 2 makes the condition second order in time. ' +
      'static freezes the lapse, and maximal keeps trK = 0.',
  }),
  gauge_f: real({
    default: 1,
    above: 0,
    because: 'its square root is the speed of gauge waves',
    needs: [dynamic, either([bonaMasso, is('boundtype', 'radiative')])],
    help: 'The Bona-Masso function f at alpha = 1, the squared speed of gauge waves far away. Standard 1+log has 2.',
  }),
  gauge_eta: real({
    default: 0,
    needs: [dynamic, bonaMasso],
    rate: { kind: 'damping', waves: [slicingWave], on: 'field' },
    help: 'Damping of the lapse, in 1/length: on ln alpha in first-order slicings, on dtalpha in second-order ones.',
  }),
  maximalevery: integer({
    default: 0,
    min: 0,
    help: 'Steps between solves of the maximal slicing equation for the lapse.',
  }),
  ilapse: choice(
    ['one', 'shell', 'torus', 'isotropic', 'quiso_kerr', 'KerrSchild', 'psiminus2', 'psiminus4', 'maximal'],
    {
      default: 'one',
      synonyms: { none: 'one' },
      help:
        'Initial lapse. shell and torus give lapsepert its shape; isotropic and quiso_kerr are the stationary lapses of ' +
        'Schwarzschild and of Kerr outside its throat; KerrSchild is the exact lapse of those data; ' +
        'psiminus2 and psiminus4 are pre-collapsed, 1/psi^2 and 1/psi^4.',
    },
  ),
  lapse_profile: formula({
    form: 'profile',
    replaces: [is('ilapse', 'isotropic', 'quiso_kerr', 'KerrSchild', 'psiminus2', 'psiminus4', 'maximal')],
    help: 'The initial lapse, in place of that of ilapse. A pulse is added on top.',
  }),
  lapsepert: choice(['none', 'gauss'], {
    default: 'none',
    needs: [lapseHasShape],
    help: 'Add a Gaussian pulse to the initial lapse, which launches a gauge wave.',
  }),
  lapsegauss: logical({
    default: false,
    help: 'Turn lapsepert on for any ilapse. The pulse is a torus unless ilapse = shell.',
  }),
  ...gaussian('lapse', 'the initial lapse', [is('lapsepert', 'gauss'), lapseHasShape]),
};

const hyperbolicDrivers = ['Gammadriver1', 'Gammadriver2', 'Gammadrivershock1', 'Gammadrivershock2'] as const;
export const gammaDrivers = ['Gammadriver0', ...hyperbolicDrivers] as const;

const anyDriver = [dynamic, either([is('shift', ...gammaDrivers)], 'a Gamma-driver shift')];
const hyperbolicDriver = [
  dynamic,
  either([is('shift', ...hyperbolicDrivers)], 'a hyperbolic Gamma-driver shift (any but Gammadriver0)'),
];
const shiftHasShape = is('ishift', 'shell', 'torus');

/** The shift and Δ. Long waves have speed² = 4ξ/3. For the shortest on a square grid, which set the limits, it is 7ξ/6. */
export const shiftWave: Wave = {
  name: 'the shift',
  squaredSpeed: (values) => (holds(is('shift', ...hyperbolicDrivers), values) ? (7 / 6) * Number(values.drivercsi) : 0),
};

export const shift = {
  shift: choice(['none', 'zero', 'static', ...gammaDrivers], {
    default: 'none',
    help:
      'How the shift evolves. none leaves it out of the equations, zero keeps its arrays at 0, and static freezes it. ' +
      'Gammadriver0 is the parabolic driver; 1 and 2 are hyperbolic, first and second order in time; ' +
      'the shock drivers scale Delta by a factor that follows the divergence of the shift.',
  }),
  drivercsi: real({
    default: 0.75,
    min: 0,
    because: 'a driver with a negative coupling is ill posed',
    needs: anyDriver,
    help: 'Coupling of the Gamma driver to Delta. At 3/4, longitudinal shift waves travel at light speed far away.',
  }),
  drivereta: real({
    default: 0,
    min: 0,
    because: 'negative damping makes the shift grow exponentially',
    needs: hyperbolicDriver,
    rate: { kind: 'damping', waves: [shiftWave], on: 'field' },
    help: 'Damping of the Gamma driver, in 1/length; about 2/M for a black hole.',
  }),
  driveradv: logical({ default: false, needs: hyperbolicDriver, help: 'Advect the Gamma driver along the shift.' }),
  driverD0: logical({
    default: false,
    needs: hyperbolicDriver,
    help: 'Drive the shift by the change in Delta since t = 0, so that it starts at rest on any initial data.',
  }),
  shiftafter: real({
    default: 0,
    needs: anyDriver,
    help: 'Hold the shift, and dtbeta with it, fixed until this time.',
  }),
  ishift: choice(['zero', 'shell', 'torus', 'quiso_kerr', 'KerrSchild'], {
    default: 'zero',
    help:
      'Initial shift. shell and torus give shiftpert its shape; quiso_kerr is the frame dragging of stationary Kerr; ' +
      'KerrSchild is the exact shift of those data.',
  }),
  shiftpert: choice(['none', 'gauss'], {
    default: 'none',
    needs: [shiftHasShape],
    help: 'Add a Gaussian pulse to the initial shift.',
  }),
  ...gaussian('shift', 'the initial shift', [is('shiftpert', 'gauss'), shiftHasShape]),
};
