/** The energy that matter carries out through a coordinate sphere. */
import { sum } from '../../arithmetic.js';
import { volumeElement } from '../../spacetime/matter.js';
import type { System } from '../../spacetime/system.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar, tensor } from '../../symbolic/notation.js';
import type { Tensor } from '../../symbolic/tensor.js';
import type { Background } from './background.js';
import { integral, interpolation, sampleCount } from './polynomial.js';
import type { Sphere } from './sphere.js';

/**
 * The fluxes through the sphere of energy, and of momentum along its unit normal e, per unit of time and of flat area:
 *
 *     √γ (α J^i - ρ β^i) ∂i R    and    √γ (α S^i_j e^j - J_j e^j β^i) ∂i R.
 *
 * `outward` is ∂i R, and `normal` is e.
 */
export function matterFluxes({ slice, matter }: System, outward: Tensor, normal: Tensor): Record<string, Expr> {
  const alpha = slice.lapse.tensor.at();
  const beta = slice.shift.tensor;
  const { psiTo } = slice.conformalFactor;
  const { density, momentum: J, stress: S } = matter;
  const momentum = scalar`${psiTo(4)} ${normal}^i ${slice.metric.tensor}_ij ${J}^j`;
  const stress = tensor('i')`${psiTo(-4)} ${slice.connection.inverse}^ij ${S}_jk ${normal}^k`;
  const flux = (current: Tensor, amount: Expr): Expr =>
    scalar`${volumeElement(slice)} (${alpha} ${current}^i - ${amount} ${beta}^i) ${outward}_i`;
  return { energyFlux: flux(J, density), momentumFlux: flux(stress, momentum) };
}

/**
 * The flux of -T^μ_ν K^ν through the sphere. K = e(r) n - n(r) e is Kodama's vector, which is the direction of time if
 * the spacetime is static. This flux is the rate at which the mass inside falls, whatever the lapse and shift are.
 */
export function matterPower(sphere: Sphere, { outwardGrowth, futureGrowth }: Background): number {
  const flux = outwardGrowth * sphere.mean('energyFlux').value + futureGrowth * sphere.mean('momentumFlux').value;
  return 4 * Math.PI * sphere.radius ** 2 * flux;
}

/** Plain data, which a checkpoint keeps. */
export interface Outflow {
  /** The latest few, the newest last. */
  readonly samples: readonly { readonly time: number; readonly power: number }[];
  readonly energy: number;
}

export function outflowAfter(before: Outflow | undefined, sample: Outflow['samples'][number]): Outflow {
  if (!before) return { samples: [sample], energy: 0 };
  const interval = sample.time - before.samples[before.samples.length - 1].time;
  if (interval === 0) return before;
  const samples = [...before.samples, sample].slice(-sampleCount);
  const power = interpolation(samples)((each) => each.power);
  return { samples, energy: sum(integral(power, interval, before.energy)) };
}
