/** The gauges in which a black hole does not last. The Gauge section of docs/physics.md has the measurements. */
import type { Risk } from '../evolve/risk.js';
import type { ParamsWith, RiskContext } from '../model/module.js';
import { plainModule } from '../model/module.js';
import { deepestLevel } from '../params/scheme.js';
import { spellValue } from '../params/wording.js';
import type { hyperbolicParameters } from './shifts/gamma-driver.js';
import type { bonaMassoParameters } from './slicings/bona-masso.js';

type Params = ParamsWith<typeof bonaMassoParameters & typeof hyperbolicParameters> & { readonly ilapse: string };

interface Run extends Pick<RiskContext, 'isInForce'> {
  /** Of the lightest hole. */
  readonly mass: number;
  /** The largest J / M². */
  readonly spin: number;
  readonly hasDriver: boolean;
}

interface FailingGauge {
  readonly parameter: keyof Params;
  readonly isChosen: (params: Params, run: Run) => boolean;
  /** What else it takes, for the message. */
  readonly condition?: string;
  /** When runs broke down, in masses of the hole. */
  readonly lifetime: string;
  /** Runs no longer than this many masses get no warning. Without it, all do. */
  readonly safeFor?: number;
  readonly remedy: string;
  readonly isMild?: boolean;
}

const usualSlicing = 'Use slicing = 1+log with gauge_f = 2.';
const usualShift = 'Use shift = Gammadriver1 or Gammadriver2.';

/** With gauge_f = 1, the shock-avoiding slicings are the harmonic ones. */
const slicingOf = ({ slicing, gauge_f }: Params): string =>
  gauge_f <= 1 ? slicing.replace('shockavoid', 'harmonic') : slicing;

const finestSpacing = (params: Params): number => Math.max(params.dr0, params.dz0) / 2 ** deepestLevel(params);

