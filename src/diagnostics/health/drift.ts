/** Follows a conserved integral through a run, and finds the part of its change that no flow explains. */
import { percent } from '../../model/health.js';
import type { Finding } from '../../model/health.js';
import { angularMomentum } from './charges.js';
import type { ChargeSums } from './charges.js';

/** Plain data, which a checkpoint keeps. */
export interface Account {
  readonly first: number;
  /** The time and the flow of the last measurement. */
  readonly time: number;
  readonly flow: number;
  /** The integral of the flow over time. */
  readonly carried: number;
  /** These are the largest so far. */
  readonly mostCarried: number;
  readonly size: number;
  readonly held: number;
}

/** A charge or an angular momentum is a headline figure itself, and a star's mass drifts with its charge. */
const mostDrift = 0.01;

/** The flow is only an estimate, from measurements that are several steps apart, so this many times it may have left. */
const flowMargin = 2;

export function accountAfter(before: Account | undefined, sums: ChargeSums, time: number): Account {
  const { total, flow, held } = sums;
  const size = Math.max(sums.size, sums.floor);
  if (!before) return { first: total, time, flow, carried: 0, mostCarried: 0, size, held };
  const carried = before.carried + ((time - before.time) * (before.flow + flow)) / 2;
  return {
    first: before.first,
    time,
    flow,
    carried,
    mostCarried: Math.max(before.mostCarried, Math.abs(carried)),
    size: Math.max(before.size, size),
    held: Math.max(before.held, held),
  };
}

/** `leastSize` is what a change is measured against if there is next to nothing to conserve. */
export function driftOf(name: string, account: Account, total: number, leastSize: number, remedy: string): Finding {
  const change = total - account.first;
  const unexplained = Math.max(0, Math.abs(change) - flowMargin * account.mostCarried - account.held);
  const figure = unexplained === 0 ? 0 : unexplained / Math.max(account.size, leastSize);
  const subject = name === angularMomentum ? `the ${name}` : `the conserved charge ${name}`;
  const verb = change * account.first < 0 ? 'fallen' : 'grown';
  return {
    check: name === angularMomentum ? 'angular_momentum' : 'charge',
    figure,
    limit: mostDrift,
    explain: () => ({
      message: `${subject} has ${verb} by ${percent(figure)}, beyond what can have flowed out or into a hole.`,
      remedy,
    }),
  };
}
