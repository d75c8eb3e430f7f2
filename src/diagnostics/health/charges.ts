/**
 * The integrals that should be conserved: each charge of the matter, and the angular momentum. They are taken over a
 * sphere about the origin, less the holes, so whatever flows out or into a hole is measured beside them.
 */
import { discretisationFor } from '../../evolve/evolution-kernels.js';
import type { Hierarchy } from '../../evolve/hierarchy.js';
import { runningOnce } from '../../kernel/compile.js';
import type { Compiled } from '../../kernel/compile.js';
import type { KernelDefinition } from '../../kernel/kernel.js';
import { quadratureKernels, quadratureWeights, smoothStep, weightField } from '../../mesh/quadrature.js';
import type { QuadratureKernels } from '../../mesh/quadrature.js';
import { Sweep } from '../../mesh/sweep.js';
import type { Outline } from '../../model/callback.js';
import { differencingOrder } from '../../params/scheme.js';
import { volumeElement } from '../../spacetime/matter.js';
import type { System } from '../../spacetime/system.js';
import { partial, vectorFrom } from '../../symbolic/axisymmetry.js';
import { abs, add, div, max, mul, one, r, radius, runtimeConstant, sub, valueOf, zero } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar } from '../../symbolic/notation.js';
import { clearOfHoles, setOutlines } from './holes.js';

/** It has a space, so no charge of the matter can have this name. */
export const angularMomentum = 'angular momentum';

const partNames = ['total', 'size', 'floor', 'flow', 'held'] as const;

/**
 * - `total`: the conserved integral.
 * - `size`: the same with absolute values. A change is measured against this, or against the `floor` if that is more.
 * - `flow`: about how fast the `size` changes by what crosses the sphere or falls into a hole.
 * - `held`: how much is in the holes or next to them, and so is missing from the total.
 */
export type ChargeSums = Readonly<Record<(typeof partNames)[number], number>>;

export interface ChargePlan {
  readonly names: readonly string[];
  readonly kernel: KernelDefinition;
  readonly quadrature: QuadratureKernels;
}

/** A charge whose terms cancel to this share is absent: what is left is rounding. */
const leastCharge = 1e-6;
/** Stress can move angular momentum where there is little of it. So the floor is that of matter at this speed. */
const leastSpeed = 0.1;

/** It only keeps 1 / ρ finite where there is no matter. */
const nearlyZero = 1e-200;

/** What an expression would be if none of its terms cancelled. */
function withoutCancelling(expr: Expr): Expr {
  if (expr.kind === 'product') return mul(withoutCancelling(expr.left), withoutCancelling(expr.right));
  if (expr.kind !== 'sum') return abs(expr);
  const terms = expr.terms.map((term) => mul(Math.abs(term.coefficient), withoutCancelling(term.expr)));
  return add(Math.abs(expr.offset), ...terms);
}

/** Falls from 1 to 0 over the outer half of the sphere. */
const inSphere = smoothStep(sub(2, div(mul(2, radius), runtimeConstant('charges.radius'))));

function densitiesOf(system: System): Record<string, Record<keyof ChargeSums, Expr>> {
  const { params, slice, matter } = system;
  const { metric, inverse } = slice.connection;
  const clear = clearOfHoles(system);
  const window = mul(inSphere, clear);
  // A charge is taken to move with the energy, at the velocity v^i = α J^i / ρ - β^i. This is v^i ∂_i window.
  const energyFlow = scalar`
    (${slice.lapse.tensor.at()} ${matter.momentum}^i - ${matter.density} ${slice.shift.tensor}^i) ${partial(window)}_i`;
  const crossing = div(energyFlow, max(abs(matter.density), nearlyZero));
  const partsOf = (density: Expr, floor: Expr, inHoles: Expr = zero): Record<keyof ChargeSums, Expr> => ({
    total: add(mul(window, density), inHoles),
    size: add(mul(window, abs(density)), abs(inHoles)),
    floor: mul(window, floor),
    flow: mul(crossing, abs(density)),
    held: mul(inSphere, sub(1, clear), abs(density)),
  });
  const charges = Object.entries(matter.charges).map(
    ([name, density]) => [name, partsOf(density, mul(leastCharge, withoutCancelling(density)))] as const,
  );
  if (!params.angmom || params.spacetime !== 'dynamic') return Object.fromEntries(charges);

  // That of the matter is J_i φ^i. That of the holes is Komar's: the flux of K^i_j φ^j / 8π through surfaces about them.
  const around = vectorFrom({ r: zero, z: zero, p: one });
  const ofMatter = scalar`${slice.conformalFactor.psiTo(4)} ${metric}_ij ${matter.momentum}^i ${around}^j`;
  const A = slice.traceFreeCurvature.tensor;
  const ofHoles = scalar`${1 / (8 * Math.PI)} ${partial(clear)}_i ${inverse}^ij ${A}_jk ${around}^k`;
  const spin = partsOf(ofMatter, mul(leastSpeed, r, abs(matter.density)), ofHoles);
  return Object.fromEntries([...charges, [angularMomentum, spin]]);
}

export function planCharges(system: System): ChargePlan | undefined {
  const { params, slice, matter, evolved, fixed } = system;
  if (!params.angmom && Object.keys(matter.charges).length === 0) return undefined;
  const densities = densitiesOf(system);
  const discretise = discretisationFor(system);
  const volume = mul(valueOf(weightField), volumeElement(slice));
  const parts = Object.values(densities).flatMap((each) => partNames.map((name) => each[name]));
  if (parts.length === 0) return undefined;
  const energy = mul(clearOfHoles(system), abs(matter.density));
  const reductions = [energy, mul(energy, radius), ...parts].map((density) => ({
    combine: 'sum' as const,
    value: discretise(mul(volume, density)),
  }));
  return {
    names: Object.keys(densities),
    kernel: { name: 'charges', arrays: [evolved, fixed, [weightField]], reductions },
    quadrature: runningOnce(quadratureKernels(differencingOrder(params), params.eqsym)),
  };
}

/** `reach` is the mean distance of all the matter from the origin. It is NaN if there is none. */
export type ChargeMeter = (
  sphereRadius: number,
  fill: readonly Outline[],
) => { reach: number; charges: Record<string, ChargeSums> };

/** Every worker calls the result. */
export function chargesOn({ strips, inputs }: Hierarchy, plan: Compiled<ChargePlan>): ChargeMeter {
  const weights = quadratureWeights(strips, plan.quadrature);
  const sweep = new Sweep(strips, plan.kernel);
  return (sphereRadius, fill) => {
    setOutlines(sweep.set('charges.radius', sphereRadius), fill);
    const [energy, moment, ...totals] = sweep.run((strip) => [...inputs(strip), weights(strip)]).totals();
    const sumsOf = (n: number): ChargeSums =>
      Object.fromEntries(partNames.map((part, k) => [part, totals[n * partNames.length + k]])) as ChargeSums;
    return { reach: moment / energy, charges: Object.fromEntries(plan.names.map((name, n) => [name, sumsOf(n)])) };
  };
}
