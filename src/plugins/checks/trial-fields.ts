/** Made-up smooth fields on which to try a kind of matter: its own, and as much of a curved slice as the run stores. */
import { valuesFor, withUnitDeterminant } from '../../initial/stored-values.js';
import { flatSpace } from '../../model/initial-data.js';
import { connectionOf, traceFree } from '../../spacetime/connection.js';
import type { System } from '../../spacetime/system.js';
import { symmetricFrom, vectorFrom } from '../../symbolic/axisymmetry.js';
import { add, call, div, mul, r, square, z, zero } from '../../symbolic/expr.js';
import type { Expr, Field, Parity } from '../../symbolic/node.js';
import { determinant } from '../../symbolic/tensor.js';
import type { Tensor } from '../../symbolic/tensor.js';
import { spread } from './places.js';
import { switchFor, Trial } from './trial.js';

/** Each call gives another product of sines and cosines, of size 1 and with wavelengths of a few times `length`. */
function waves(length: number): (parityR?: Parity, parityZ?: Parity) => Expr {
  let count = 0;
  const along = (x: Expr, parity: Parity): Expr =>
    call(parity > 0 ? 'cos' : 'sin', mul((0.5 + spread(count++, Math.SQRT2)) / length, x));
  return (parityR = 1, parityZ = 1) => mul(along(r, parityR), along(z, parityZ));
}

/** Every field has its parities. The fields of the matter that are not among `excited` are zero. */
export function trialFields(system: System, excited: readonly Field[], width: number): Trial {
  const length = width / 8;
  const wave = waves(length);
  // Dividing by the width keeps r C, r² C1 and the like below 1 on the whole grid.
  const aroundAxis = (expr: Expr): Expr => (system.params.angmom ? div(expr, width) : zero);
  function symmetricTensor(diagonal: number, size: Expr): Tensor {
    const H = add(diagonal, mul(size, wave()));
    return symmetricFrom({
      A: add(H, mul(size, square(wave(-1)))),
      B: add(diagonal, mul(size, wave())),
      H,
      C: mul(size, div(wave(1, -1), width)),
      C1: mul(size, aroundAxis(div(wave(), width))),
      C2: mul(size, aroundAxis(wave(1, -1))),
    });
  }
  const ofMetric = mul(0.15, switchFor('metric'));
  const ofCurvature = mul(0.3 / length, switchFor('curvature'));
  const ofShift = mul(0.3, switchFor('shift'));
  const metric = symmetricTensor(1, ofMetric);
  const data = withUnitDeterminant({
    ...flatSpace,
    psi: add(1, mul(ofMetric, wave())),
    metric,
    trace: mul(ofCurvature, wave()),
    traceFreeCurvature: traceFree(connectionOf(metric, determinant(metric)), symmetricTensor(0, ofCurvature)),
    lapse: add(1, mul(0.3, switchFor('lapse'), wave())),
    shift: vectorFrom({ r: wave(-1), z: wave(1, -1), p: aroundAxis(wave()) }).map((each) => mul(ofShift, each)),
  });

  // An even field stays positive, as a density must.
  function valueFor({ parity, radialPower }: Field): Expr {
    const offset = parity.r > 0 && parity.z > 0 ? 0.2 : 0;
    return div(add(offset, mul(0.15, wave(parity.r, parity.z))), width ** (radialPower ?? 0));
  }
  const { given, differentiated } = valuesFor(system, data);
  return new Trial(system, [...given, ...differentiated, ...excited.map((field) => [field, valueFor(field)] as const)]);
}
