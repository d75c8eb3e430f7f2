/** The grids: the base grid, the levels about the origin, and a box for each hole. */
import type { HoleOutline } from '../model/advice.js';
import { mostLevels } from '../params/core/grid.js';
import { stopsAtCollapse } from '../params/run-length.js';
import { brief } from '../params/wording.js';
import { chooseBaseGrid, pointsFor } from './base-grid.js';
import type { Purpose } from './base-grid.js';
import type { Choices } from './choices.js';
import { resolutionOf } from './grades.js';
import { curvatureCells, zoneOfHole, zonesOf } from './needs.js';
import type { Zone } from './needs.js';
import { halvings } from './rounding.js';

/** The levels on demand of a run that goes on after a collapse, and of one that stops there. */
const spareLevels = { goingOn: 8, stopping: 20 };

/** The levels that it takes to reach a spacing, which is that of the grade `standard`. */
const levelsFor = ({ params }: Choices, { grade }: Purpose, spacing: number): number =>
  Math.min(mostLevels, halvings(Math.max(params.dr0, params.dz0) * resolutionOf(grade), spacing));

const spacingOn = ({ params }: Choices, level: number): number => brief(params.dr0 / 2 ** level, 3);

function chooseBox(choices: Choices, purpose: Purpose, hole: HoleOutline, box: number): void {
  const { params } = choices;
  const resolution = resolutionOf(purpose.grade);
  const { spacing, radius } = zoneOfHole(hole, params);
  const levels = choices.given(`Nl${box as 1 | 2 | 3}`) ?? Math.max(1, levelsFor(choices, purpose, spacing));
  const finest = Math.max(spacing / 2, (params.dr0 * resolution) / 2 ** levels);
  const points = Math.min(resolution * pointsFor(radius, finest), params.Nrtotal);
  const isStill = params.eqsym && hole.z === 0;
  const subject = `the hole of mass ${brief(hole.mass, 3)} at z = ${brief(hole.z, 4)}`;
  choices.choose(
    `Box ${box} ${isStill ? 'holds' : 'follows'} ${subject}, at a spacing of ${spacingOn(choices, levels)}.`,
    {
      [`Nl${box}`]: levels,
      [`Nrbox${box}`]: points,
      [`Nzbox${box}`]: isStill ? points : 2 * points,
      ...(!isStill && { [`zbox${box}`]: hole.z, [`movebox${box}`]: true }),
    },
  );
}

function chooseLevelsOnDemand(choices: Choices, purpose: Purpose, zones: readonly Zone[]): void {
  const { params } = choices;
  const { pulse, star } = purpose.problem;
  // Gravity makes the data sharper than the estimates have them.
  const sharpest = Math.min(pulse?.curvatureLength ?? Infinity, (star?.width ?? Infinity) / 2.5);
  const ofCurvature = sharpest / curvatureCells / 1.4;
  const needed = levelsFor(choices, purpose, Math.min(ofCurvature, ...zones.map(({ spacing }) => spacing)));
  const Nl0 = Math.min(needed, choices.given('Nl0max') || Infinity);
  choices.choose(`The levels about the origin start with a spacing of ${spacingOn(choices, Nl0)}.`, { Nl0 });
  const stops = stopsAtCollapse(params);
  const mayDrop = !choices.isGiven('Nl0') && !stops && !star;
  choices.choose('Levels come and go as the centre sharpens and settles.', {
    ...(mayDrop && { Nl0min: Math.min(Nl0, levelsFor(choices, purpose, zones[0].spacing) + 1) }),
    Nl0max: Math.min(mostLevels, params.Nl0 + spareLevels[stops ? 'stopping' : 'goingOn']),
    refinecells: curvatureCells * resolutionOf(purpose.grade),
    refineinside: stops,
  });
}

export function chooseGrids(choices: Choices, purpose: Purpose): void {
  const { params } = choices;
  const { problem, gauge, spheres } = purpose;
  const holes = problem.holes.filter(({ z }) => z >= 0 || !params.eqsym);
  const ofHoles = holes.map((hole) => zoneOfHole(hole, params));
  const zones = zonesOf(problem, spheres, params, purpose.usualTime);

  // One hole that stays at the origin, with nothing around it, needs no box. Only a Gamma driver moves a box.
  const isCentred = params.eqsym && holes.length === 1 && holes[0].z === 0;
  const canMove = gauge.shift.order !== undefined && params.spacetime === 'dynamic';
  const hasBoxes =
    holes.length > 0 && (isCentred ? zones.length > 0 : canMove) && holes.length <= (choices.given('Nb') ?? 3);
  // Between the boxes, the levels about the origin need only span the space that the holes start in.
  const between = { spacing: problem.radius / 6, radius: 0 };
  const aboutOrigin = !hasBoxes
    ? [...zones, ...ofHoles.map(({ spacing, radius }, n) => ({ spacing, radius: radius + Math.abs(holes[n].z) }))]
    : zones.length > 0
      ? zones
      : [between];
  chooseBaseGrid(choices, aboutOrigin, hasBoxes ? ofHoles : [], purpose);
  if (problem.mayCollapse) return chooseLevelsOnDemand(choices, purpose, zones);

  // The waves of holes are shorter where they leave the boxes than far away, so they get a level more.
  const isForRinging = hasBoxes && spheres.length > 0 && !problem.pulse;
  const Nl0 = levelsFor(
    choices,
    purpose,
    Math.min(...aboutOrigin.map(({ spacing }) => spacing)) / (isForRinging ? 2 : 1),
  );
  choices.choose(`The levels about the origin reach a spacing of ${spacingOn(choices, Nl0)}.`, { Nl0 });
  if (!hasBoxes) return;
  choices.choose('Each hole has a box of finer levels.', { Nb: holes.length });
  holes.forEach((hole, n) => chooseBox(choices, purpose, hole, n + 1));
}
