/**
 * Checks what the solver for ψ takes for granted: that ψ - background falls as 1/R at the outer boundary, and is finite
 * at each puncture. Each check gives the problem, if it finds one.
 */
import type { Hole, SliceData, Solve } from '../../model/initial-data.js';
import type { Point } from '../../params/formulas/samples.js';
import { brief } from '../../params/wording.js';
import { one, sub } from '../../symbolic/expr.js';
import { scalar } from '../../symbolic/notation.js';
import { directions, flatMetric } from '../../symbolic/tensor.js';
import { spellPoint } from './places.js';
import type { Places } from './places.js';
import { peakOf, sizeOf } from './sampler.js';
import type { Trial } from './trial.js';

/** The outer boundary, moved outward by this factor. */
const enlarged = ({ boundary }: Places, factor: number): Point[] =>
  boundary.map(({ r, z }) => ({ r: factor * r, z: factor * z }));

/** This many times farther than the boundary, what falls as 1/R is far below `flatness`. */
const farAway = 1e5;
const flatness = 1e-3;

export function backgroundNotOne({ background = one }: Solve, trial: Trial, places: Places): string | undefined {
  const [samples] = trial.sample([sub(background, 1)], enlarged(places, farAway));
  const { size, at } = peakOf(samples);
  if (size < flatness) return undefined;
  return (
    `background tends to ${brief(1 + samples[at].value, 3)} far away, and psi would too. ` +
    'Make it tend to 1, as 1 + M / 2R does.'
  );
}

export function metricNotFlat({ metric }: SliceData, trial: Trial, places: Places): string | undefined {
  const gaps = directions.flatMap((i) => directions.map((j) => sub(metric.at(i, j), flatMetric.at(i, j))));
  const { size } = peakOf(trial.sample(gaps, enlarged(places, farAway)).flat());
  if (size < flatness) return undefined;
  return (
    `far away, metric still differs from the flat one by ${brief(size, 3)}. The outer boundary takes space to be ` +
    'flat there, so psi will be wrong. Make the difference fall off.'
  );
}

/** The source S is what ∇²ψ must balance. R³ |S| measures the mass that it holds between R and about 2R. */
export function sourceNotFalling({ problem }: Solve, trial: Trial, places: Places): string | undefined {
  function largestMass(points: readonly Point[]): { mass: number; point: Point } {
    const [samples] = trial.sample(problem.residuals, points, 'correction');
    const masses = points.map(({ r, z }, n) => Math.hypot(r, z) ** 3 * sizeOf(samples[n]));
    const mass = Math.max(...masses);
    return { mass, point: points[masses.indexOf(mass)] };
  }
  const subject = 'the source of the Hamiltonian constraint (rho, K_ij and the curvature of metric and background)';
  const [far, farther] = [1e2, 1e4].map((factor) => largestMass(enlarged(places, factor)).mass);
  if (farther > 0.5 * far)
    return `${subject} does not fall off faster than 1/R^3, so psi will depend on the size of the grid. Make it fall faster.`;

  const { mass, point } = largestMass(places.boundary);
  const share = mass / largestMass(places.points).mass;
  // A charge or a momentum has a tail in 1/R⁴, which no grid holds whole. It does little harm.
  const isTail = 1e2 * far > 0.1 * mass;
  // What lies beyond would change ψ by about its mass over R.
  const isNegligible = mass < 1e-6 * Math.hypot(point.r, point.z);
  if (isTail || isNegligible || !(share > 0.2)) return undefined;
  return (
    `${subject} reaches the outer boundary: at ${spellPoint(point)}, R^3 times it is ${brief(100 * share, 2)}% of ` +
    'its largest value. The solver leaves out all that lies beyond, so psi will be wrong. Enlarge the grid.'
  );
}

/** The share of the hole's mass that the density may add in the cells around its puncture. */
const negligibleShare = 1e-6;

/** A puncture is another infinity, so a density that does not vanish there holds infinite energy. */
export function energyAtPuncture(
  holes: readonly Hole[],
  { psi, trace: K }: SliceData,
  trial: Trial,
  { spacing }: Places,
): string | undefined {
  // In the constraint, K² / 24π can balance a density, as in an expanding universe.
  const unbalanced = scalar`${trial.system.matter.density} - ${1 / (24 * Math.PI)} ${K} ${K}`;
  const distance = 1e-8 * spacing;
  for (const { mass, punctureAt: z = 0 } of holes) {
    const [[density], [psiThere]] = trial.sample([unbalanced, psi], [{ r: distance, z }]);
    // With ψ = m / 2R, this is the integral of ρ ψ⁵ from half a cell outward.
    const addedMass = (8 * Math.PI * sizeOf(density) * (distance * psiThere.value) ** 5) / spacing ** 2;
    if (!(addedMass > negligibleShare * Math.abs(mass))) continue;
    return (
      `rho - K^2 / 24 pi is ${brief(density.value, 3)} at the puncture at z = ${z}, where it must vanish or the mass grows ` +
      'without bound as the grid is refined. Make the potential of the matter vanish there, and its rate of change too.'
    );
  }
  return undefined;
}
