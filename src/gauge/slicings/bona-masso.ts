/**
 * The Bona-Massó slicings, which differ in the function f(α). With ∂0 = ∂t - β·∇, and a damping η:
 *
 *   first order in time:   ∂0 α = -α² f K - η ln α
 *   second order:          ∂0² α = -α² f ∂0 K - η ∂0 α
 *
 * Brown et al., Phys. Rev. D 85, 084004 (2012), eq. 9.
 */
import { slicingModule } from '../../model/gauge.js';
import type { SlicingModule } from '../../model/gauge.js';
import { either, is } from '../../params/condition.js';
import { dynamic, slicingWave } from '../../params/core/evolution.js';
import { real } from '../../params/entry.js';
import { equationsFor, outgoingWave } from '../../spacetime/equation.js';
import { dtLapse } from '../../spacetime/gauge.js';
import type { Slicing } from '../../spacetime/gauge.js';
import { logAbs, runtimeConstant, sqrt } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar } from '../../symbolic/notation.js';
import { dampingRate } from '../../spacetime/damping.js';

const neededFor = 'a harmonic, 1+log or shockavoid slicing';
const hasWaves = either(
  [is('slicing', 'harmonic', '1+log', 'shockavoid', 'harmonic2', '1+log2', 'shockavoid2')],
  neededFor,
);

export const bonaMassoParameters = {
  gauge_f: real({
    default: 1,
    above: 0,
    because: 'its square root is the speed of gauge waves',
    needs: [dynamic, either([hasWaves, is('boundtype', 'radiative')])],
    neededFor: 'a built-in slicing',
    help:
      'The value of the Bona-Masso function f where alpha = 1. ' +
      'It is the square of the speed of gauge waves far away. Standard 1+log slicing has 2.',
  }),
  gauge_eta: real({
    default: 0,
    needs: [dynamic],
    neededFor,
    rate: { kind: 'damping', waves: [slicingWave], on: 'field' },
    help:
      'Damping rate of the lapse, in 1/length. ' +
      'It damps ln(alpha) in a first-order slicing, and dtalpha in a second-order one.',
  }),
};

export const gaugeF = runtimeConstant('gauge_f');

/** Far away α = 1, and there f = `gauge_f` in every built-in slicing. */
export const farSpeed = sqrt(gaugeF);

/**
 * Where the shift carries the lapse in through the outer boundary, α - 1 is taken to fall as 1/R. If α were taken to be
 * constant there, the lapse around a puncture would sink everywhere.
 */
const boundary = { farValue: 1 };

export const firstOrderEquations =
  (alpha2f: Slicing['alpha2f'], eta: Expr): Slicing['equations'] =>
  (slice, { scalarAdvection }) => {
    const alpha = slice.lapse.tensor.at();
    const K = slice.trace.tensor.at();
    // ∂t α = β^k ∂_k α - α² f K - η ln α.
    const dtAlpha = scalar`${scalarAdvection(alpha)} - ${alpha2f(alpha)} ${K} - ${eta} ${logAbs(alpha)}`;
    return equationsFor(slice.lapse, dtAlpha, boundary);
  };

/** Every time derivative here is along the normal. With ∂t K alone, a fast shift would make the system ill-posed. */
const secondOrderEquations =
  (alpha2f: Slicing['alpha2f'], eta: Expr): Slicing['equations'] =>
  (slice, { scalarAdvection }, dtTrace) => {
    const alpha = slice.lapse.tensor.at();
    const K = slice.trace.tensor.at();
    const d0Alpha = dtLapse.tensor.at();
    // ∂0² α = -α² f (∂t K - β^k ∂_k K) - η ∂0 α.
    const acceleration = scalar`- ${alpha2f(alpha)} (${dtTrace} - ${scalarAdvection(K)}) - ${eta} ${d0Alpha}`;
    return [
      ...equationsFor(slice.lapse, scalar`${scalarAdvection(alpha)} + ${d0Alpha}`, boundary),
      ...equationsFor(dtLapse, scalar`${scalarAdvection(d0Alpha)} + ${acceleration}`, {
        outgoingRhs: outgoingWave(dtLapse, farSpeed),
        needsBoundary: true,
      }),
    ];
  };

interface Family<Name extends string> extends Pick<Slicing, 'alpha2f' | 'alternative'> {
  readonly name: Name;
  /** f(α), as text for the manual. */
  readonly f: string;
}

type Member<Name extends string> = SlicingModule<Name, typeof bonaMassoParameters>;

/** The slicing of this name, and the one of second order in time, whose name ends in 2. */
export function bonaMassoPair<const Name extends string>(family: Family<Name>): [Member<Name>, Member<`${Name}2`>] {
  const { name, f, alpha2f, alternative } = family;
  const member = <Own extends string>(own: Own, summary: string, equations: typeof firstOrderEquations): Member<Own> =>
    slicingModule({
      name: own,
      summary,
      parameters: bonaMassoParameters,
      build: (params) => ({
        alpha2f,
        farSpeed,
        // Read only on demand, since no kernel depends on it.
        get squaredWaveSpeed() {
          return params.gauge_f;
        },
        alternative,
        equations: equations(alpha2f, dampingRate(params, 'gauge_eta')),
      }),
    });
  return [
    member(name, `The Bona-Masso slicing with f = ${f}.`, firstOrderEquations),
    member(`${name}2` as const, `As ${name}, but of second order in time.`, secondOrderEquations),
  ];
}
