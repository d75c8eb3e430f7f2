/** The gauges in which a black hole does not last. The Gauge section of docs/physics.md has the measurements. */
import { deepestLevel } from '../params/scheme.js';
import { isInForce } from '../params/relevance.js';
import type { ParameterName, Params } from '../params/table.js';
import { spellValue } from '../params/wording.js';
import type { Risk } from '../evolve/risk.js';

/** The mass of each hole of the initial data, or the bare mass. */
export function holeMasses(origin: Params): number[] {
  // The first term of the sum for one of Misner's holes.
  if (origin.idata === 'Misner') return [2 / Math.sinh(origin.misner_mu)];
  return (['BH1mass', 'BH2mass'] as const).filter((name) => isInForce(name, origin)).map((name) => origin[name]);
}

/** The largest J / M² of the holes. The parameter is J in Bowen-York data, and J / M in the others. */
function largestSpin(origin: Params): number {
  const power = origin.idata === 'BowenYork' ? 2 : 1;
  const spinOf = (hole: 1 | 2): number =>
    isInForce(`BH${hole}spin`, origin) ? Math.abs(origin[`BH${hole}spin`]) / origin[`BH${hole}mass`] ** power : 0;
  return Math.max(spinOf(1), spinOf(2));
}

interface FailingGauge {
  readonly parameter: ParameterName;
  /** `mass` is that of the lightest hole, and `spin` is the largest J / M². */
  readonly isChosen: (params: Params, mass: number, spin: number) => boolean;
  /** What else it takes, for the message. */
  readonly condition?: string;
  /** When runs broke down, in masses of the hole. */
  readonly lifetime: string;
  /** Runs no longer than this many masses get no warning. Without it, all do. */
  readonly safeFor?: number;
  readonly remedy: string;
  readonly isMild?: boolean;
}

const hasDriver = ({ shift }: Params): boolean => shift.startsWith('Gammadriver');
const usualSlicing = 'Use slicing = 1+log with gauge_f = 2.';
const usualShift = 'Use shift = Gammadriver1 or Gammadriver2.';

/** With gauge_f = 1, the shock-avoiding slicings are the harmonic ones. */
const slicingOf = ({ slicing, gauge_f }: Params): string =>
  gauge_f <= 1 ? slicing.replace('shockavoid', 'harmonic') : slicing;

const finestSpacing = (params: Params): number => Math.max(params.dr0, params.dz0) / 2 ** deepestLevel(params);

const failingGauges: readonly FailingGauge[] = [
  {
    parameter: 'bssnflavor',
    isChosen: (params) => params.bssnflavor === 'eulerian' && hasDriver(params),
    condition: 'a Gamma driver',
    lifetime: '2 to 6',
    remedy: 'Use bssnflavor = lagrangian.',
  },
  {
    parameter: 'slicing',
    isChosen: ({ slicing, gauge_eta }, mass) => slicing === '1+log2' && gauge_eta * mass < 0.5,
    lifetime: '0.4 to 11',
    remedy: usualSlicing,
  },
  {
    parameter: 'slicing',
    isChosen: (params, mass) =>
      slicingOf(params) === 'harmonic2' &&
      params.gauge_eta * mass < 0.2 &&
      (params.gauge_f > 1.3 || !hasDriver(params)),
    condition: 'this gauge_f and shift',
    lifetime: '10 to 27',
    safeFor: 8,
    remedy: usualSlicing,
  },
  {
    parameter: 'slicing',
    isChosen: (params) => slicingOf(params) === 'harmonic' && !hasDriver(params),
    condition: 'no Gamma driver',
    lifetime: '3 to 10',
    safeFor: 2.5,
    remedy: 'Use slicing = 1+log with gauge_f = 2, and shift = Gammadriver2.',
  },
  {
    parameter: 'slicing',
    isChosen: (params, mass) =>
      slicingOf(params) === 'harmonic' &&
      hasDriver(params) &&
      (params.gauge_f < 0.8 || (params.gauge_f < 1.5 && finestSpacing(params) > mass / 6)),
    condition: 'this gauge_f and spacing',
    lifetime: '12 to 18',
    safeFor: 10,
    remedy: usualSlicing,
  },
  {
    parameter: 'slicing',
    isChosen: (params, _, spin) => slicingOf(params) === 'harmonic' && hasDriver(params) && spin > 0.3,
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
    isChosen: (params, mass) => isInForce('gauge_eta', params) && params.gauge_eta * mass >= 0.5,
    lifetime: '29 to 64 or more',
    safeFor: 25,
    remedy: 'Use gauge_eta = 0.',
  },
  {
    parameter: 'ilapse',
    isChosen: (params) =>
      params.ilapse === 'isotropic' && isInForce('ilapse', params) && /^(1\+log|harmonic)/.test(slicingOf(params)),
    condition: 'a lapse that is negative inside the throat and this slicing',
    lifetime: '3 to 24',
    safeFor: 2.5,
    remedy: 'Use ilapse = psiminus2.',
  },
  {
    parameter: 'shiftadvect',
    isChosen: (params) => !params.shiftadvect && hasDriver(params),
    lifetime: '10 to 26',
    safeFor: 8,
    remedy: 'Remove it, so that the shift terms are upwinded.',
  },
  {
    parameter: 'shiftafter',
    isChosen: (params, mass) => hasDriver(params) && params.shiftafter > 7 * mass,
    condition: 'the slice stretching until then',
    lifetime: '18 to 35',
    safeFor: 15,
    remedy: 'Use shiftafter = 0.',
  },
  {
    parameter: 'drivercsi',
    isChosen: (params) => hasDriver(params) && params.shift !== 'Gammadriver0' && params.drivercsi <= 0.1,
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
    isChosen: (params) => !hasDriver(params) && params.slicing !== 'static',
    condition: 'the slice stretching ever more',
    lifetime: '24 to 60 or more',
    safeFor: 25,
    remedy: usualShift,
    isMild: true,
  },
];

/** The drivers of first order subtract the initial Δ at every step, and it stays where the hole began. */
function initialDeltaLeftBehind(params: Params, origin: Params): Risk[] {
  const moves = isInForce('BH1velocity', origin) && origin.BH1velocity !== 0;
  if (!moves || !params.driverD0 || !params.shift.endsWith('1')) return [];
  const message =
    'driverD0 goes on forcing the shift at the place that the moving hole has left, until the run breaks down there. Remove it, or use shift = Gammadriver2.';
  return [{ parameter: 'driverD0', message }];
}

/** `origin` are the parameters of the initial data, and `endTime` is the time that the run is to reach. */
export function punctureGaugeRisks(params: Params, origin: Params, endTime: number): Risk[] {
  const masses = holeMasses(origin);
  if (masses.length === 0 || params.spacetime !== 'dynamic') return [];
  const mass = Math.min(...masses);
  const spin = largestSpin(origin);
  const risks = failingGauges
    .filter(({ isChosen, safeFor = 0 }) => isChosen(params, mass, spin) && endTime > (1 + 1e-9) * safeFor * mass)
    .map(({ parameter, condition, lifetime, remedy, isMild }): Risk => {
      const choice = `${parameter} = ${spellValue(params[parameter])}${condition ? `, with ${condition},` : ''}`;
      const message = `${choice} does not hold a black hole: such runs break down after ${lifetime} times its mass. ${remedy}`;
      return { parameter, message, isMild };
    });
  return [...risks, ...initialDeltaLeftBehind(params, origin)];
}
