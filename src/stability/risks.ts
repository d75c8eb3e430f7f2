/** The limits of the scheme for small waves on flat space, where every signal has its far-away speed. */
import { range, shortestWave, stencilsOf } from '../kernel/stencil.js';
import type { Stencils } from '../kernel/stencil.js';
import { isVacuum } from '../params/matter-rules.js';
import { hasEffect, isInForce } from '../params/relevance.js';
import { differencingOrder } from '../params/scheme.js';
import { hasLevelsOnDemand, lastStepOf, nominalStep } from '../params/run-length.js';
import type { ParameterName, Params } from '../params/table.js';
import { brief } from '../params/wording.js';
import { hasTheta } from '../spacetime/slice.js';
import { stableReach } from '../evolve/amplification.js';
import { holeMasses, punctureGaugeRisks } from '../gauge/black-hole-risks.js';
import { rateRisks } from './rate-limits.js';
import { roundedDown } from '../evolve/risk.js';
import type { Risk } from '../evolve/risk.js';

/**
 * The largest eigenvalue of -(∂r² + ∂r / r - m² / r²) at unit spacing, by power iteration. Components that turn
 * m times about the axis see that operator, and for m = 2 the point next to the axis sets the limit.
 */
export function radialEigenvalue({ first, second }: Stencils, m: number): number {
  let values = Array.from({ length: 16 }, (_, n) => (-1) ** n / (n + 1));
  let size = 1;
  for (let iteration = 0; iteration < 60; iteration++) {
    const previous = values.map((value) => value / size);
    const at = (n: number): number => (n < 0 ? (-1) ** m * previous[-1 - n] : (previous[n] ?? 0));
    values = previous.map((value, n) => {
      const r = n + 0.5;
      let total = (second[0] - (m / r) ** 2) * value;
      for (let k = 1; k < second.length; k++)
        total += second[k] * (at(n + k) + at(n - k)) + (first[k] * (at(n + k) - at(n - k))) / r;
      return total;
    });
    size = Math.hypot(...values);
  }
  return Math.max(size, shortestWave(second));
}

/** Beyond eta = 2, violations of the constraints outrun light. */
export const constraintSpeedSquared = ({ formulation, eta }: Params): number =>
  Math.max(1, formulation === 'bssn' ? (2 * eta - 1) / 3 : eta / 2);

export interface StableLimits {
  /** The largest stable `dtfac`, for the waves and for the diffusion of `Gammadriver0`. */
  readonly waves: number;
  readonly diffusion: number;
  /** On flat space, `adjuststep` divides the time step by this. */
  readonly stepDivisor: number;
}

export function stableLimits(params: Params): StableLimits {
  const { dr0, dz0, slicing, shift, drivercsi } = params;
  const stencils = stencilsOf(differencingOrder(params));
  const reach = stableReach[params.integrator];
  const alongR = (m: number): number => radialEigenvalue(stencils, m) / dr0 ** 2;
  const alongZ = shortestWave(stencils.second) / dz0 ** 2;
  const laplacian = (m: number): number => alongR(m) + alongZ;
  // ∇² β + ∇ (∇·β) / 3, whose mixed derivatives vanish on the shortest wave.
  const driving = shift.startsWith('Gammadriver') ? Math.abs(drivercsi) : 0;
  const shiftOperator = driving * (laplacian(0) + Math.max(alongR(0), alongZ) / 3);
  const slicingOperator = slicing === 'static' || slicing === 'maximal' ? 0 : params.gauge_f * laplacian(0);
  const isParabolic = shift === 'Gammadriver0';
  const frequency = Math.sqrt(
    Math.max(constraintSpeedSquared(params) * laplacian(2), slicingOperator, isParabolic ? 0 : shiftOperator),
  );
  const cell = Math.min(dr0, dz0);
  const hasShiftWaves = shiftOperator > 0 && !isParabolic;
  const fastest = Math.max(1, slicingOperator > 0 ? params.gauge_f : 0, hasShiftWaves ? (4 / 3) * drivercsi : 0) ** 0.5;
  const stepDivisor = params.adjuststep ? fastest : 1;
  return {
    waves: (stepDivisor * reach.waves) / frequency / cell,
    diffusion: isParabolic ? reach.decay / shiftOperator / cell : Infinity,
    stepDivisor,
  };
}

const isRefined = (params: Params): boolean => params.Nl0 > 0 || params.Nb > 0 || hasLevelsOnDemand(params);

/** The covariant terms of CCZ4 amplify violations of the constraints near a black hole. Measured: docs/physics.md. */
function underdamped(params: Params, origin: Params): Risk[] {
  const { formulation, kappa1 } = params;
  const masses = holeMasses(origin);
  const lightest = Math.min(...masses);
  if (formulation !== 'ccz4' || !hasEffect('kappa1', params) || masses.length === 0 || kappa1 * lightest >= 0.7)
    return [];
  const problem = `with kappa1 = ${kappa1}, ccz4 lets the mass of a black hole drift ever faster`;
  return [
    {
      parameter: 'formulation',
      message: `${problem}. Use kappa1 = ${brief(1 / lightest, 2)}, which is 1 / M, or z4c.`,
      isMild: true,
    },
  ];
}

/** The growth, as a power of e, from which a run is warned. Runs with a small lapse pulse broke down at about 13. */
const harmfulGrowth = 3;

/**
 * With kappa2 > 0 the damping of Z4 makes long waves grow. On flat space they go as exp(λt), where
 * (λ² + a λ + k²) (λ² + d λ + k²) = d κ1 κ2 k², and a and d are the rates at which Θ and Z_i are damped.
 */
