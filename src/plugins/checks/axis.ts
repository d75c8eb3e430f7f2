/**
 * Checks that initial data are regular on the axis. Only r > 0 is looked at, as on the grid. So a ring whose formula
 * lacks its mirror image passes, if its tail on the axis is too small to matter.
 */
import type { SliceData } from '../../model/initial-data.js';
import type { Point } from '../../params/formulas/samples.js';
import { brief } from '../../params/wording.js';
import { sub } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { X, Y } from '../../symbolic/tensor.js';
import type { Part } from './parts.js';
import type { Places } from './places.js';
import { difference, peakOf, sizeOf } from './sampler.js';
import type { Sample } from './sampler.js';
import type { Trial } from './trial.js';
import { spellParity } from './vanishing.js';

/** A function g, at the distances h, 2h and 4h from the axis. */
interface Approach {
  readonly samples: readonly Sample[];
  readonly h: number;
  /** The largest |g| on the grid, and the r at which it is reached. */
  readonly peak: number;
  readonly peakRadius: number;
}

/** Whether g does not fall as fast as r, and is more than `share` of its peak. */
function staysFinite({ samples: [a, b], peak }: Approach, share: number): boolean {
  return sizeOf(a) > share * peak && Math.abs(b.value) < 1.8 * Math.abs(a.value);
}

/** Whether g = c1 r + c2 r² + ... has a term c2 r² that matters. An odd function has none. */
function hasSquareTerm({ samples: [a, b, c], h, peak, peakRadius }: Approach): boolean {
  // These are 2 c2 h² and 8 c2 h². A term in r³ would make their ratio 8.
  const inner = difference(b, a, 2);
  const outer = difference(c, b, 2);
  const c2 = sizeOf(inner) / (2 * h * h);
  return Math.abs(outer.value / inner.value - 4) < 0.2 && c2 * peakRadius ** 2 > 0.1 * peak;
}

/** Points from the axis to the outer boundary, each a fixed factor farther out than the last. */
const lineAt = (z: number, { spacing, width }: Places): Point[] =>
  Array.from({ length: 60 }, (_, n) => ({ r: spacing * (width / spacing) ** (n / 59), z }));

/** The first expression that is rough at two heights or more. At one height alone, there may be a puncture. */
function firstRough(
  exprs: readonly Expr[],
  trial: Trial,
  places: Places,
  isRough: (approach: Approach) => boolean,
): { index: number; height: number } | undefined {
  const { heights } = places;
  const h = 1e-4 * places.spacing;
  const nearAxis = heights.flatMap((z) => [1, 2, 4].map((n) => ({ r: n * h, z })));
  /** For each expression. Its peak is sought among `points`. */
  const roughHeights = (tried: readonly Expr[], points: readonly Point[]): number[][] =>
    trial.sample(tried, [...nearAxis, ...points]).map((all) => {
      const { size: peak, at } = peakOf(all.slice(nearAxis.length));
      return heights.filter((_, n) =>
        isRough({ samples: all.slice(3 * n, 3 * n + 3), h, peak, peakRadius: points[at].r }),
      );
    });

  for (const [index, suspects] of roughHeights(exprs, places.points).entries()) {
    if (suspects.length < 2) continue;
    // The points may have missed a narrow ring, so that its tail passed for its peak. Look again at those heights.
    const [rough] = roughHeights([exprs[index]], [...places.points, ...suspects.flatMap((z) => lineAt(z, places))]);
    if (rough.length > 1) return { index, height: brief(rough[0], 3) };
  }
  return undefined;
}

/** A part that is odd in r, and the slope of one that is even, must be a series in odd powers of r. */
export function kinkOnAxis(parts: readonly Part[], trial: Trial, places: Places): string | undefined {
  const odd = parts.map(({ expr, parity }) => (parity.r > 0 ? trial.along.r(expr) : expr));
  const found = firstRough(odd, trial, places, (approach) => staysFinite(approach, 1e-3) || hasSquareTerm(approach));
  if (!found) return undefined;
  const part = parts[found.index];
  const remedy =
    part.parity.r > 0
      ? 'Write it in r^2, or add its mirror image, as in exp(-(r-3)^2) + exp(-(r+3)^2).'
      : 'Write it as r times a function of r^2 and z.';
  return `${part.label} is not smooth on the axis, as at z = ${found.height}: it must be ${spellParity(part, 'r')}. ${remedy}`;
}

/** On the axis the directions r and φ are alike, so T_xx = T_yy there. A metric that breaks this has the tip of a cone. */
export function coneOnAxis(data: SliceData, trial: Trial, places: Places): string | undefined {
  const names = ['metric', 'traceFreeCurvature'] as const;
  const gaps = names.map((name) => sub(data[name].at(X, X), data[name].at(Y, Y)));
  const found = firstRough(gaps, trial, places, (approach) => staysFinite(approach, 1e-5));
  return (
    found &&
    `A - H of ${names[found.index]} does not vanish on the axis, as at z = ${found.height}. Give the difference a factor r^2.`
  );
}
