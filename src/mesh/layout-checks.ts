/** Refuses a layout that cannot work, and says what would fit. */
import type { InputProblems } from '../params/input-problems.js';
import { ghostPointsOf } from '../params/scheme.js';
import type { Params } from '../params/core.js';
import { brief } from '../params/wording.js';
import type { Axis } from '../symbolic/node.js';
import { positionOf, staggered } from './grid.js';
import type { GridLine } from './grid.js';
import { boxLine, gridsOf, originGrid } from './layout.js';
import { boxNumbers, movingBoxes, reachOf } from './moving-boxes.js';
import type { BoxNumber } from './moving-boxes.js';
import { ghostWidthOf, isNested, interpolationWidth } from './overlap.js';
import { fewestRows } from './strip.js';

const axes = ['r', 'z'] as const;

/** The first of a thousand whole numbers, from `start` on in steps of `step`, that passes. */
function search(start: number, step: number, passes: (value: number) => boolean): number | undefined {
  for (let value = start; Math.abs(value - start) < 1000; value += step) if (passes(value)) return value;
  return undefined;
}

function checkOriginLevels(params: Params, axis: Axis, problems: InputProblems): void {
  const name = `N${axis}total` as const;
  const fits = (count: number): boolean => {
    const lines = gridsOf({
      ...params,
      [name]: count,
      Nb: 0,
      Nl0: Math.min(Math.max(params.Nl0, params.Nl0max), 2),
    }).map((grid) => grid[axis]);
    return lines
      .slice(1)
      .every((line, level) => isNested(line, lines[level], ghostWidthOf(params), interpolationWidth(params)));
  };
  if (!problems.isValid(name) || fits(params[name])) return;
  const problem = `the levels of box 0 have too few points along ${axis} for each to be interpolated from the one before`;
  problems.error(name, `${name} = ${params[name]}: ${problem}. Use ${search(params[name], 1, fits)} or more.`);
}

function checkBox(params: Params, box: BoxNumber, axis: Axis, problems: InputProblems): void {
  const [countName, centreName] = [`N${axis}box${box}`, `${axis}box${box}`] as const;
  if (!problems.isValid(countName, centreName, `N${axis}total`)) return;
  const count = params[countName];
  const centre = params[centreName];
  const base = originGrid(params, 0)[axis];
  const nests = (level: number, change: Partial<Params>): boolean => {
    const changed = { ...params, ...change };
    const parent = level === 1 ? base : boxLine(changed, box, level - 1, axis);
    return (
      level > params[`Nl${box}`] ||
      isNested(boxLine(changed, box, level, axis), parent, ghostWidthOf(params), interpolationWidth(params))
    );
  };
  const isLargeEnough = (points: number): boolean =>
    points >= Math.max(fewestRows, ghostPointsOf(params) + 2) &&
    [2, 3].every((level) => nests(level, { [countName]: points }));

  if (centre < 0 && base.low === 'mirror') {
    problems.error(
      centreName,
      `box ${box} is centred at ${axis} = ${centre}, and only ${axis} >= 0 is evolved. Make ${centreName} positive, or 0.`,
    );
  } else if (!isLargeEnough(count)) {
    const least = search(count, 1, isLargeEnough);
    problems.error(
      countName,
      `box ${box} has too few points along ${axis} for its stencils. Make ${countName} at least ${least}.`,
    );
  } else if (!nests(1, {})) {
    const line = boxLine(params, box, 1, axis);
    const span = (of: typeof line): string => `${brief(positionOf(of, 0))} to ${brief(positionOf(of, of.count - 1))}`;
    const most = search(
      Math.min(count, 4 * base.count),
      -1,
      (points) => isLargeEnough(points) && nests(1, { [countName]: points }),
    );
    const inward =
      positionOf(line, 0) < positionOf(base, 0) + ghostWidthOf(params) * line.spacing && line.low === 'refinement'
        ? 1
        : -1;
    const moved = search(0, inward, (cells) => nests(1, { [centreName]: brief(centre + cells * line.spacing) }));
    const remedies = [
      ...(most === undefined ? [] : [`${countName} = ${most}`]),
      ...(moved === undefined ? [] : [`${centreName} = ${brief(centre + moved * line.spacing)}`]),
      'a larger base grid',
    ];
    const problem = `box ${box} spans ${axis} = ${span(line)}, which leaves no room for its ghost points in the base grid, ${span(base)}`;
    problems.error(
      problems.isGiven(centreName) ? centreName : countName,
      `${problem}. It would fit with ${remedies.slice(0, 2).join(', or with ')}.`,
    );
  }
}

/** A moving box may be off the middle of its parent by this many of its own cells, before the parent moves too. */
const mostLag = 6;

function checkMovingBox(params: Params, box: BoxNumber, problems: InputProblems): void {
  const [centre, width, height] = [`zbox${box}`, `Nrbox${box}`, `Nzbox${box}`] as const;
  if (params[`rbox${box}`] !== 0)
    problems.error(`rbox${box}`, `box ${box} follows a hole, and those lie on the axis. Set rbox${box} = 0.`);
  if (params.eqsym && params[centre] < 0)
    problems.error(
      centre,
      `box ${box} is centred at z = ${params[centre]}, and only z >= 0 is evolved. Make ${centre} positive, or 0.`,
    );
  if (!problems.isValid(width, height, 'Nrtotal', 'Nztotal')) return;

  const nests = (child: GridLine, parent: GridLine): boolean =>
    isNested(child, parent, ghostWidthOf(params), interpolationWidth(params));
  const across = (count: number, spacing: number): GridLine => staggered(count, spacing, 'refinement');
  const along = (count: number, spacing: number, lag: number): GridLine => ({
    ...across(count - (count % 2), spacing),
    first: lag + 0.5 - Math.floor(count / 2),
    low: 'refinement',
  });
  const fits = {
    [width]: (count: number): boolean => nests(across(count, 1), across(count, 2)),
    [height]: (count: number): boolean => nests(along(count, 1, mostLag), along(count, 2, 0)),
  };
  for (const name of [width, height].filter((each) => !fits[each](params[each])))
    problems.error(
      name,
      `box ${box} has too few points for its levels to stay nested as they move. Make ${name} at least ${search(params[name], 1, fits[name])}.`,
    );

  const base = originGrid(params, 0);
  const fitsBase = (count: number): boolean => nests(across(count, base.r.spacing / 2), base.r);
  if (!fitsBase(params[width]))
    problems.error(
      width,
      `box ${box} is wider than the base grid. Make ${width} at most ${search(Math.min(params[width], 2 * base.r.count), -1, fitsBase)}, or raise Nrtotal.`,
    );
  if (Math.abs(params[centre]) >= reachOf(params, box, base) && problems.isValid(centre, height))
    problems.error(
      problems.isGiven(centre) ? centre : height,
      `box ${box} leaves the base grid along z. Lower ${height}, or raise Nztotal.`,
    );
}

export function checkLayout(params: Params, problems: InputProblems): void {
  for (const axis of axes) if (params.Nl0 > 0 || params.Nl0max > 0) checkOriginLevels(params, axis, problems);
  for (const box of boxNumbers(params)) {
    if (movingBoxes(params).includes(box)) checkMovingBox(params, box, problems);
    else if (params[`Nl${box}`] > 0) for (const axis of axes) checkBox(params, box, axis, problems);
    else if (problems.isValid(`Nl${box}`)) problems.note('Nb', `box ${box} has no effect, since Nl${box} is 0.`);
  }
}
