/** Picks the sphere that gives the best value of the energy and momentum at infinity, and estimates its error. */
import { sum } from '../../arithmetic.js';
import { stencilsOf } from '../../kernel/stencil.js';
import { totalsAt } from './history.js';
import type { Totals } from './history.js';
import { retardedTimeOf } from './radiation.js';
import type { Radiation } from './radiation.js';

export interface OnSphere {
  readonly radius: number;
  readonly radiation: Radiation;
}

/** The causes of error, each as an energy. */
export interface ErrorParts {
  /** The sphere is near the mass, or within a wavelength of the source. */
  readonly radius: number;
  /** The grid at the sphere is coarse for the waves. */
  readonly grid: number;
  /** Dissipation has damped them on the way. */
  readonly dissipation: number;
  /** Multipoles above the highest that is read. */
  readonly degrees: number;
  /** Waves that have yet to cross the sphere. */
  readonly unfinished: number;
}

export interface SphereEstimate extends OnSphere {
  readonly parts: ErrorParts;
}

export interface Estimate extends Totals {
  readonly error: Totals;
  /**
   * The part of the energy's error that is shown by the radiated energy and the remnant not adding up to the ADM mass.
   */
  readonly imbalance: number;
  /** In order of their error. The first gives the values above. */
  readonly spheres: readonly SphereEstimate[];
}

export interface Circumstances {
  /** The order of the finite differences. */
  readonly order: number;
  /**
   * The share of its energy that a wave loses while crossing one cell, divided by what the damping stencil gives on it.
   */
  readonly dissipation?: number;
  /** The ADM mass, if it is known. Its error is the difference between two ways to measure it. */
  readonly admMass?: number;
  readonly admMassError?: number;
  readonly admMomentum?: number;
  /** The mass of the outermost horizon, if there is one and there is no matter. */
  readonly remnantMass?: number;
}

/** The limit on the factor R / ΔR in `trendBetween`, since the difference between close spheres is mostly noise. */
const mostLeverage = 5;

/**
 * On a typical grid a horizon's mass has a relative error of up to this, which can exceed the energy of a weak wave. An
 * imbalance that this could explain counts only up to the share `mostImbalance` of the energy.
 */
const horizonError = 1e-3;
const mostImbalance = 0.15;

const errorOf = (parts: ErrorParts): number => sum(Object.values(parts));

/** A ratio of energies, which is 0 where there is no wave at all. */
const shareOf = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);

/**
 * The energy's error from finite differencing. Centred differences get a first derivative wrong by the share (ωh)⁴ / 30
 * at order four, and (ωh)² / 6 at order two. The energy is a square, which doubles that. A further factor of 4 allows
 * for errors made on the way from the source. It is fitted: a Brill wave of amplitude 1 at spacing 0.125 needs 3.3.
 */
function gridError({ energy, moments, spacing }: Radiation, onSpacing: number, order: number): number {
  const moment = moments.grid * (onSpacing / spacing) ** 4;
  return 8 * (order === 2 ? Math.sqrt(energy * moment) / 6 : moment / 30);
}

/**
 * The share of the energy that dissipation takes on the way to a sphere, assuming the sphere's spacing h all the way.
 * The wave crosses R / h cells, and the damping stencil gives its outermost weight times (ωh)^(order + 2). The factor
 * 1.5 allows for the sphere seeing only the waves that are left, which are the longer ones.
 */
function dampedShare(
  { moments, energy, spacing }: Radiation,
  { radius, radiation }: OnSphere,
  { order, dissipation = 0 }: Circumstances,
): number {
  const h = radiation.spacing;
  const fourth = moments.grid * (h / spacing) ** 4;
  const typicalSquare = shareOf(fourth, moments.frequency * h ** 2);
  const stencil =
    Math.abs(stencilsOf(order).damping[order / 2 + 1]) * shareOf(fourth, energy) * typicalSquare ** (order / 2 - 1);
  return 1.5 * dissipation * (radius / h) * stencil;
}

/**
 * The energy that has yet to cross even the innermost sphere. For a fading wave, twice the energy of its last half
 * period is ample. A wave that is not yet fading might still carry off all the mass outside the horizon.
 */
