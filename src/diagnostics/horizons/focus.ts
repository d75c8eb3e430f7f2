/**
 * A small hole makes a narrow bump or dent at a pole of a large horizon, which would take hundreds of modes in θ. So
 * the modes are in an angle χ with tan(θ/2) = f tan(χ/2). A focus f < 1 crowds the nodes towards the north pole, and
 * f > 1 towards the south. A mirrored surface has tan θ = f tan χ, which crowds them towards both.
 */
import { widthOf } from './zone.js';
import type { Zone } from './zone.js';

/** The angles in which a surface is expanded. */
export interface Angles {
  readonly isMirrored: boolean;
  readonly focus: number;
}

/** A focus nearer to 1 than this would save few modes, so it is not used. */
const mildestFocus = 2.5;
/** Enough for a mass ratio of about 200. */
const sharpestFocus = 16;

/** θ at a given χ, with `rate` = dθ/dχ and `bend` = d²θ/dχ². */
export function polarAngleAt(
  chi: number,
  { isMirrored, focus }: Angles,
): { theta: number; rate: number; bend: number } {
  if (focus === 1) return { theta: chi, rate: 1, bend: 0 };
  const k = isMirrored ? 2 : 1;
  const [sine, cosine] = [Math.sin((k * chi) / 2), Math.cos((k * chi) / 2)];
  const rate = focus / (cosine ** 2 + (focus * sine) ** 2);
  return {
    theta: (2 / k) * Math.atan2(focus * sine, cosine),
    rate,
    bend: k * rate ** 2 * (1 / focus - focus) * sine * cosine,
  };
}

export const chiAt = (theta: number, { isMirrored, focus }: Angles): number =>
  polarAngleAt(theta, { isMirrored, focus: 1 / focus }).theta;

/**
 * Chooses the focus for a surface whose poles are near z = `bottom` and `top`. A bump spans an angle a of about the
 * distance from the pole to the nearest well, divided by the radius. A focus f widens it to a / f, and narrows the rest
 * of the surface to f. So f = √a makes the two alike.
 */
export function anglesFor({ wells, centre, isMirrored }: Zone, bottom: number, top: number): Angles {
  const bumpAt = (pole: number): number =>
    Math.min(1, ...wells.map((well) => Math.max(Math.abs(pole - well.z), widthOf(well)) / Math.abs(pole - centre)));
  const best = Math.sqrt(bumpAt(top) / (isMirrored ? 1 : bumpAt(bottom)));
  if (!(Math.max(best, 1 / best) > mildestFocus)) return { isMirrored, focus: 1 };
  // Round to a whole power of √2, so that few sets of nodes have to be computed.
  const focus = 2 ** (Math.round(2 * Math.log2(best)) / 2);
  return { isMirrored, focus: Math.max(1 / sharpestFocus, Math.min(sharpestFocus, focus)) };
}
