/** The Gaussian profiles that the parameters `<prefix>_a0`, `_r0`, `_z0`, `_sr0` and `_sz0` describe. */
import type { Condition } from '../params/condition.js';
import { real } from '../params/entry.js';
import type { NumberEntry } from '../params/entry.js';
import { coefficient } from '../spacetime/variable.js';
import { vectorFrom } from '../symbolic/axisymmetry.js';
import { add, div, exp, mul, neg, r, radius, square, sub, runtimeConstant, z, zero } from '../symbolic/expr.js';
import type { Expr, Parity } from '../symbolic/node.js';
import type { Tensor } from '../symbolic/tensor.js';

type PulseName<Prefix extends string> = `${Prefix}_${'a0' | 'r0' | 'z0' | 'sr0' | 'sz0'}`;

type PulseParameters<Prefix extends string> = Record<PulseName<Prefix>, NumberEntry>;

/** The amplitude, centre and widths of a Gaussian pulse, named `prefix_a0` and so on. */
export function pulseParameters<Prefix extends string>(
  prefix: Prefix,
  subject: string,
  needs?: readonly Condition[],
): PulseParameters<Prefix> {
  return {
    [`${prefix}_a0`]: real({ default: 0, needs, help: `Amplitude of the Gaussian in ${subject}.` }),
    [`${prefix}_r0`]: real({ default: 0, needs, help: `Where the Gaussian in ${subject} peaks, along r.` }),
    [`${prefix}_z0`]: real({ default: 0, needs, help: `Where the Gaussian in ${subject} peaks, along z.` }),
    [`${prefix}_sr0`]: real({ default: 1, above: 0, needs, help: `Width along r of the Gaussian in ${subject}.` }),
    [`${prefix}_sz0`]: real({ default: 1, above: 0, needs, help: `Width along z of the Gaussian in ${subject}.` }),
  } as PulseParameters<Prefix>;
}

export const pulseNames = (prefix: string): string[] => Object.keys(pulseParameters(prefix, ''));

export interface Pulse {
  readonly amplitude: Expr;
  readonly r0: Expr;
  readonly z0: Expr;
  readonly widthR: Expr;
  readonly widthZ: Expr;
}

export const pulseOf = <Prefix extends string>(
  params: Readonly<Record<PulseName<NoInfer<Prefix>>, number>>,
  prefix: Prefix,
): Pulse => ({
  amplitude: coefficient<PulseName<Prefix>>(params, `${prefix}_a0`),
  r0: coefficient<PulseName<Prefix>>(params, `${prefix}_r0`),
  z0: coefficient<PulseName<Prefix>>(params, `${prefix}_z0`),
  widthR: runtimeConstant(`${prefix}_sr0`),
  widthZ: runtimeConstant(`${prefix}_sz0`),
});

export const isCentred = ({ r0, z0 }: Pulse): boolean => r0 === zero && z0 === zero;

const gaussian = (x: Expr, widthSquared: Expr): Expr => exp(neg(div(square(x), widthSquared)));

/** A Gaussian at `centre` and its mirror image, which gives the sum a parity. */
const mirrored = (x: Expr, centre: Expr, widthSquared: Expr, parity: Parity): Expr =>
  add(gaussian(sub(x, centre), widthSquared), mul(parity, gaussian(add(x, centre), widthSquared)));

/**
 * A shell: a (exp(-(R - R0)² / σ²) ± exp(-(R + R0)² / σ²)), or a exp(-R² / σ²) if it is centred. Its radius is
 * R0 = r0 sin²θ + z0 cos²θ, and σ² passes from the equator to the axis in the same way.
 */
export function shell(pulse: Pulse, parity: Parity = 1): Expr {
  const blend = (onEquator: Expr, onAxis: Expr): Expr =>
    div(add(mul(square(r), onEquator), mul(square(z), onAxis)), square(radius));
  const widthSquared = blend(square(pulse.widthR), square(pulse.widthZ));
  const profile = isCentred(pulse)
    ? gaussian(radius, widthSquared)
    : mirrored(radius, blend(pulse.r0, pulse.z0), widthSquared, parity);
  return mul(pulse.amplitude, profile);
}

/**
 * A torus: a exp(-(r - r0)² / σ_r² - (z - z0)² / σ_z²). Unless it is centred, its mirror image across the axis is
 * added, and with `eqsym` those across the equator too.
 */
export function torus(pulse: Pulse, eqsym: boolean, parityR: Parity = 1): Expr {
  const { amplitude, r0, z0, widthR, widthZ } = pulse;
  if (isCentred(pulse)) return mul(amplitude, gaussian(r, square(widthR)), gaussian(z, square(widthZ)));
  const alongZ = eqsym ? mirrored(z, z0, square(widthZ), 1) : gaussian(sub(z, z0), square(widthZ));
  return mul(amplitude, mirrored(r, r0, square(widthR), parityR), alongZ);
}

/** A shell of vectors that point away from the origin. */
export function shellVector(pulse: Pulse): Tensor {
  const size = div(shell(pulse, -1), radius);
  return vectorFrom({ r: mul(r, size), z: mul(z, size), p: zero });
}

/** A torus of vectors that point away from the axis. One with no radius gains a factor r / width, to be smooth there. */
export function torusVector(pulse: Pulse, eqsym: boolean): Tensor {
  const size = pulse.r0 === zero ? mul(div(r, pulse.widthR), torus(pulse, eqsym)) : torus(pulse, eqsym, -1);
  return vectorFrom({ r: size, z: zero, p: zero });
}
