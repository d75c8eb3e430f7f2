/** Says where a run broke down and, from the symptoms that came before, why. */
import type { Rectangle } from '../kernel/arena.js';
import { positionOf } from '../mesh/grid.js';
import type { Grid } from '../mesh/grid.js';
import type { Params } from '../params/core.js';
import { brief } from '../params/wording.js';
import type { GaugeTraits } from '../spacetime/gauge.js';
import type { GridState, StateLayout } from './grid-state.js';
import { roundedDown } from './risk.js';
import type { Risk } from './risk.js';
import { describeValue, isWithin } from './runaway.js';
import type { WorstValue } from './runaway.js';
import { stepsBetweenChecks, unpackTrouble } from './symptoms.js';
import type { Onset } from './symptoms.js';

interface Point {
  readonly column: number;
  readonly row: number;
  readonly stepRatio: number;
  readonly trouble: number;
}

/**
 * How many cells from the worst value to look for the cause. Garbage spreads about this far in the last step or two.
 */
const searchRadius = 20;
/** The cells next to the outer boundary, where differences are one-sided. */
const boundaryWidth = 3;
/** A metric whose roughness is below this shows no trouble at all. */
const leastTrouble = 0.03;
/** A shock in the slicing ends a run before light has crossed this many cells. Noise in K takes longer. */
const longestLapseShock = 8;

function pointsAround({ strip, symptoms }: GridState, worst: WorstValue, covered: readonly Rectangle[]): Point[] {
  const points: Point[] = [];
  const endRow = Math.min(strip.endRow, worst.row + searchRadius);
  const endColumn = Math.min(strip.grid.r.count, worst.column + searchRadius);
  for (let row = Math.max(strip.firstRow, worst.row - searchRadius); row < endRow; row++) {
    const [stepRatios, troubles] = [0, 1].map((component) => strip.row(symptoms, component, row));
    for (let column = Math.max(0, worst.column - searchRadius); column < endColumn; column++) {
      if (covered.some((region) => isWithin(region, column, row))) continue;
      points.push({ column, row, stepRatio: stepRatios[column] || 0, trouble: troubles[column] || 0 });
    }
  }
  return points;
}

const isAtOuterBoundary = ({ r, z }: Grid, { column, row }: Point): boolean =>
  (r.high === 'outer' && column >= r.count - boundaryWidth) ||
  (z.high === 'outer' && row >= z.count - boundaryWidth) ||
  (z.low === 'outer' && row < boundaryWidth);

const placeOf = ({ r, z }: Grid, { column, row }: Point): string =>
  `near r = ${brief(positionOf(r, column), 3)}, z = ${brief(positionOf(z, row), 3)}`;

function timeStepCause({ dtfac, adjuststep }: Params, place: string, ratio: number): string {
  const remedy = `Use dtfac = ${roundedDown((0.9 * dtfac) / ratio)} or less${adjuststep ? '' : ', or adjuststep = .true'}.`;
  return `The time step. While the fields were still smooth, signals ${place} became so fast that it was ${brief(ratio, 3)} times the stable limit. ${remedy}`;
}

const noHelp = 'A shock forms at about the same time on any grid, and dissipation does not cure it.';

function shiftShockCause({ hasDriver }: GaugeTraits, place: string): string {
  const remedy = hasDriver
    ? 'Slow the shift, with a larger drivereta and a smaller drivercsi, or run without one.'
    : 'Use a gentler shift.';
  return `A gauge shock in the shift, which steepened ${place} until it crushed the coordinates. ${noHelp} ${remedy}`;
}

function lapseShockCause({ alternativeSlicing }: GaugeTraits, place: string): string {
  const remedy = `Try slicing = ${alternativeSlicing}, or a gentler initial lapse.`;
  return `A gauge shock in the slicing: K grew ${place} until the slice had a kink. ${noHelp} ${remedy}`;
}

function resolutionCause({ hasDriver }: GaugeTraits, place: string): string {
  const stretching = hasDriver ? '' : ' If there is a black hole, a Gamma driver keeps the slice from stretching.';
  return `A lack of resolution. The metric ${place} came to vary from one point to the next, with no sign of a gauge shock or of too long a time step. Use a finer grid there, or more levels.${stretching}`;
}

const unknownCause =
  'Not known: the metric was smooth until the last few steps. If half of dtfac cures it, the time step was too long, as for a steep potential. If not, try a finer grid.';

function onsetAt({ trouble }: Point, params: Params): Onset {
  const rough = unpackTrouble(trouble);
  if (!rough) return 'abrupt';
  const { onset, roughChecks } = rough;
  const crossings = roughChecks * stepsBetweenChecks(params) * params.dtfac;
  return onset === 'steep lapse' && crossings > longestLapseShock ? 'gradual' : onset;
}

/** `points` are those around the breakdown. */
function causeFrom({ params, gauge }: StateLayout, grid: Grid, points: readonly Point[]): string | undefined {
  const origin = points.reduce((most, point) => (point.trouble > most.trouble ? point : most));
  const isSeen = origin.trouble > leastTrouble;
  const isNear = ({ column, row }: Point): boolean => Math.hypot(column - origin.column, row - origin.row) <= 6;
  const suspects = points.filter((point) => !isAtOuterBoundary(grid, point) && (origin.trouble < 1 || isNear(point)));
  const fastest = suspects.reduce((most, point) => (point.stepRatio > most.stepRatio ? point : most), {
    ...origin,
    stepRatio: 0,
  });
  const place = placeOf(grid, origin);
  // A failing boundary speeds up the points next to it as well, but not by much.
  if (isSeen && isAtOuterBoundary(grid, origin) && fastest.stepRatio < 1.2)
    return `The outer boundary. The trouble began on it, ${place}. Move it further out${params.boundtype === 'radiative' ? '' : ', or use boundtype = radiative'}.`;
  const onset = onsetAt(origin, params);
  const shock = {
    'steep shift': shiftShockCause,
    'steep lapse': lapseShockCause,
    gradual: undefined,
    abrupt: undefined,
  }[onset];
  const timeStep = (): string => timeStepCause(params, placeOf(grid, fastest), fastest.stepRatio);
  // A forming shock speeds up signals too, so beside one a step just past its limit is not the cause.
  if (shock && fastest.stepRatio > 1.2) return `${timeStep()} A gauge shock may have been forming there too.`;
  if (shock)
    return shock(gauge, place) + (fastest.stepRatio > 1 ? ' The time step was just past its limit there too.' : '');
  if (fastest.stepRatio > 1) return timeStep();
  return onset === 'gradual' ? resolutionCause(gauge, place) : undefined;
}

/** `risks` are the warnings about stability from the start of the run. `covered` points lie under a finer grid. */
export function breakdownMessage(
  state: GridState,
  worst: WorstValue,
  covered: readonly Rectangle[],
  time: number,
  risks: readonly Risk[],
): string {
  const { grid } = state.strip;
  const wording = (some: readonly Risk[]): string => some.map(({ message }) => message).join(' ');
  const fatal = wording(risks.filter(({ isMild }) => !isMild));
  const seen = causeFrom(state.layout, grid, pointsAround(state, worst, covered));
  const reminder = risks.length > 0 ? ` The warning at the start may apply too: ${wording(risks)}` : '';
  const cause = fatal || (seen ? seen + reminder : wording(risks) || unknownCause);
  return `The evolution broke down in the step from t = ${brief(time)}: ${describeValue(grid, worst)}.\nLikely cause: ${cause}`;
}
