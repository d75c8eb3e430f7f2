/**
 * How a parameter makes fields decay or oscillate. A time step can follow only so much of that, and
 * stability/rate-limits.ts finds the limit of every parameter whose entry has a `rate`.
 */
import type { Values } from './condition.js';

/** The squared speeds of the shortest waves in the lapse and in the shift, far away. 0 where the gauge has none. */
export type GaugeSpeeds = Readonly<Record<'slicing' | 'shift', number>>;

/**
 * Two fields that carry a small wave on flat space, such as φ and Π. With k the wave number,
 *
 *   ∂t field = partner - a field,     ∂t partner = -(speed² k² + mass²) field - b partner.
 *
 * Parameters that act on the same `Wave` add up in a, b and mass².
 */
export interface Wave {
  /** For messages. */
  readonly name: string;
  /** That of light, unless it is given. */
  readonly squaredSpeed?: (gauge: GaugeSpeeds) => number;
  /** Whether its equations have only first derivatives in space. */
  readonly isFirstOrder?: (values: Values) => boolean;
  /** The parameters that give the field its initial values: amplitudes, and formulas for profiles. */
  readonly initialValues?: readonly string[];
}

export interface Decay {
  /** Kreiss-Oliger dissipation is per time step, and a damping rate is per unit of time. */
  readonly kind: 'dissipation' | 'damping';
  readonly waves: readonly Wave[];
  /** Whether it adds to a, to b, or to both. */
  readonly on: 'field' | 'partner' | 'both';
  /** What the equations multiply the parameter by, if not 1. */
  readonly factor?: (values: Values) => number;
  /** Another parameter that weighs the terms, and the value below which it turns their sign. */
  readonly weight?: { readonly name: string; readonly least: number };
}

export interface Mass {
  readonly kind: 'mass';
  readonly waves: readonly Wave[];
  /** Its part of mass², which is V''(φ), as a function of φ. */
  readonly squared: (values: Values) => (phi: number) => number;
}

export type Rate = Decay | Mass;