function overdamped(params: Params, duration: number): Risk[] {
  const { formulation, kappa1, kappa2 } = params;
  if (!isInForce('kappa2', params) || kappa1 <= 0 || kappa2 <= 0) return [];
  const [a, d] = [(2 + kappa2) * kappa1, (formulation === 'ccz4' ? 1 : 2) * kappa1];
  // Waves grow if their k is below this. One that is longer than the grid leaves it instead.
  const largestNumber = Math.sqrt(d * kappa1 * kappa2);
  const wavelength = (2 * Math.PI) / largestNumber;
  const reach = Math.max(params.Nrtotal * params.dr0, (params.Nztotal * params.dz0) / (params.eqsym ? 1 : 2));
  // The left side rises with λ. So a wave grows faster than `rate` if that side is still the smaller one there.
  const rate = harmfulGrowth / duration;
  const growsFaster = (k: number): boolean =>
    (rate ** 2 + a * rate + k ** 2) * (rate ** 2 + d * rate + k ** 2) < (largestNumber * k) ** 2;
  if (wavelength > reach || !range(1, 15).some((n) => growsFaster((largestNumber * n) / 16))) return [];
  const problem = `kappa2 = ${kappa2}, with kappa1 = ${kappa1}, makes errors longer than ${brief(wavelength, 2)} grow at any time step`;
  return [{ parameter: 'kappa2', message: `${problem}. Use kappa2 = 0.` }];
}

/** Choices under which short waves grow at any time step, and faster on a finer grid. */
function illPosedChoices(params: Params): Risk[] {
  const risk = (parameter: ParameterName, reason: string, remedy: string): Risk => ({
    parameter,
    message: `${reason}, so errors will grow until they end the run. ${remedy}`,
  });
  const isResonant = hasTheta(params) && /[12]$/.test(params.shift) && Math.abs(params.drivercsi - 0.75) < 0.05;
  const resonance = `with drivercsi near 0.75 the shift keeps pace with light, where ${params.formulation} is only weakly hyperbolic and box edges amplify short waves`;
  const leastEta = params.formulation === 'bssn' ? 0.5 : 0;
  const unevolved = (['noDelta_r', 'noDelta_z', 'noDelta_p'] as const).filter(
    (name) => params[name] && hasEffect(name, params),
  );
  return [
    ...unevolved.map((name) =>
      risk(name, `${name} leaves the equations without strong hyperbolicity`, 'Remove it for long runs.'),
    ),
    ...(isRefined(params) && isResonant
      ? [{ ...risk('drivercsi', resonance, 'Use drivercsi = 1.'), isMild: true }]
      : []),
    ...(params.eta <= leastEta
      ? [risk('eta', `${params.formulation} is hyperbolic only for eta > ${leastEta}`, 'Use eta = 2.')]
      : []),
    ...(params.boundtype === 'none'
      ? [risk('boundtype', 'boundtype = none gives incoming waves no data', 'Use radiative for long runs.')]
      : []),
  ];
}

/** Equations of first order reflect short waves with a gain, at the axis and most of all at the edge of a box. */
function electricRisks(params: Params): Risk[] {
  if (!params.mattertype.includes('electric')) return [];
  const risks: Risk[] = [];
  const least = isRefined(params) ? 0.05 : 0.01;
  if (params.electricdiss < least) {
    const message = `electricdiss = ${params.electricdiss} may let short electromagnetic waves grow on these grids. Use ${least} or more.`;
    risks.push({ parameter: 'electricdiss', message, isMild: true });
  }
  if (params.boundtype === 'flat') {
    const message = 'boundtype = flat lets errors in the electromagnetic field grow at the edge. Use radiative.';
    risks.push({ parameter: 'boundtype', message, isMild: true });
  }
  return risks;
}

/** `origin` are the parameters of the initial data, which for a restart are those in its checkpoint. */
export function stabilityRisks(params: Params, origin = params, start = { steps: 0, time: 0 }): Risk[] {
  if (params.Nt === 0 || (params.spacetime !== 'dynamic' && isVacuum(params))) return [];
  const { dtfac, integrator, icniter, order } = params;
  const limits = stableLimits(params);
  const risks: Risk[] = [];
  if (dtfac > limits.diffusion) {
    const reason = 'Gammadriver0 is parabolic, so its time step must fall as the square of the spacing';
    const message = `dtfac = ${dtfac} is unstable: ${reason}. Use dtfac = ${roundedDown(limits.diffusion)} or less, or Gammadriver2.`;
    risks.push({ parameter: 'dtfac', message });
  } else if (dtfac > limits.waves) {
    const scheme = `${integrator} at order ${order} with this gauge`;
    const message = `dtfac = ${dtfac} is past the stable limit of ${scheme}. Use dtfac = ${roundedDown(limits.waves)} or less.`;
    risks.push({ parameter: 'dtfac', message });
  }
  if (integrator === 'icn' && (icniter % 4 === 1 || icniter % 4 === 2)) {
    const message = `icniter = ${icniter} amplifies waves at any time step, and only dissipation holds them back. Use 3.`;
    risks.push({ parameter: 'icniter', message, isMild: true });
  }
  const duration = (lastStepOf(params, start) - start.steps) * nominalStep(params);
  return [
    ...risks,
    ...rateRisks(params, origin, nominalStep(params) / limits.stepDivisor),
    ...punctureGaugeRisks(params, origin, start.time + duration),
    ...overdamped(params, duration),
    ...underdamped(params, origin),
    ...illPosedChoices(params),
    ...electricRisks(params),
  ];
}