const failingGauges: readonly FailingGauge[] = [
  {
    parameter: 'bssnflavor',
    isChosen: (params, { hasDriver }) => params.bssnflavor === 'eulerian' && hasDriver,
    condition: 'a Gamma driver',
    lifetime: '2 to 6',
    remedy: 'Use bssnflavor = lagrangian.',
  },
  {
    parameter: 'slicing',
    isChosen: ({ slicing, gauge_eta }, { mass }) => slicing === '1+log2' && gauge_eta * mass < 0.5,
    lifetime: '0.4 to 11',
    remedy: usualSlicing,
  },
  {
    parameter: 'slicing',
    isChosen: (params, { mass, hasDriver }) =>
      slicingOf(params) === 'harmonic2' && params.gauge_eta * mass < 0.2 && (params.gauge_f > 1.3 || !hasDriver),
    condition: 'this gauge_f and shift',
    lifetime: '10 to 27',
    safeFor: 8,
    remedy: usualSlicing,
  },
  {
    parameter: 'slicing',
    isChosen: (params, { hasDriver }) => slicingOf(params) === 'harmonic' && !hasDriver,
    condition: 'no Gamma driver',
    lifetime: '3 to 10',
    safeFor: 2.5,
    remedy: 'Use slicing = 1+log with gauge_f = 2, and shift = Gammadriver2.',
  },
  {
    parameter: 'slicing',
    isChosen: (params, { mass, hasDriver }) =>
      slicingOf(params) === 'harmonic' &&
      hasDriver &&
      (params.gauge_f < 0.8 || (params.gauge_f < 1.5 && finestSpacing(params) > mass / 6)),
    condition: 'this gauge_f and spacing',
    lifetime: '12 to 18',
    safeFor: 10,
    remedy: usualSlicing,
  },
  {
    parameter: 'slicing',
    isChosen: (params, { spin, hasDriver }) => slicingOf(params) === 'harmonic' && hasDriver && spin > 0.3,
    condition: 'this spin',
    lifetime: '12 to 34',
    safeFor: 10,
    remedy: usualSlicing,
  },
  {
    parameter: 'slicing',
    isChosen: ({ slicing, ilapse }) => slicing === 'static' && ilapse === 'one',
    condition: 'ilapse = one',
    lifetime: 'about 3',
    safeFor: 2.5,
    remedy: usualSlicing,
  },
  {
    parameter: 'slicing',
    isChosen: ({ slicing, ilapse }) => slicing === 'static' && ilapse !== 'one',
    lifetime: '7 to 93',
    safeFor: 7,
    remedy: usualSlicing,
  },
  {
    parameter: 'gauge_eta',
    isChosen: (params, { mass, isInForce }) => isInForce('gauge_eta') && params.gauge_eta * mass >= 0.5,
    lifetime: '29 to 64 or more',
    safeFor: 25,
    remedy: 'Use gauge_eta = 0.',
  },
  {
    parameter: 'ilapse',
    isChosen: (params, { isInForce }) =>
      params.ilapse === 'isotropic' && isInForce('ilapse') && /^(1\+log|harmonic)/.test(slicingOf(params)),
    condition: 'a lapse that is negative inside the throat and this slicing',
    lifetime: '3 to 24',
    safeFor: 2.5,
    remedy: 'Use ilapse = psiminus2.',
  },
  {
    parameter: 'shiftadvect',
    isChosen: (params, { hasDriver }) => !params.shiftadvect && hasDriver,
    lifetime: '10 to 26',
    safeFor: 8,
    remedy: 'Remove it, so that the shift terms are upwinded.',
  },
  {
    parameter: 'shiftafter',
    isChosen: (params, { mass, hasDriver }) => hasDriver && params.shiftafter > 7 * mass,
    condition: 'the slice stretching until then',
    lifetime: '18 to 35',
    safeFor: 15,
    remedy: 'Use shiftafter = 0.',
  },
  {
    parameter: 'drivercsi',
    isChosen: (params, { hasDriver }) => hasDriver && params.shift !== 'Gammadriver0' && params.drivercsi <= 0.1,
    condition: 'a shift too slow to stop the slice stretching',
    lifetime: '18 to 66',
    safeFor: 15,
    remedy: 'Use drivercsi = 0.75, or 1 with z4c or ccz4.',
  },
  {
    parameter: 'shift',
    isChosen: ({ shift, driveradv }) => shift === 'Gammadrivershock2' && driveradv,
    condition: 'driveradv',
    lifetime: '18 to 28',
    remedy: usualShift,
  },
  {
    parameter: 'shift',
    isChosen: ({ shift, driveradv }) => shift.startsWith('Gammadrivershock') && !driveradv,
    condition: 'no driveradv',
    lifetime: '17 to 49',
    safeFor: 17,
    remedy: usualShift,
  },
  {
    parameter: 'shift',
    isChosen: (params, { hasDriver }) => !hasDriver && params.slicing !== 'static',
    condition: 'the slice stretching ever more',
    lifetime: '24 to 60 or more',
    safeFor: 25,
    remedy: usualShift,
    isMild: true,
  },
];

function risks(params: Params, { holes, gauge, endTime, isInForce }: RiskContext): Risk[] {
  if (holes.length === 0 || params.spacetime !== 'dynamic') return [];
  const mass = Math.min(...holes.map((hole) => hole.mass));
  const spin = Math.max(...holes.map((hole) => hole.spin ?? 0));
  const run = { mass, spin, hasDriver: gauge.shift.order !== undefined, isInForce };
  return failingGauges
    .filter(({ isChosen, safeFor = 0 }) => isChosen(params, run) && endTime > (1 + 1e-9) * safeFor * mass)
    .map(({ parameter, condition, lifetime, remedy, isMild }): Risk => {
      const choice = `${parameter} = ${spellValue(params[parameter])}${condition ? `, with ${condition},` : ''}`;
      const message = `${choice} does not hold a black hole: such runs break down after ${lifetime} times its mass. ${remedy}`;
      return { parameter, message, isMild };
    });
}

export const blackHoleGaugeRisks = plainModule({ title: 'Lapse', parameters: {}, risks });
