/** What is known of a boson star before it is solved for. The field's mass is m, and its winding number l. */

/** The size of the spherical harmonic Y_ll on the equator. */
function harmonicSize(l: number): number {
  return l === 0 ? 1 / Math.sqrt(4 * Math.PI) : harmonicSize(l - 1) * Math.sqrt(1 + 1 / (2 * l));
}

/** The field over r^l, at the origin. */
export const centralAmplitude = (params: { boson_phi0: number; boson_factor: string; boson_L: number }): number =>
  params.boson_phi0 * (params.boson_factor === 'harmonic' ? harmonicSize(params.boson_L) : 1);

/** A star in Newton's theory, with the field `amplitude` r^l exp(-R² / 2 `width`²). It obeys the virial theorem. */
export interface WeakStar {
  readonly amplitude: number;
  readonly width: number;
  readonly mass: number;
  /** 1 - ω / m. */
  readonly binding: number;
}

const factorial = (n: number): number => (n === 0 ? 1 : n * factorial(n - 1));

export function weakStarWithBinding(binding: number, l: number, m: number): WeakStar {
  // The kinetic energy is M (l + 3/2) / 2 (m width)², and the potential energy -attraction M² / width.
  const attraction = 0.399 / (1 + l) ** 0.35;
  const width = Math.sqrt((1.5 * (l + 1.5)) / binding) / m;
  const mass = (l + 1.5) / (attraction * m ** 2 * width);
  const amplitude = Math.sqrt(mass / (m ** 2 * Math.PI ** 1.5 * factorial(l) * width ** (2 * l + 3)));
  return { amplitude, width, mass, binding };
}

/** The amplitude goes as the binding to the power (l + 2) / 2. */
export const weakStarWithAmplitude = (amplitude: number, l: number, m: number): WeakStar =>
  weakStarWithBinding((amplitude / weakStarWithBinding(1, l, m).amplitude) ** (2 / (l + 2)), l, m);

/** How far a grid must reach to hold a rotating star at all. Its ring lies about 2 l lengths of decay from the axis. */
export const leastReach = (l: number, decayRate: number): number => (5 + 2 * l) / decayRate;
