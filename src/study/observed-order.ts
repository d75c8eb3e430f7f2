/** The order at which each array converges, at each time that it was written. */
import { planOutput } from '../diagnostics/fields/output-plan.js';
import { join } from 'node:path';
import { Failure } from '../failure.js';
import { gridName } from '../mesh/grid.js';
import { differencingOrder } from '../params/scheme.js';
import { brief } from '../params/wording.js';
import { filedCount, interpolator } from './common-points.js';
import type { Point } from './common-points.js';
import { stepsReached } from './convergence-plan.js';
import type { ConvergencePlan } from './convergence-plan.js';
import { leastOrder } from './extrapolate.js';

/** Opens a 2D file. The caller supplies this, since the readers are in view/, which study/ may not import. */
export type PlaneReader = (path: string) => {
  readonly times: readonly number[];
  /** Row by row. */
  readonly valuesOf: (frame: number) => ArrayLike<number> | undefined;
};

export interface Observation {
  readonly time: number;
  readonly verdict: 'converges' | 'round-off' | 'interpolation' | 'not-converging';
  /** Only if it converges. */
  readonly order?: number;
  /** Root mean squares of coarse − medium and medium − fine, or of a constraint in the medium and the fine run. */
  readonly errors: readonly [number, number];
}

/** Sums of squares over the common points. `overlap` is the sum of the product of the two errors. */
const noSums = { time: 0, count: 0, first: 0, second: 0, overlap: 0, size: 0, interpolation: 0 };
type Sums = typeof noSums;

export const isConstraint = (array: string): boolean => /^(ham|mom_[rzp]|CDelta_[rzp]|CA?lambda)$/.test(array);

/** The relative precision of the files, which have nine digits. */
const filePrecision = 1e-8;
/** The rounding error of a field near 1. Second differences divide it by the square of the spacing. */
const roundOff = 1e-14;

export const comparedArrays = ({ runs }: ConvergencePlan): string[] =>
  planOutput(runs[0].setup.system, runs[0].setup.registry).groups.flatMap(({ arrays }) =>
    arrays.filter(({ forms }) => forms.includes('2D')).map(({ name }) => name),
  );

interface Comparison {
  readonly plan: ConvergencePlan;
  readonly array: string;
  readonly read: PlaneReader;
  /** For each frame. */
  readonly totals: Sums[];
}

function addGrid({ plan, array, read, totals }: Comparison, index: number, points: readonly Point[]): void {
  const { params } = plan.runs[0];
  const width = differencingOrder(params) + 4;
  const name = gridName(plan.grids[index]);
  const sources = plan.runs.map(({ directory, setup }) => {
    const grid = setup.grids.find((own) => gridName(own) === name)!;
    const path = join(directory, `${array}_${name}.2D`);
    const { times, valuesOf } = read(path);
    function planeAt(frame: number): ArrayLike<number> {
      const values = frame < times.length ? valuesOf(frame) : undefined;
      if (values?.length === filedCount(grid, 'r') * filedCount(grid, 'z')) return values;
      const remedy = 'Remove its directory, and repeat the command.';
      throw new Failure('input', `${path}: frame ${frame + 1} is missing or damaged. ${remedy}`);
    }
    return { grid, times, planeAt, sample: interpolator(grid, points, width) };
  });
  // The change from a narrower stencil bounds the error of interpolation.
  const sampleRoughly = interpolator(sources[1].grid, points, width - 2);
  const toZero = isConstraint(array);
  const steps = Math.min(...stepsReached(plan));
  for (let frame = 0; frame <= steps / params.Noutput2D; frame++) {
    const planes = sources.map(({ planeAt }) => planeAt(frame));
    const [coarse, medium, fine] = planes.map((plane, n) => sources[n].sample(plane));
    const rough = sampleRoughly(planes[1]);
    const sums = (totals[frame] ??= { ...noSums, time: sources[0].times[frame] });
    sums.count += points.length;
    for (let n = 0; n < points.length; n++) {
      const first = toZero ? medium[n] : coarse[n] - medium[n];
      const second = toZero ? fine[n] : medium[n] - fine[n];
      sums.first += first ** 2;
      sums.second += second ** 2;
      sums.overlap += first * second;
      sums.size += fine[n] ** 2;
      sums.interpolation += (medium[n] - rough[n]) ** 2;
    }
  }
}

/** The order is ln(first error / second error) / ln(ratio), unless the errors are too small to measure. */
function judge(sums: Sums, toZero: boolean, ratio: number, spacing: number): Observation {
  const rms = (sum: number): number => Math.sqrt(sum / sums.count);
  const errors = [rms(sums.first), rms(sums.second)] as const;
  const seen = { time: brief(sums.time, 12), errors };
  if (errors[1] <= filePrecision * rms(sums.size) + roundOff / Math.min(1, spacing) ** 2)
    return { ...seen, verdict: 'round-off' };
  if (!toZero && errors[1] <= rms(sums.interpolation)) return { ...seen, verdict: 'interpolation' };
  const order = Math.log(errors[0] / errors[1]) / Math.log(ratio);
  // If the two differences have opposite signs, they are not the same error at two resolutions.
  const converges = order >= leastOrder && (toZero || sums.overlap > 0);
  return converges ? { ...seen, verdict: 'converges', order } : { ...seen, verdict: 'not-converging' };
}

/** `points` holds those of each of the plan's grids. */
export function observeOrder(
  plan: ConvergencePlan,
  array: string,
  points: readonly Point[][],
  read: PlaneReader,
): Observation[] {
  const totals: Sums[] = [];
  for (const [index, own] of points.entries()) if (own.length > 0) addGrid({ plan, array, read, totals }, index, own);
  const spacing = Math.min(...plan.runs[2].setup.grids.flatMap(({ r, z }) => [r.spacing, z.spacing]));
  return totals.map((sums) => judge(sums, isConstraint(array), plan.ratio, spacing));
}
