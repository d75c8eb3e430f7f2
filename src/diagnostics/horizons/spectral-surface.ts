/** A star-shaped surface, as the Legendre modes of ln R in the angle χ of focus.ts. */
import { gaussRule, legendreAt } from '../legendre.js';
import type { LegendreValues } from '../legendre.js';
import type { Expansion } from './expansion.js';
import { chiAt, polarAngleAt } from './focus.js';
import type { Angles } from './focus.js';
import { isWithin } from './zone.js';
import type { Horizon, Zone } from './zone.js';

/** By degree, from 0. A mirrored surface has zeros for its odd ones. */
export type Modes = readonly number[];

export interface Surface extends Angles {
  readonly modes: Modes;
}

/** The polynomials are in cos χ, and their derivatives are in θ. */
export interface Node extends LegendreValues {
  readonly chi: number;
  readonly theta: number;
  /** dθ/dχ. */
  readonly rate: number;
  /** For ∫ f sin χ dχ over the whole surface. */
  readonly weight: number;
}

/** ln R and its derivatives in θ, at a node. */
export interface Shape {
  readonly value: number;
  readonly first: number;
  readonly second: number;
}

const nodeSets = new Map<string, readonly Node[]>();

function nodeAt(chi: number, weight: number, degree: number, angles: Angles): Node {
  const { theta, rate, bend } = polarAngleAt(chi, angles);
  const inChi = legendreAt(chi, degree);
  const first = inChi.first.map((each) => each / rate);
  const second = inChi.second.map((each, l) => (each - bend * first[l]) / rate ** 2);
  return { chi, theta, rate, weight, value: inChi.value, first, second };
}

/** As many as there are modes that need not be zero. The degree is odd. */
function nodesFor(degree: number, angles: Angles): readonly Node[] {
  const { isMirrored, focus } = angles;
  const key = `${degree} ${isMirrored} ${focus}`;
  const nodes =
    nodeSets.get(key) ??
    gaussRule(degree + 1)
      .slice(0, isMirrored ? (degree + 1) / 2 : undefined)
      .map(({ theta: chi, weight }) => nodeAt(chi, isMirrored ? 2 * weight : weight, degree, angles));
  nodeSets.set(key, nodes);
  return nodes;
}

export const nodesOf = (surface: Surface): readonly Node[] => nodesFor(surface.modes.length - 1, surface);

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

export const withDegree = (surface: Surface, degree: number): Surface => ({
  ...surface,
  modes: Array.from({ length: degree + 1 }, (_, l) => surface.modes[l] ?? 0),
});

/** The modes of a function that has these values at the nodes. */
export function modesOf(values: readonly number[], degree: number, angles: Angles): Modes {
  const modes = Array<number>(degree + 1).fill(0);
  const stride = angles.isMirrored ? 2 : 1;
  nodesFor(degree, angles).forEach(({ weight, value }, n) => {
    for (let l = 0; l <= degree; l += stride) modes[l] += (l + 0.5) * weight * value[l] * values[n];
  });
  return modes;
}

export function surfaceWith(radiusAt: (theta: number) => number, degree: number, angles: Angles): Surface {
  const values = nodesFor(degree, angles).map(({ theta }) => Math.log(radiusAt(theta)));
  return { isMirrored: angles.isMirrored, focus: angles.focus, modes: modesOf(values, degree, angles) };
}

export const radiusOf = (surface: Surface, theta: number): number =>
  Math.exp(series(surface.modes, legendreAt(chiAt(theta, surface), surface.modes.length - 1).value));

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

/** At equal steps of χ, which are equal steps of θ unless a small hole is near. */
export function profileOf(surface: Surface): { theta: number[]; radius: number[] } {
  const { modes, isMirrored } = surface;
  const chi = Array.from(
    { length: profileIntervals + 1 },
    (_, n) => (n * Math.PI) / (isMirrored ? 2 : 1) / profileIntervals,
  );
  const key = `${modes.length} ${isMirrored}`;
  const bases = profiles.get(key) ?? chi.map((angle) => legendreAt(angle, modes.length - 1).value);
  profiles.set(key, bases);
  const theta = chi.map((angle) => polarAngleAt(angle, surface).theta);
  return { theta, radius: bases.map((basis) => Math.exp(series(modes, basis))) };
}

/** A_φ at each node, from each node's share of the magnetic flux over 2π. The mirror leaves that flux only odd modes. */
function potentialAt(nodes: readonly Node[], fluxes: readonly number[], isMirrored: boolean): number[] {
  // The integral of P_l sin χ from the pole is -sin χ ∂χ P_l / l (l + 1).
  const modes = Array.from(nodes[0].value, (_, l) => {
    if (l === 0 || (isMirrored && l % 2 === 0)) return 0;
    return ((l + 0.5) / (l * (l + 1))) * nodes.reduce((sum, { value }, n) => sum + value[l] * fluxes[n], 0);
  });
  return nodes.map(({ chi, rate, first }) => -Math.sin(chi) * rate * series(modes, first));
}

export function measure(expansion: Expansion, zone: Zone, surface: Surface): Horizon {
  const { centre, isMirrored } = zone;
  const { modes } = surface;
  const nodes = nodesFor(2 * modes.length - 1, surface);
  let [area, spin] = [0, 0];
  const charges: number[] = [];
  const fluxes: number[] = [];
  for (const node of nodes) {
    const shape = shapeAt(modes, node);
    residualAt(expansion, zone, node.theta, shape);
    const angle = (node.weight / Math.sin(node.chi)) * node.rate;
    const length = angle * Math.exp(shape.value) * Math.hypot(1, shape.first);
    [area, spin] = [area + length * expansion.areaRate, spin + length * expansion.spinRate];
    charges.push(length * expansion.chargeRate);
    fluxes.push(length * expansion.potentialRate);
  }
  const charge = charges.reduce((sum, each) => sum + each);
  if (charge !== 0) spin += series(charges, potentialAt(nodes, fluxes, isMirrored));
  const { theta, radius } = profileOf(surface);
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
