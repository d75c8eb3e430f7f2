/** What one problem of the validation table declares. */
import type { Runner } from './runner.js';

export interface Check {
  /** The row's label, and the key of its figure in what `measure` returns. */
  readonly quantity: string;
  /** The published value and the allowance, as the table shows them. */
  readonly target: string;
  /** Absent where a figure is only reported. */
  readonly passes?: (value: number) => boolean;
}

export interface Problem {
  /** Its file is par/NAME.par. */
  readonly name: string;
  /** The second resolution, as a share of the file's. */
  readonly coarser: number;
  readonly checks: readonly Check[];
  /** On two cores, at the file's resolution. */
  readonly secondsAllowed?: number;
  /** Called for the coarser resolution, then with its figures for the file's. NaN is a figure that a run did not yield. */
  measure(runner: Runner, coarse?: Record<string, number>): Record<string, number>;
}

export const within = (quantity: string, published: number, allowance: number): Check => ({
  quantity,
  target: `${published} ± ${allowance}`,
  passes: (value) => Math.abs(value - published) <= allowance,
});

export const withinPercent = (quantity: string, published: number, percent: number): Check => ({
  quantity,
  target: `${published} ± ${percent}%`,
  passes: (value) => Math.abs(value / published - 1) <= percent / 100,
});

export const between = (quantity: string, least: number, most: number): Check => ({
  quantity,
  target: `${least} to ${most}`,
  passes: (value) => least <= value && value <= most,
});

export const reported = (quantity: string, target = ''): Check => ({ quantity, target });
