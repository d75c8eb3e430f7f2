/** Gathers the equations that the parameters select into one system. */
import { isDeepStrictEqual } from 'node:util';
import type { Params } from '../params/core.js';
import { covectorFrom } from '../symbolic/axisymmetry.js';
import { derivation } from '../symbolic/calculus.js';
import { add, div, mul, r, radius, reciprocal, sub, z, zero } from '../symbolic/expr.js';
import type { Expr, Field } from '../symbolic/node.js';
import { symmetric } from '../symbolic/notation.js';
import { flatMetric, Tensor, zeroTensor } from '../symbolic/tensor.js';
import { einsteinRhs } from './einstein.js';
import type { EinsteinRhs } from './einstein.js';
import { dissipated, equationsFor, outgoingWave } from './equation.js';
import type { Equation } from './equation.js';
import { initialTrace } from './gauge.js';
import type { Gauge } from './gauge.js';
import { matterOf, spacetimeOf } from './matter.js';
import type { Matter, MatterKind } from './matter.js';
import { projections } from './projection.js';
import type { Assignments } from './projection.js';
import { punctureDamping, quotientDissipation } from './puncture-terms.js';
import { sliceOf } from './slice.js';
import type { Slice } from './slice.js';
import { transportOf } from './transport.js';
import type { Transport } from './transport.js';
import { coefficient } from './variable.js';

/** What the modules of a run add to Einstein's equations. */
export interface Ingredients {
  readonly gauge: Gauge;
  readonly matter: readonly MatterKind[];
  /** Whether the data began as a hole whose interior was filled. */
  readonly isFilled: boolean;
}

/** All the equations of a run. `Known` types the parameters: those of the core, and of the module that reads them. */
export interface System<Known extends Params = Params> {
  readonly params: Known;
  readonly slice: Slice;
  readonly gauge: Gauge;
  readonly transport: Transport;
  readonly matter: Matter;
  /** Whether the data began as a hole whose interior was filled. */
  readonly isFilled: boolean;
  /** Derived when first asked for. A run that has a stored plan never asks. */
  readonly equations: readonly Equation[];
  readonly evolved: readonly Field[];
  /** Fields that keep their initial values. */
  readonly fixed: readonly Field[];
  readonly projections: readonly Assignments[];
}

/**
 * ∂t Ã_ij on the outer boundary: Sommerfeld's condition at light speed, plus (1 - 1/v) (n_i n_j - δ_ij / 3) ∂t K.
 * A slicing wave of speed v along the radial direction n carries a part (n_i n_j - δ_ij / 3) K of Ã_ij. The second term
 * lets that part leave at v. Without it, it would be reflected.
 */
function outgoingCurvature(slice: Slice, outgoingTrace: Tensor, slicingSpeed: Expr): Tensor {
  const n = covectorFrom({ r: div(r, radius), z: div(z, radius), p: zero });
  const lag = mul(sub(1, reciprocal(slicingSpeed)), outgoingTrace.at());
  return symmetric('ij')`
    ${outgoingWave(slice.traceFreeCurvature, 1)}_ij + ${lag} (${n}_i ${n}_j - 1/3 ${flatMetric}_ij)`;
}

