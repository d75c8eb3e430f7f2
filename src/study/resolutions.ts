/** The parameters of one problem at another resolution: the same domain, boxes and output times. */
import { builtIn } from '../modules.js';
import { Failure } from '../failure.js';
import { boxNumbers } from '../mesh/moving-boxes.js';
import { hasEffect } from '../params/relevance.js';
import { ghostPointsOf } from '../params/scheme.js';
import { lastStepOf, nominalStep, unlimitedSteps } from '../params/run-length.js';
import type { AllParams } from '../modules.js';
import { brief } from '../params/wording.js';
import { range } from '../kernel/stencil.js';

/** A parameter that counts cells or steps. `valueFor` gives the parameter that yields a count. */
interface Count {
  readonly name: keyof AllParams;
  readonly count: number;
  readonly valueFor: (count: number) => number;
}

const plain = (name: keyof AllParams, count: number): Count => ({ name, count, valueFor: (same) => same });
/** A count of 0 has a special meaning, so it stays 0, and no other count is rounded to it. */
const scaled = (count: number, factor: number): number => count && Math.max(1, Math.round(count * factor));
const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-9;
const timeAfter = (steps: number, params: AllParams): number => brief(steps * nominalStep(params), 15);
const axes = ['r', 'z'] as const;

const intervalsOf = (params: AllParams): Count[] =>
  (['Noutput0D', 'Noutput1D', 'Noutput2D', 'ahfind_every', 'wavextract_every', 'Ncheckpoint'] as const)
    .filter((name) => hasEffect(builtIn.table, name, params))
    .map((name) => plain(name, params[name]));

/**
 * The counts that must scale for the grids to keep their extent. For a line that starts at a mirror, that is the number
 * of points. For a centred line it is the number of cells between its end points, and for a moving box half its height.
 */
function sizesOf(params: AllParams): Count[] {
  const ghost = ghostPointsOf(params);
  const height: Count = params.eqsym
    ? plain('Nztotal', params.Nztotal)
    : { name: 'Nztotal', count: Math.floor((params.Nztotal + ghost) / 2), valueFor: (half) => 2 * half - ghost };
  const boxes = boxNumbers(params).flatMap((box) =>
    axes.map((axis): Count => {
      const name = `N${axis}box${box}` as const;
      const isStaggered = (axis === 'r' || params.eqsym) && params[`${axis}box${box}`] === 0;
      if (axis === 'z' && params[`movebox${box}`])
        return { name, count: Math.floor(params[name] / 2), valueFor: (half) => 2 * half };
      if (isStaggered) return plain(name, params[name]);
      return { name, count: params[name] + ghost - 1, valueFor: (cells) => cells + 1 - ghost };
    }),
  );
  return [plain('Nrtotal', params.Nrtotal), height, ...boxes];
}

/** The number of steps in the whole run, and the parameter that sets it. */
function durationOf(params: AllParams): Count {
  const count = lastStepOf(params);
  if (count === params.Nt) return plain('Nt', count);
  return { name: 'tfinal', count, valueFor: (steps) => timeAfter(steps, params) };
}

/**
 * The scaled `Nt`. If `tfinal` is set too, it is rounded up, so that it does not end a run that it did not end before.
 */
function stepLimitOf({ Nt, tfinal }: AllParams, factor: number): string[] {
  if (Nt === unlimitedSteps) return [];
  const steps = tfinal > 0 ? Math.ceil(Nt * factor - 1e-9) : scaled(Nt, factor);
  return [`Nt=${Math.min(steps, unlimitedSteps)}`];
}

/**
 * Puts each box where the coarsest run really has it, after rounding to its cells. Along an axis with a mirror the
 * centres lie in the middle of cells, so they can match only to half a cell.
 */
function centresOf(params: AllParams, factor: number): string[] {
  return boxNumbers(params).flatMap((box) =>
    axes.flatMap((axis) => {
      const name = `${axis}box${box}` as const;
      if (params[name] === 0 || factor === 1 || params[`movebox${box}`]) return [];
      const spacing = params[`d${axis}0`] / 2;
      const offset = axis === 'r' || params.eqsym ? 0.5 : 0;
      const cells = Math.round((Math.trunc(params[name] / spacing) + offset) * factor - offset);
      // The layout truncates a centre to whole cells. Aim half a cell further, so that rounding cannot change the
      // result.
      return [`${name}=${((cells + (cells < 0 ? -0.5 : 0.5)) * spacing) / factor}`];
    }),
  );
}

/** Overrides that make runs at different resolutions write their output, and end, at the same times. */
export function sharedTimesOf(params: AllParams): string[] {
  // An interval of 0 is every step of every level.
  const intervals = intervalsOf(params).flatMap(({ name, count }) => (count === 0 ? `${name}=1` : []));
  const end = timeAfter(lastStepOf(params), params);
  return [
    ...intervals,
    ...(params.tfinal > 0 && end > params.tfinal ? [`tfinal=${end}`] : []),
    ...(params.adjuststep ? ['adjuststep=.false.'] : []),
  ];
}

const fitsRatio =
  (ratio: number) =>
  (count: number): boolean =>
    isWhole(count * ratio) && isWhole(count * ratio ** 2);

/** The least count that stays whole at both finer resolutions. */
const unitFor = (ratio: number): number | undefined => range(1, 100).find(fitsRatio(ratio));

const raisedTo = (unit: number, { name, count, valueFor }: Count): string =>
  `${name}=${valueFor(Math.ceil(count / unit) * unit)}`;

/** Overrides that lengthen the run, and its intervals of output, to whole numbers of steps at every resolution. */
export const wholeStepsFor = (params: AllParams, ratio: number): string[] =>
  [durationOf(params), ...intervalsOf(params)].map((count) => raisedTo(unitFor(ratio) ?? 1, count));

/** Refuses a ratio that would need a fraction of a cell or of a step. */
export function checkRatio(params: AllParams, ratio: number): void {
  const fits = fitsRatio(ratio);
  const misfits = [...sizesOf(params), durationOf(params), ...intervalsOf(params)].filter(({ count }) => !fits(count));
  if (misfits.length === 0) return;
  const unit = unitFor(ratio);
  const settings = (multiple: number): string => misfits.map((count) => `--set ${raisedTo(multiple, count)}`).join(' ');
  const remedy = unit === undefined ? 'Use a ratio such as 1.5 or 2.' : `Use --ratio 2, or add: ${settings(unit)}`;
  throw new Failure('input', `--ratio ${ratio} gives fractions of a cell or of a step. ${remedy}`);
}

/**
 * Overrides that divide the spacing by `factor`, which may be below 1. The dissipation is not changed: it is set per
 * step, so at a fixed `dtfac` it already vanishes faster than the scheme's error.
 */
export function refinedBy(params: AllParams, factor: number): string[] {
  const counts = [...sizesOf(params), ...intervalsOf(params), plain('Ninfo', params.Ninfo)];
  return [
    ...axes.map((axis) => `d${axis}0=${params[`d${axis}0`] / factor}`),
    ...counts.map(({ name, count, valueFor }) => `${name}=${valueFor(scaled(count, factor))}`),
    ...stepLimitOf(params, factor),
    ...centresOf(params, factor),
    ...(hasEffect(builtIn.table, 'refinecells', params)
      ? [`refinecells=${Math.max(1, params.refinecells * factor)}`]
      : []),
  ];
}
