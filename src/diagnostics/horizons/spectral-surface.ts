/** A star-shaped surface R(θ), written as ln R = Σ a_l P_l(cos χ), with the angle χ of focus.ts. */
import { gaussRule, legendreAt } from '../legendre.js';
import type { LegendreValues } from '../legendre.js';
import type { Expansion } from './expansion.js';
import { chiAt, polarAngleAt } from './focus.js';
import type { Angles } from './focus.js';
import { isWithin } from './zone.js';
import type { Horizon, Zone } from './zone.js';

/** a_l, from l = 0. A mirrored surface has zeros at odd l. */
export type Modes = readonly number[];

export interface Surface extends Angles {
  readonly modes: Modes;
}

/** A point of Gauss's rule, with P_l(cos χ) and its derivatives with respect to θ. */
export interface Node extends LegendreValues {
  readonly chi: number;
  readonly theta: number;
  /** dθ/dχ. */
  readonly rate: number;
  /** Its weight in ∫ f sin χ dχ over the whole surface. */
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

/** One node for each mode that is in use. The degree must be odd. */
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

/** a_l = (l + 1/2) ∫ f P_l sin χ dχ, from the values of f at the nodes. */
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

/**
 * Θ times a positive factor, chosen so that the term with the highest derivative is just -∂²(ln R)/∂θ². NaN outside the
 * zone.
 */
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

/** The radius at equal steps of χ. Those are equal steps of θ unless a small hole is near. */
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

/**
 * A_φ at each node: the magnetic flux through the surface north of it, over 2π. `fluxes` are the nodes' parts of that.
 * On a mirrored surface, the flux density has only odd modes.
 */
function potentialAt(nodes: readonly Node[], fluxes: readonly number[], isMirrored: boolean): number[] {
  // The integral of P_l sin χ from the pole is -sin χ ∂χ P_l / (l (l + 1)).
  const modes = Array.from(nodes[0].value, (_, l) => {
    if (l === 0 || (isMirrored && l % 2 === 0)) return 0;
    return ((l + 0.5) / (l * (l + 1))) * nodes.reduce((sum, { value }, n) => sum + value[l] * fluxes[n], 0);
  });
  return nodes.map(({ chi, rate, first }) => -Math.sin(chi) * rate * series(modes, first));
}

/** Integrates the area, angular momentum and charge, on twice as many nodes as the surface has. */
export function measure(expansion: Expansion, zone: Zone, surface: Surface): Horizon {
  const { centre, isMirrored } = zone;
  const { modes } = surface;
  const nodes = nodesFor(2 * modes.length - 1, surface);
  let area = 0;
  let spin = 0;
  const charges: number[] = [];
  const fluxes: number[] = [];
  for (const node of nodes) {
    const shape = shapeAt(modes, node);
    residualAt(expansion, zone, node.theta, shape);
    const angle = (node.weight / Math.sin(node.chi)) * node.rate;
    const length = angle * Math.exp(shape.value) * Math.hypot(1, shape.first);
    area += length * expansion.areaRate;
    spin += length * expansion.spinRate;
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
