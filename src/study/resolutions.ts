/** The parameters of one problem at a finer resolution: the same domain, boxes and output times. */
import { Failure } from '../failure.js';
import { boxNumbers } from '../mesh/layout.js';
import { hasEffect } from '../params/relevance.js';
import { ghostWidth } from '../params/scheme.js';
import type { ParameterName, Params } from '../params/table.js';

/** A parameter that counts cells or steps. `valueFor` gives the parameter that yields a count. */
interface Count {
  readonly name: ParameterName;
  readonly count: number;
  readonly valueFor: (count: number) => number;
}

const plain = (name: ParameterName, count: number): Count => ({ name, count, valueFor: (scaled) => scaled });
const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-9;
const axes = ['r', 'z'] as const;

/** A staggered line keeps its outer cell face, and a centred one its end points. */
function countsOf(params: Params): Count[] {
  const ghost = ghostWidth(params);
  const height: Count = params.eqsym
    ? plain('Nztotal', params.Nztotal)
    : { name: 'Nztotal', count: Math.floor((params.Nztotal + ghost) / 2), valueFor: (half) => 2 * half - ghost };
  const boxes = boxNumbers(params).flatMap((box) =>
    axes.map((axis): Count => {
      const name = `N${axis}box${box}` as const;
      const isStaggered = (axis === 'r' || params.eqsym) && params[`${axis}box${box}`] === 0;
      if (isStaggered) return plain(name, params[name]);
      return { name, count: params[name] + ghost - 1, valueFor: (cells) => cells + 1 - ghost };
    }),
  );
  // An interval of 0, which is every step of every level, would give each run times of its own.
  const intervals = (
    ['Noutput0D', 'Noutput1D', 'Noutput2D', 'ahfind_every', 'wavextract_every', 'Ncheckpoint'] as const
  )
    .filter((name) => hasEffect(name, params))
    .map((name) => plain(name, params[name] || 1));
  return [plain('Nrtotal', params.Nrtotal), height, ...boxes, plain('Nt', params.Nt), ...intervals];
}

/** The centres that the coarsest run really has. Beside a mirror they sit mid-cell, so can match only to half a cell. */
function centresOf(params: Params, factor: number): string[] {
  return boxNumbers(params).flatMap((box) =>
    axes.flatMap((axis) => {
      const name = `${axis}box${box}` as const;
      if (params[name] === 0 || factor === 1) return [];
      const spacing = params[`d${axis}0`] / 2;
      const offset = axis === 'r' || params.eqsym ? 0.5 : 0;
      const cells = Math.round((Math.trunc(params[name] / spacing) + offset) * factor - offset);
      // Halfway to the next cell, where rounding cannot change what the centre is truncated to.
      return [`${name}=${((cells + (cells < 0 ? -0.5 : 0.5)) * spacing) / factor}`];
    }),
  );
}

/** Refuses a ratio that would need a fraction of a cell or of a step. */
export function checkRatio(params: Params, ratio: number): void {
  const fits = (count: number): boolean => isWhole(count * ratio) && isWhole(count * ratio ** 2);
  const misfits = countsOf(params).filter(({ count }) => !fits(count));
  if (misfits.length === 0) return;
  const unit = Array.from({ length: 100 }, (_, n) => n + 1).find(fits);
  const settings = (multiple: number): string =>
    misfits
      .map(({ name, count, valueFor }) => `--set ${name}=${valueFor(Math.ceil(count / multiple) * multiple)}`)
      .join(' ');
  const remedy = unit === undefined ? 'Use a ratio such as 1.5 or 2.' : `Use --ratio 2, or add: ${settings(unit)}`;
  throw new Failure('input', `--ratio ${ratio} gives fractions of a cell or of a step. ${remedy}`);
}

/**
 * Overrides that divide the spacing by `factor`. Dissipation stays: it is per step, so with `dtfac` fixed it already
 * vanishes faster than the scheme's error.
 */
export function refinedBy(params: Params, factor: number): string[] {
  return [
    ...axes.map((axis) => `d${axis}0=${params[`d${axis}0`] / factor}`),
    ...countsOf(params).map(({ name, count, valueFor }) => `${name}=${valueFor(Math.round(count * factor))}`),
    ...centresOf(params, factor),
    `Ninfo=${Math.round(params.Ninfo * factor)}`,
    ...(params.adjuststep ? ['adjuststep=.false.'] : []),
  ];
}
