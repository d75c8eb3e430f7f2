/** Gathers the equations that the parameters select into one system. */
import { punctureNearness, punctureReach } from '../kernel/discretise.js';
import { differencingOrder } from '../params/scheme.js';
import type { Params } from '../params/table.js';
import { covectorFrom } from '../symbolic/axisymmetry.js';
import { derivation, dr, dz } from '../symbolic/calculus.js';
import { add, div, mul, r, radius, reciprocal, sub, z, zero } from '../symbolic/expr.js';
import type { Expr, Field } from '../symbolic/node.js';
import { symmetric } from '../symbolic/notation.js';
import { flatMetric, Tensor, Y, zeroTensor } from '../symbolic/tensor.js';
import { einsteinRhs } from './einstein.js';
import type { EinsteinRhs } from './einstein.js';
import { dissipated, equationsFor, outgoingWave, timeStep } from './equation.js';
import type { Equation } from './equation.js';
import { connectionConstraint } from './geometry.js';
import { farSlicingSpeed, initialTrace, lapseEquations } from './lapse.js';
import { matterOf } from './matter.js';
import type { Matter } from './matter.js';
import { projections } from './projection.js';
import type { Assignments } from './projection.js';
import { driverOf, shiftEquations } from './shift.js';
import type { Driver } from './shift.js';
import { sliceOf } from './slice.js';
import type { Slice } from './slice.js';
import { transportOf } from './transport.js';
import type { Transport } from './transport.js';
import { coefficient } from './variable.js';

export interface System {
  readonly params: Params;
  readonly slice: Slice;
  readonly driver: Driver;
  readonly transport: Transport;
  readonly matter: Matter;
  /** Whether the data began as a hole whose interior was filled. */
  readonly isFilled: boolean;
  readonly equations: readonly Equation[];
  readonly evolved: readonly Field[];
  /** Fields that keep their initial values. */
  readonly fixed: readonly Field[];
  readonly projections: readonly Assignments[];
}

/**
 * Ã_ij leaves at the speed of light, but for the part (n_i n_j - δ_ij / 3) K that travels with a slicing wave along
 * the radial direction n. That part is given the slicing wave's speed, or it would be reflected.
 */
function outgoingCurvature(slice: Slice, outgoingTrace: Tensor): Tensor {
  const n = covectorFrom({ r: div(r, radius), z: div(z, radius), p: zero });
  const lag = mul(sub(1, reciprocal(farSlicingSpeed)), outgoingTrace.at());
  return symmetric(
    'ij',
  )`${outgoingWave(slice.traceFreeCurvature, 1)}_ij + ${lag} (${n}_i ${n}_j - 1/3 ${flatMetric}_ij)`;
}

const nearness = ({ conformalFactor: { phi } }: Slice, cells: number): Expr =>
  punctureNearness({ r: dr(phi), z: dz(phi) }, cells);

/** Quotients by r² are not dissipated within this many cells of a puncture. With 7, `geodiss = 0.1` costs four times the spin. */
const undampedCells = 14;

/** The share of Δ^i - Γ̃^i that a step removes at a puncture. */
export const punctureDampingPerStep = 0.5;

/**
 * A term for ∂t Δ^i that vanishes on exact solutions: -κ (Δ^i - Γ̃^i). A puncture keeps breaking that constraint, and
 * what reaches the horizon changes the hole's mass and spin. κ is next to nothing far from a puncture. See docs/axis.md.
 */
function punctureDamping(params: Params, slice: Slice, isFilled: boolean): Tensor {
  const kappa = mul(div(punctureDampingPerStep, timeStep), nearness(slice, punctureReach(differencingOrder(params))));
  // A filled interior breaks the constraints on purpose. Damping more than the φ component there wrecks a fast hole.
  const isDamped = (i: number): boolean => i === Y || !isFilled;
  return new Tensor('^i', (i) => (isDamped(i) ? mul(-1, kappa, connectionConstraint(slice).at(i)) : zero));
}

