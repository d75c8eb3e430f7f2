/** Electromagnetic waves on a sphere, as the multipoles of the Newman-Penrose scalar φ2. */
import type { Electromagnetic } from '../../spacetime/matter-fields.js';
import type { Slice } from '../../spacetime/slice.js';
import { sphericalTriad } from '../../spacetime/weyl.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar, tensor } from '../../symbolic/notation.js';
import { degrees } from './sphere.js';
import type { Modes, Sphere } from './sphere.js';

export const electromagneticDegrees = [1, ...degrees];

/** φ2 = F(m̄, k) = ½ [E_θ + B_φ + i (B_θ - E_φ)], in the tetrad of Ψ4. For an outgoing wave that is E_θ - i E_φ. */
export function phi2Fields(slice: Slice, { E, B }: Electromagnetic): Record<string, Expr> {
  const triad = sphericalTriad(slice);
  const [theta, phi] = [triad.theta, triad.phi].map(
    (e) => tensor('i')`${slice.conformalFactor.psiTo(4)} ${slice.metric.tensor}_ij ${e}^j`,
  );
  // φ2 = (E_θ + B_φ) / 2 + i (B_θ - E_φ) / 2.
  return {
    phi2Re: scalar`1/2 (${E}^i ${theta}_i + ${B}^i ${phi}_i)`,
    phi2Im: scalar`1/2 (${B}^i ${theta}_i - ${E}^i ${phi}_i)`,
  };
}

/** The projections of φ2 on the harmonics ∂θ Y_l0 / √(l (l + 1)), for each of the `electromagneticDegrees`. */
export const phi2Modes = (sphere: Sphere): Modes =>
  electromagneticDegrees.map((l) => {
    const part = (name: string): number => sphere.project(name, 'vector', l).value / Math.sqrt(l * (l + 1));
    return [part('phi2Re'), part('phi2Im')];
  });