function spacetimeEquations(
  params: Params,
  slice: Slice,
  transport: Transport,
  einstein: EinsteinRhs,
  { gauge: { slicing, shift }, isFilled }: Ingredients,
): Equation[] {
  const { conformalFactor, trace, Delta, Theta } = slice;
  const dissipation = coefficient(params, 'geodiss');
  const wave = { dissipation, needsBoundary: true };
  const outgoingTrace = outgoingWave(trace, slicing.farSpeed);
  const outgoingDelta = shift.order === 1 && shift.farSpeed ? outgoingWave(Delta, shift.farSpeed) : undefined;

  // The dissipation of Δ^i is added here, and not by `equationsFor`, because the Gamma drivers need ∂t Δ^i with it.
  const dissipationOf = derivation((leaf) =>
    leaf.kind === 'field' && Delta.slots.some((slot) => slot.field.name === leaf.field.name)
      ? dissipated(leaf.field, dissipation)
      : zero,
  );
  // The damping at a puncture is for holes that settle down, which they do only with a shift.
  const nearPuncture = transport.velocity.r === zero ? zeroTensor(1) : punctureDamping(params, slice, isFilled);
  const dtDelta = new Tensor('^i', (i) =>
    add(einstein.dtDelta.at(i), dissipationOf(Delta.tensor.at(i)), nearPuncture.at(i)),
  );
  const traceEquations = equationsFor(trace, einstein.dtTrace, { ...wave, outgoingRhs: outgoingTrace });
  // Short waves in a quotient by r² sit still on the axis, and a refinement boundary amplifies them. So such quotients
  // are dissipated even in the metric, whose other fields are not.
  const withDissipation =
    (ofOtherFields: Expr) =>
    (equation: Equation): Equation => {
      const { field, rhs } = equation;
      const strength = field.radialPower === 2 ? quotientDissipation(slice, dissipation) : ofOtherFields;
      return { ...equation, rhs: add(rhs, dissipated(field, strength)) };
    };

  return [
    ...equationsFor(conformalFactor.variable, mul(conformalFactor.perPhi, einstein.dtPhi)),
    ...equationsFor(slice.metric, einstein.dtMetric).map(withDissipation(zero)),
    ...traceEquations,
    ...equationsFor(slice.traceFreeCurvature, einstein.dtA, {
      needsBoundary: true,
      outgoingRhs: outgoingCurvature(slice, outgoingTrace, slicing.farSpeed),
    }).map(withDissipation(dissipation)),
    ...equationsFor(Delta, dtDelta, { outgoingRhs: outgoingDelta, needsBoundary: true }),
    ...equationsFor(Theta, einstein.dtTheta, { ...wave, outgoingRhs: outgoingWave(Theta, 1) }),
    ...slicing.equations(slice, transport, traceEquations[0].rhs),
    ...shift.equations(slice, transport, dtDelta),
  ];
}

const fieldsOf = (parts: readonly { field: Field }[]): Field[] => parts.map(({ field }) => field);

/** The fields of `spacetimeEquations`, in the same order. They are found without deriving Einstein's equations. */
function spacetimeFields(slice: Slice, transport: Transport, { slicing, shift }: Gauge): Field[] {
  const { conformalFactor, metric, trace, traceFreeCurvature, Delta, Theta } = slice;
  return fieldsOf([
    ...[conformalFactor.variable, metric, trace, traceFreeCurvature, Delta, Theta].flatMap(({ slots }) => slots),
    ...slicing.equations(slice, transport, zero),
    ...shift.equations(slice, transport, new Tensor('^i', () => zero)),
  ]);
}

export function systemOf<Known extends Params>(params: Known, ingredients: Ingredients): System<Known> {
  const { gauge, isFilled } = ingredients;
  const slice = sliceOf(params, gauge.shift.hasShift);
  const transport = transportOf(slice, params.shiftadvect);
  const matter = matterOf(ingredients.matter, spacetimeOf(params, slice, transport));
  const isDynamic = params.spacetime === 'dynamic';
  const evolved = [...(isDynamic ? spacetimeFields(slice, transport, gauge) : []), ...fieldsOf(matter.equations)];
  let equations: Equation[] | undefined;
  function deriveEquations(): Equation[] {
    const ofSpacetime = isDynamic
      ? spacetimeEquations(params, slice, transport, einsteinRhs(params, slice, transport, matter), ingredients)
      : [];
    const all = [...ofSpacetime, ...matter.equations];
    if (!isDeepStrictEqual(fieldsOf(all), evolved))
      throw new Error('The equations are not those of the evolved fields.');
    return all;
  }
  const { lapse, shift, conformalFactor, metric, determinant, trace, traceFreeCurvature, Delta, Theta } = slice;
  const fixed = [lapse, shift, conformalFactor.variable, metric, determinant, trace, traceFreeCurvature, Delta, Theta]
    .concat(
      gauge.shift.dtShift,
      gauge.shift.factor,
      gauge.shift.initialDelta,
      gauge.slicing.isSolved ? initialTrace : [],
    )
    .flatMap((variable) => variable.slots.map((slot) => slot.field))
    .filter((field) => !evolved.some(({ name }) => name === field.name));
  return {
    params,
    isFilled,
    slice,
    gauge,
    transport,
    matter,
    get equations() {
      return (equations ??= deriveEquations());
    },
    evolved,
    fixed,
    projections: isDynamic ? projections(params, slice) : [],
  };
}