function spacetimeEquations(
  params: Params,
  slice: Slice,
  transport: Transport,
  rates: EinsteinRhs,
  isFilled: boolean,
): Equation[] {
  const { conformalFactor, trace, Delta, Theta } = slice;
  const dissipation = coefficient(params, 'geodiss');
  const wave = { dissipation, needsBoundary: true };
  const driver = driverOf(params);
  const outgoingTrace = outgoingWave(trace, farSlicingSpeed);
  const outgoingDelta = driver.order === 1 && driver.farSpeed ? outgoingWave(Delta, driver.farSpeed) : undefined;

  const damping = derivation((leaf) =>
    leaf.kind === 'field' && Delta.slots.some((slot) => slot.field.name === leaf.field.name)
      ? dissipated(leaf.field, dissipation)
      : zero,
  );
  // Only a shift brings a hole to rest about its puncture.
  const nearPuncture = transport.velocity.r === zero ? zeroTensor(1) : punctureDamping(params, slice, isFilled);
  const dtDelta = new Tensor('^i', (i) => add(rates.dtDelta.at(i), damping(Delta.tensor.at(i)), nearPuncture.at(i)));
  const traceEquations = equationsFor(trace, rates.dtTrace, { ...wave, outgoingRhs: outgoingTrace });
  // Short waves in a quotient by r² sit still on the axis, and the edge of a box amplifies them, so even the metric's
  // are damped. The damping fades toward a puncture, where such a quotient rightly grows as 1 / R².
  const withDissipation =
    (ofOtherFields: Expr) =>
    (equation: Equation): Equation => {
      const { field, rhs } = equation;
      const strength =
        field.radialPower === 2 ? mul(dissipation, sub(1, nearness(slice, undampedCells))) : ofOtherFields;
      return { ...equation, rhs: add(rhs, dissipated(field, strength)) };
    };

  return [
    ...equationsFor(conformalFactor.variable, mul(conformalFactor.perPhi, rates.dtPhi)),
    ...equationsFor(slice.metric, rates.dtMetric).map(withDissipation(zero)),
    ...traceEquations,
    ...equationsFor(slice.traceFreeCurvature, rates.dtA, {
      needsBoundary: true,
      outgoingRhs: outgoingCurvature(slice, outgoingTrace),
    }).map(withDissipation(dissipation)),
    ...equationsFor(Delta, dtDelta, { outgoingRhs: outgoingDelta, needsBoundary: true }),
    ...equationsFor(Theta, rates.dtTheta, { ...wave, outgoingRhs: outgoingWave(Theta, 1) }),
    ...lapseEquations(params, slice, transport, traceEquations[0].rhs),
    ...shiftEquations(params, slice, transport, dtDelta),
  ];
}

export function systemOf(params: Params, isFilled = false): System {
  const slice = sliceOf(params);
  const driver = driverOf(params);
  const transport = transportOf(slice, params.shiftadvect);
  const matter = matterOf(params, slice, transport);
  const isDynamic = params.spacetime === 'dynamic';
  const ofSpacetime = isDynamic
    ? spacetimeEquations(params, slice, transport, einsteinRhs(params, slice, transport, matter), isFilled)
    : [];
  const equations = [...ofSpacetime, ...matter.equations];
  const evolved = equations.map((equation) => equation.field);
  const { lapse, shift, conformalFactor, metric, determinant, trace, traceFreeCurvature, Delta, Theta } = slice;
  const fixed = [lapse, shift, conformalFactor.variable, metric, determinant, trace, traceFreeCurvature, Delta, Theta]
    .concat(driver.rate, driver.factor, driver.initialDelta, params.slicing === 'maximal' ? initialTrace : [])
    .flatMap((variable) => variable.slots.map((slot) => slot.field))
    .filter((field) => !evolved.some(({ name }) => name === field.name));
  return {
    params,
    isFilled,
    slice,
    driver,
    transport,
    matter,
    equations,
    evolved,
    fixed,
    projections: isDynamic ? projections(params, slice) : [],
  };
}
