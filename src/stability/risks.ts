/** The limits of the scheme for small waves on flat space, where every signal has its far-away speed. */
import { stableReach } from '../evolve/amplification.js';
import { constraintSpeedSquared, radialEigenvalue } from '../evolve/fastest-waves.js';
import { roundedDown } from '../evolve/risk.js';
import type { Risk } from '../evolve/risk.js';
import { range, shortestWave, stencilsOf } from '../kernel/stencil.js';
import type { RiskContext } from '../model/module.js';
import type { Registry } from '../model/registry.js';
import type { Params } from '../params/core.js';
import { isVacuum } from '../params/core/selectors.js';
import { isInForce } from '../params/relevance.js';
import { lastStepOf, nominalStep } from '../params/run-length.js';
import { differencingOrder } from '../params/scheme.js';
import { brief } from '../params/wording.js';
import type { Gauge } from '../spacetime/gauge.js';
import { rateRisks } from './rate-limits.js';

export interface StableLimits {
  /** The largest stable `dtfac`, for the waves and for the diffusion of a parabolic driver. */
  readonly waves: number;
  readonly diffusion: number;
  /** On flat space, `adjuststep` divides the time step by this. */
  readonly stepDivisor: number;
}

export function stableLimits(params: Params, { slicing, shift }: Gauge): StableLimits {
  const { dr0, dz0 } = params;
  const stencils = stencilsOf(differencingOrder(params));
  const reach = stableReach[params.integrator];
  const [alongR, turningAlongR] = [0, 2].map((m) => radialEigenvalue(stencils, m) / dr0 ** 2);
  const alongZ = shortestWave(stencils.second) / dz0 ** 2;
  const laplacian = alongR + alongZ;
  // ∇² β + ∇ (∇·β) / 3, whose mixed derivatives vanish on the shortest wave.
  const driving = Math.abs(shift.coupling.value);
  const shiftOperator = driving * (laplacian + Math.max(alongR, alongZ) / 3);
  const slicingOperator = slicing.squaredWaveSpeed * laplacian;
  const isParabolic = shift.order === 0;
  const frequency = Math.sqrt(
    Math.max(
      constraintSpeedSquared(params) * (turningAlongR + alongZ),
      slicingOperator,
      isParabolic ? 0 : shiftOperator,
    ),
  );
  const cell = Math.min(dr0, dz0);
  const hasShiftWaves = shiftOperator > 0 && !isParabolic;
  const fastest = Math.max(1, slicing.squaredWaveSpeed, hasShiftWaves ? (4 / 3) * driving : 0) ** 0.5;
  const stepDivisor = params.adjuststep ? fastest : 1;
  return {
    waves: (stepDivisor * reach.waves) / frequency / cell,
    diffusion: isParabolic ? reach.decay / shiftOperator / cell : Infinity,
    stepDivisor,
  };
}

/** The covariant terms of CCZ4 amplify violations of the constraints near a black hole. Measured: docs/physics.md. */
function underdamped(params: Params, { holes, isInForce }: RiskContext): Risk[] {
  const { formulation, kappa1 } = params;
  const lightest = Math.min(...holes.map(({ mass }) => mass));
  if (formulation !== 'ccz4' || !isInForce('kappa1') || holes.length === 0 || kappa1 * lightest >= 0.7) return [];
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
function overdamped(params: Params, { isInForce }: RiskContext, duration: number): Risk[] {
  const { formulation, kappa1, kappa2 } = params;
  if (!isInForce('kappa2') || kappa1 <= 0 || kappa2 <= 0) return [];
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
function illPosedChoices(params: Params, { isInForce }: RiskContext): Risk[] {
  const risk = (parameter: string, reason: string, remedy: string): Risk => ({
    parameter,
    message: `${reason}, so errors will grow until they end the run. ${remedy}`,
  });
  const leastEta = params.formulation === 'bssn' ? 0.5 : 0;
  const unevolved = (['noDelta_r', 'noDelta_z', 'noDelta_p'] as const).filter(
    (name) => params[name] && isInForce(name),
  );
  return [
    ...unevolved.map((name) =>
      risk(name, `${name} leaves the equations without strong hyperbolicity`, 'Remove it for long runs.'),
    ),
    ...(params.eta <= leastEta
      ? [risk('eta', `${params.formulation} is hyperbolic only for eta > ${leastEta}`, 'Use eta = 2.')]
      : []),
    ...(params.boundtype === 'none'
      ? [risk('boundtype', 'boundtype = none gives incoming waves no data', 'Use radiative for long runs.')]
      : []),
  ];
}

/** `origin` are the parameters of the initial data, which for a restart are those in its checkpoint. */
export function stabilityRisks(
  registry: Registry,
  params: Params,
  origin = params,
  start = { steps: 0, time: 0 },
): Risk[] {
  if (params.Nt === 0 || (params.spacetime !== 'dynamic' && isVacuum(params))) return [];
  const { dtfac, integrator, icniter, order } = params;
  const gauge = registry.gauge(params);
  const limits = stableLimits(params, gauge);
  const risks: Risk[] = [];
  if (dtfac > limits.diffusion) {
    const reason = `${params.shift} is parabolic, so its time step must fall as the square of the spacing`;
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
  const context: RiskContext = {
    gauge,
    holes: registry.holes(origin),
    endTime: start.time + duration,
    isInForce: (name) => isInForce(registry.table, name, params),
  };
  return [
    ...risks,
    ...rateRisks(registry.table, params, origin, context, nominalStep(params) / limits.stepDivisor),
    ...registry.selected(params).flatMap((module) => module.risks?.(params, context) ?? []),
    ...overdamped(params, context, duration),
    ...underdamped(params, context),
    ...illPosedChoices(params, context),
  ];
}
