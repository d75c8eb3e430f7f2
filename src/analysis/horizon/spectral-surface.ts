/** A star-shaped surface, as the Legendre modes of ln R(θ). */
import { gaussRule, legendreAt } from '../legendre.js';
import type { LegendreValues } from '../legendre.js';
import type { Expansion } from './expansion.js';
import { isWithin } from './zone.js';
import type { Horizon, Zone } from './zone.js';

/** By degree, from 0. A mirrored surface has zeros for its odd ones. */
export type Modes = readonly number[];

export interface Node extends LegendreValues {
  readonly theta: number;
  /** For ∫ f sin θ dθ over the whole surface. */
  readonly weight: number;
}

/** ln R and its derivatives in θ, at a node. */
export interface Shape {
  readonly value: number;
  readonly first: number;
  readonly second: number;
}

const nodeSets = new Map<string, readonly Node[]>();

/** As many as there are modes that need not be zero. The degree is odd. */
export function nodesFor(degree: number, isMirrored: boolean): readonly Node[] {
  const key = `${degree} ${isMirrored}`;
  const nodes =
    nodeSets.get(key) ??
    gaussRule(degree + 1)
      .slice(0, isMirrored ? (degree + 1) / 2 : undefined)
      .map(({ theta, weight }) => ({ theta, weight: isMirrored ? 2 * weight : weight, ...legendreAt(theta, degree) }));
  nodeSets.set(key, nodes);
  return nodes;
}

export function series(modes: Modes, basis: ArrayLike<number>): number {
  let sum = 0;
  for (let l = 0; l < modes.length; l++) sum += modes[l] * basis[l];
  return sum;
}

export const shapeAt = (modes: Modes, node: Node): Shape => ({
  value: series(modes, node.value),
  first: series(modes, node.first),
  second: series(modes, node.second),
});

export const withDegree = (modes: Modes, degree: number): Modes =>
  Array.from({ length: degree + 1 }, (_, l) => modes[l] ?? 0);

/** The modes of the values at `nodesFor(degree)`. */
export function modesOf(values: readonly number[], degree: number, isMirrored: boolean): Modes {
  const modes = Array<number>(degree + 1).fill(0);
  nodesFor(degree, isMirrored).forEach(({ weight, value }, n) => {
    for (let l = 0; l <= degree; l += isMirrored ? 2 : 1) modes[l] += (l + 0.5) * weight * value[l] * values[n];
  });
  return modes;
}

/** The expansion, scaled so that it begins with -∂²(ln R)/∂θ². NaN outside the zone. */
export function residualAt(expansion: Expansion, zone: Zone, theta: number, { value, first, second }: Shape): number {
  const radius = Math.exp(value);
  const [r, z] = [radius * Math.sin(theta), zone.centre + radius * Math.cos(theta)];
  if (!(radius > zone.smallest && isWithin(zone, r, z))) return NaN;
  expansion.moveTo(r, z, theta - Math.atan(first));
  const stretch = 1 + first * first;
  return stretch - second - radius * stretch * Math.sqrt(stretch) * expansion.marginalTurn;
}

const profileIntervals = 100;
const profiles = new Map<string, readonly Float64Array[]>();

/** At equal steps of θ. */
export function profileOf(modes: Modes, isMirrored: boolean): { theta: number[]; radius: number[] } {
  const theta = Array.from(
    { length: profileIntervals + 1 },
    (_, n) => (n * Math.PI) / (isMirrored ? 2 : 1) / profileIntervals,
  );
  const key = `${modes.length} ${isMirrored}`;
  const bases = profiles.get(key) ?? theta.map((angle) => legendreAt(angle, modes.length - 1).value);
  profiles.set(key, bases);
  return { theta, radius: bases.map((basis) => Math.exp(series(modes, basis))) };
}

/** A_φ at each node, from each node's share of the magnetic flux over 2π. The mirror leaves that flux only odd modes. */
function potentialAt(nodes: readonly Node[], fluxes: readonly number[], isMirrored: boolean): number[] {
  // The integral of P_l sin θ from the pole is -sin θ ∂θ P_l / l (l + 1).
  const modes = Array.from(nodes[0].value, (_, l) => {
    if (l === 0 || (isMirrored && l % 2 === 0)) return 0;
    return ((l + 0.5) / (l * (l + 1))) * nodes.reduce((sum, { value }, n) => sum + value[l] * fluxes[n], 0);
  });
  return nodes.map(({ theta, first }) => -Math.sin(theta) * series(modes, first));
}

export function measure(expansion: Expansion, zone: Zone, modes: Modes): Horizon {
  const { centre, isMirrored } = zone;
  const nodes = nodesFor(2 * modes.length - 1, isMirrored);
  let [area, spin] = [0, 0];
  const charges: number[] = [];
  const fluxes: number[] = [];
  for (const node of nodes) {
    const shape = shapeAt(modes, node);
    residualAt(expansion, zone, node.theta, shape);
    const length = (node.weight / Math.sin(node.theta)) * Math.exp(shape.value) * Math.hypot(1, shape.first);
    [area, spin] = [area + length * expansion.areaRate, spin + length * expansion.spinRate];
    charges.push(length * expansion.chargeRate);
    fluxes.push(length * expansion.potentialRate);
  }
  const charge = charges.reduce((sum, each) => sum + each);
  if (charge !== 0) spin += series(charges, potentialAt(nodes, fluxes, isMirrored));
  const { theta, radius } = profileOf(modes, isMirrored);
  return {
    centre,
    area,
    spin,
    charge,
    theta,
    radius,
    top: centre + radius[0],
    bottom: centre - radius[isMirrored ? 0 : profileIntervals],
  };
}
