/** The Bona-Massó slicings: (∂t - β·∇) α = -α² f(α) K. Brown et al., Phys. Rev. D 85, 084004 (2012), eq. 9. */
import type { Params } from '../params/table.js';
import { logAbs, sqrt, runtimeConstant, zero } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { scalar } from '../symbolic/notation.js';
import { equationsFor, outgoingWave } from './equation.js';
import type { Equation } from './equation.js';
import type { Slice } from './slice.js';
import type { Transport } from './transport.js';
import { coefficient, scalarVariable } from './variable.js';

const gaugeF = runtimeConstant('gauge_f');

/** The speed of slicing waves far away, where α = 1 and so f = `gauge_f` in every family. */
export const farSlicingSpeed = sqrt(gaugeF);

/** α² f(α). */
export function slicingFunction({ slicing }: Params, alpha: Expr): Expr {
  if (slicing.startsWith('harmonic')) return scalar`${gaugeF} ${alpha} ${alpha}`;
  if (slicing.startsWith('1+log')) return scalar`${gaugeF} ${alpha}`;
  if (slicing.startsWith('shockavoid')) return scalar`${alpha} ${alpha} + (${gaugeF} - 1)`;
  return zero;
}

export const dtLapse = scalarVariable('dtalpha');

/** The K that maximal slicing keeps: zero, unless the run starts from a slice that is not maximal. */
export const initialTrace = scalarVariable('trK0');

/** `dtTrace` includes its dissipation, so that the second-order forms keep to the first-order ones. */
export function lapseEquations(
  params: Params,
  slice: Slice,
  { scalarAdvection }: Transport,
  dtTrace: Expr,
): Equation[] {
  const [alpha, K, dtalpha] = [slice.lapse, slice.trace, dtLapse].map((variable) => variable.tensor.at());
  const alpha2f = slicingFunction(params, alpha);
  const eta = coefficient(params, 'gauge_eta');
  // Between solves, the maximal lapse goes on as it was going.
  if (params.slicing === 'maximal') return [...equationsFor(slice.lapse, dtalpha), ...equationsFor(dtLapse, zero)];
  if (alpha2f === zero) return [];
  // With a flat profile coming in through the edge, the lapse of a puncture would sink everywhere.
  const edge = { farValue: 1 };
  if (!params.slicing.endsWith('2')) {
    return equationsFor(
      slice.lapse,
      scalar`${scalarAdvection(alpha)} - ${alpha2f} ${K} - ${eta} ${logAbs(alpha)}`,
      edge,
    );
  }
  // Every time derivative here is along the normal. With ∂t K alone, a fast shift would make the system ill-posed.
  const acceleration = scalar`- ${alpha2f} (${dtTrace} - ${scalarAdvection(K)}) - ${eta} ${dtalpha}`;
  return [
    ...equationsFor(slice.lapse, scalar`${scalarAdvection(alpha)} + ${dtalpha}`, edge),
    ...equationsFor(dtLapse, scalar`${scalarAdvection(dtalpha)} + ${acceleration}`, {
      outgoingRhs: outgoingWave(dtLapse, farSlicingSpeed),
      needsBoundary: true,
    }),
  ];
}
