/**
 * By the time that a value runs away, everything around it is garbage, and the cause is hidden. So each grid is checked
 * every few steps as it evolves, and each point keeps two numbers that record how its trouble began. breakdown.ts reads
 * them.
 *
 * The thresholds were set on runs of known cause, of which tests/evolve/breakdown.test.ts has a sample.
 */
import { discretisation, sample, spacing } from '../kernel/discretise.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import { shortestWave, stencilsOf } from '../kernel/stencil.js';
import { timeStep } from '../spacetime/equation.js';
import { differencingOrder } from '../params/scheme.js';
import type { Params } from '../params/core.js';
import { speedsAlong } from '../spacetime/speeds.js';
import type { Speeds } from '../spacetime/speeds.js';
import type { System } from '../spacetime/system.js';
import { dr, dz, substitution } from '../symbolic/calculus.js';
import {
  abs,
  add,
  div,
  field,
  max,
  mul,
  r,
  select,
  sqrt,
  square,
  sub,
  runtimeConstant,
  zero,
} from '../symbolic/expr.js';
import type { Operand } from '../symbolic/expr.js';
import type { Axis, Expr } from '../symbolic/node.js';
import { X, Y, Z } from '../symbolic/tensor.js';
import { stableReach } from './amplification.js';
import { constraintSpeedSquared, radialEigenvalue } from './fastest-waves.js';

/**
 * `stepRatio` is the time step divided by the local stable limit. It keeps the largest recent value from while the
 * point was still smooth.
 *
 * `trouble` is based on the roughness of the metric, ρ = |second difference| / |value|. While ρ is below `roughMetric`,
 * it is just ρ. From then on it packs three things into one number:
 *
 *     trouble = 4 × (checks at which the point has been rough) + (its index in `onsets`) + 0.9 ρ₀ / (1 + ρ₀),
 *
 * where ρ₀ is the roughness at the first of those checks. So the largest `trouble` marks the point that has been rough
 * longest, where the breakdown began. Storing the three apart would take two more arrays on every grid.
 */
export const symptomFields = [field('symptom.stepRatio'), field('symptom.trouble')] as const;

/** What a point was like at the first check that found its metric rough. */
export const onsets = ['gradual', 'steep lapse', 'steep shift', 'abrupt'] as const;
export type Onset = (typeof onsets)[number];

/** Unpacks `trouble`. Undefined for a point that is still smooth. */
export const unpackTrouble = (trouble: number): { onset: Onset; roughChecks: number } | undefined =>
  trouble < 1
    ? undefined
    : { onset: onsets[Math.floor(trouble) % onsets.length], roughChecks: Math.floor(trouble / onsets.length) };

/** A run-time constant that is 1 at a grid's first check, when the arrays hold nothing yet. */
export const isFirstCheckName = 'symptom.isFirstLook';

/** The roughness of a large sine wave with about 11 points to a wavelength. */
const roughMetric = 0.3;
/** If the metric gets this rough between two checks, the onset is abrupt: there is no sign of how it got there. */
const wreckedMetric = 3;
/**
 * A gauge shock: the velocity of the coordinates changes across one cell by this share of the fastest signal's speed.
 */
const steepShift = 0.15;
const steepLapse = 0.1;
/** 8π ρ times the square of a cell's proper size. Above this it is the matter that the grid cannot follow. */
const denseMatter = 0.02;
/** `stepRatio` is multiplied by this at each check, so that a long step which did no harm is forgotten. */
const fading = 0.995;

/** About as many steps as light takes to cross a cell. */
export const stepsBetweenChecks = ({ dtfac }: Params): number => Math.max(2, Math.round(1 / dtfac));

const discretise = discretisation({ order: 2 });
const axes = ['r', 'z'] as const;
const derivative = { r: dr, z: dz };
const ifAbove = (value: Operand, limit: Operand, above: Operand, below: Operand): Expr =>
  select(sub(value, limit), above, below);
const secondDifference = (f: Expr, axis: Axis): Expr =>
  abs(mul(derivative[axis](derivative[axis](f)), square(spacing[axis])));

/** A discretised expression, evaluated so many cells further along an axis. */
const moved = (discrete: Expr, axis: Axis, cells: number): Expr =>
  substitution((leaf) =>
    leaf.kind === 'sample'
      ? sample(leaf.field, leaf.di + (axis === 'r' ? cells : 0), leaf.dj + (axis === 'z' ? cells : 0))
      : undefined,
  )(discrete);

const roughnessOf = (f: Expr): Expr => div(max(...axes.map((axis) => secondDifference(f, axis))), abs(f));

/**
 * The time step over its stable limit: dt × (the highest frequency on the grid) / (the integrator's `stableReach`). It
 * is the limit that is checked at the start for flat space, but with the local speeds and the shift's advection.
 */