function energyToCome({ radius, radiation }: OnSphere, { admMass = 0, remnantMass = 0 }: Circumstances): number {
  const { energy, moments, history } = radiation;
  const halfPeriod = Math.min(radius / 2, Math.PI * Math.sqrt(shareOf(energy, moments.frequency)));
  const recent = energy - totalsAt(history, retardedTimeOf(radiation) - halfPeriod).energy;
  return recent > energy / 2 ? Math.max(2 * recent, admMass - remnantMass - energy) : 2 * recent;
}

/** The first minus the second, at the latest retarded time that both have reached. */
export function differenceBetween(first: Radiation, second: Radiation): Totals {
  const time = Math.min(retardedTimeOf(first), retardedTimeOf(second));
  const [a, b] = [totalsAt(first.history, time), totalsAt(second.history, time)];
  return { energy: a.energy - b.energy, momentum: a.momentum - b.momentum };
}

/**
 * An error that is proportional to R or to 1 / R is about R / ΔR times the difference between two spheres. This gives
 * that for the better sphere, `first`. It is scaled down by the ratio of their known errors, since most of the
 * difference is then due to the worse one.
 */
function trendBetween(first: SphereEstimate, second: SphereEstimate): Totals {
  const lasting = ({ parts }: SphereEstimate): number => errorOf(parts) - parts.unfinished;
  const blame = Math.min(1, shareOf(lasting(first), lasting(second)));
  const leverage = Math.max(first.radius, second.radius) / Math.abs(first.radius - second.radius);
  const { energy, momentum } = differenceBetween(first.radiation, second.radiation);
  const factor = blame * Math.min(mostLeverage, leverage);
  return { energy: factor * Math.abs(energy), momentum: factor * Math.abs(momentum) };
}

/**
 * |M_ADM - E_remnant - E_radiated|, which should be zero. It shows the grid's error at the source. All the spheres
 * share that error, so comparing them cannot show it.
 */
function imbalanceOf(
  { energy, momentum }: Totals,
  { admMass, admMassError = 0, admMomentum = 0, remnantMass }: Circumstances,
): number {
  if (admMass === undefined) return 0;
  if (remnantMass === undefined) return Math.max(0, energy - admMass);
  const remnantEnergy = Math.hypot(remnantMass, admMomentum - momentum);
  const imbalance = Math.max(0, Math.abs(admMass - remnantEnergy - energy) - admMassError);
  return Math.max(Math.min(imbalance, mostImbalance * energy), imbalance - horizonError * remnantMass);
}

/** Takes one or more spheres, the smallest first. */
export function estimateFrom(all: readonly OnSphere[], circumstances: Circumstances): Estimate {
  const { order } = circumstances;
  const innermost = all[0].radiation;
  const toCome = energyToCome(all[0], circumstances);
  const spheres = all.map((sphere): SphereEstimate => {
    const { radius, radiation } = sphere;
    const { energy, moments, compactness, spacing } = radiation;
    const inFlight = innermost.energy - totalsAt(innermost.history, retardedTimeOf(radiation)).energy;
    const parts = {
      radius: energy * (compactness + shareOf(moments.nearZone, energy) ** 2),
      // A coarse grid loses the short waves that would reveal its error, but the innermost sphere has seen them.
      grid: Math.max(gridError(radiation, spacing, order), gridError(innermost, spacing, order)),
      dissipation: Math.max(
        ...[radiation, innermost].map((seen) => seen.energy * dampedShare(seen, sphere, circumstances)),
      ),
      degrees: moments.highDegrees,
      unfinished: inFlight + toCome,
    };
    return { radius, radiation, parts };
  });
  spheres.sort((a, b) => errorOf(a.parts) - errorOf(b.parts));

  const [best, next] = spheres;
  const { energy, momentum, moments } = best.radiation;
  const trend = next ? trendBetween(best, next) : { energy: 0, momentum: 0 };
  const imbalance = imbalanceOf(best.radiation, circumstances);
  const error = errorOf(best.parts) + imbalance;
  // The momentum is the small difference of fluxes up and down, each with the same relative error as the energy.
  const momentumError = error * shareOf(moments.momentum, energy);
  return {
    energy,
    momentum,
    error: { energy: error + trend.energy, momentum: momentumError + trend.momentum },
    imbalance,
    spheres,
  };
}
