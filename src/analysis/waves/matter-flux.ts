/** The energy that matter carries out through a coordinate sphere. */
import { sum } from '../../arithmetic.js';
import { volumeElement } from '../../physics/matter.js';
import type { System } from '../../physics/system.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar, tensor } from '../../symbolic/notation.js';
import type { Tensor } from '../../symbolic/tensor.js';
import { integral, interpolation, sampleCount } from './polynomial.js';
import type { Sphere } from './sphere.js';

/**
 * -√(-g) T^i_t ∂_i R, the flux for each unit of time and of flat area. The current -T^μ_t is conserved wherever ∂_t is
 * a Killing vector, so a stationary spacetime gives the same energy on every sphere, in any slicing.
 */
export function matterFlux({ slice, matter }: System, outward: Tensor): Expr {
  const [alpha, beta] = [slice.lapse.tensor.at(), slice.shift.tensor];
  const { psiTo } = slice.conformalFactor;
  const { density, momentum: J, stress: S } = matter;
  const energy = scalar`${alpha} ${density} - ${psiTo(4)} ${beta}^i ${slice.metric.tensor}_ij ${J}^j`;
  const work = tensor('i')`${psiTo(-4)} ${slice.connection.inverse}^ij ${S}_jk ${beta}^k`;
  const current = tensor('i')`${alpha} ${alpha} ${J}^i - ${alpha} ${work}^i - ${energy} ${beta}^i`;
  return scalar`${volumeElement(slice)} ${current}^i ${outward}_i`;
}

/** Y_00 is 1 / √(4π). */
export const matterPower = (sphere: Sphere): number =>
  Math.sqrt(4 * Math.PI) * sphere.radius ** 2 * sphere.project('matterFlux', 'scalar', 0).value;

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