function stepRatio({ params, slice, transport, gauge }: System, speeds: Record<Axis, Speeds>): Expr {
  const stencils = stencilsOf(differencingOrder(params));
  const reach = stableReach[params.integrator];
  const shortest = shortestWave(stencils.second);
  const squaredFrequency = (speed: (axis: Axis) => Expr, alongR: Operand = shortest): Expr =>
    add(mul(alongR, square(div(speed('r'), spacing.r))), mul(shortest, square(div(speed('z'), spacing.z))));
  const nextToAxis = ifAbove(r, spacing.r, shortest, radialEigenvalue(stencils, 2));
  const waves = max(
    mul(
      constraintSpeedSquared(params),
      squaredFrequency((axis) => speeds[axis].light, nextToAxis),
    ),
    squaredFrequency((axis) => speeds[axis].slicing),
    mul(
      7 / 8,
      squaredFrequency((axis) => speeds[axis].shift),
    ),
  );
  const cellsCrossed = add(...axes.map((axis) => div(abs(transport.velocity[axis]), spacing[axis])));
  const advection = params.shiftadvect
    ? stencils.upwindDamping * shortestWave(stencils.damping)
    : Math.sqrt(shortest / 3);
  const hyperbolic = div(sqrt(add(waves, square(mul(advection, cellsCrossed)))), reach.waves);
  const { inverse } = slice.connection;
  const conformalSpeed = (axis: Axis): Expr => sqrt(abs(axis === 'r' ? inverse.at(X, X) : inverse.at(Z, Z)));
  const diffusion =
    gauge.shift.order === 0 ? mul(7 / 6, gauge.shift.coupling.expr, squaredFrequency(conformalSpeed)) : zero;
  return mul(timeStep, max(hyperbolic, div(diffusion, reach.decay)));
}

/** The index in `onsets`, unless the onset is abrupt. A steep gauge at a puncture or in dense matter is not a shock. */
function onsetOf({ slice, transport, matter }: System, speeds: Record<Axis, Speeds>): Expr {
  const fastest = (axis: Axis): Expr => max(speeds[axis].light, speeds[axis].slicing, speeds[axis].shift);
  // Both jumps are made to ignore the point-to-point zigzag that an unstable time step causes.
  const shiftJump = (axis: Axis): Expr => abs(mul(derivative[axis](transport.velocity[axis]), spacing[axis]));
  const K = slice.trace.tensor.at();
  const smoothK = sub(abs(K), mul(0.5, max(...axes.map((axis) => secondDifference(K, axis)))));
  // α K is the divergence of the velocity of the normal observers.
  const lapseJump = (axis: Axis): Expr => mul(abs(slice.lapse.tensor.at()), smoothK, spacing[axis]);
  // The metric is roughest on the flanks of a shock, so the points on either side count too.
  const nearby = (jump: Expr, axis: Axis): Expr =>
    max(...[-1, 0, 1].map((cells) => moved(discretise(jump), axis, cells)));
  const steepness = (jump: (axis: Axis) => Expr): Expr =>
    max(...axes.map((axis) => div(nearby(jump(axis), axis), fastest(axis))));
  const ofLapse = ifAbove(steepness(lapseJump), steepLapse, onsets.indexOf('steep lapse'), 0);
  const ofGauge = ifAbove(steepness(shiftJump), steepShift, onsets.indexOf('steep shift'), ofLapse);
  const density = mul(8 * Math.PI, abs(matter.density), slice.conformalFactor.psiTo(4), spacing.r, spacing.z);
  const offPuncture = ifAbove(roughnessOf(slice.conformalFactor.psiTo(-2)), roughMetric, 0, ofGauge);
  return ifAbove(density, denseMatter, 0, offPuncture);
}

export function symptomKernel(system: System): KernelDefinition {
  const { slice, evolved, fixed } = system;
  const speeds = { r: speedsAlong('r', system), z: speedsAlong('z', system) };
  const diagonal = [X, Y, Z].map((i) => slice.metric.tensor.at(i, i));
  const roughness = max(...diagonal.map(roughnessOf));
  const isFirstCheck = runtimeConstant(isFirstCheckName);
  const [ratioBefore, troubleBefore] = symptomFields.map((symptom) => select(isFirstCheck, 0, sample(symptom)));

  const isAbrupt = select(isFirstCheck, 0, sub(roughness, wreckedMetric));
  const onset = select(isAbrupt, onsets.indexOf('abrupt'), onsetOf(system, speeds));
  const fresh = add(onsets.length, onset, mul(0.9, div(roughness, add(1, roughness))));
  const whileRough = ifAbove(troubleBefore, 1, add(troubleBefore, onsets.length), fresh);
  const faded = mul(fading, ratioBefore);
  const values = [
    ifAbove(roughMetric / 2, roughness, max(faded, stepRatio(system, speeds)), faded),
    ifAbove(roughMetric, roughness, roughness, whileRough),
  ];
  return {
    name: 'symptoms',
    arrays: [evolved, fixed, symptomFields],
    stores: symptomFields.map((symptom, n) => ({ field: symptom, value: discretise(values[n]) })),
  };
}
