/** The memory that a run takes, and whether it can have it. */
import { sum } from '../../arithmetic.js';
import type { StateLayout } from '../../evolve/grid-state.js';
import { pointCount } from '../../mesh/grid.js';
import type { Grid } from '../../mesh/grid.js';
import { deepestGrids } from '../../mesh/layout.js';
import type { BoxNumber } from '../../mesh/moving-boxes.js';
import { ownerCount } from '../../mesh/strip.js';
import { oneRank } from '../../parallel/ranks.js';
import type { RankCounts } from '../../parallel/ranks.js';
import type { InputProblems } from '../../params/input-problems.js';
import type { MemoryLimit } from './machine.js';
import { sizeText } from './units.js';
import { stripLength } from './workers.js';

/** Node's own memory: for the process, and for each thread. */
const processBytes = 70e6;
const threadBytes = 15e6;
/** Above this share of a limit, the estimate is not accurate enough to say whether a run fits. */
const safeShare = 0.9;

/** The memory used on the machine of the first rank, which also gathers whole arrays for output. */
export function memoryBytes(
  layout: StateLayout,
  grids: readonly Grid[],
  workers: number,
  { count, onFirstMachine }: RankCounts = oneRank,
): number {
  const all = count * workers;
  const here = onFirstMachine * workers;
  // A gathered array passes through a buffer on its way from other ranks.
  const gathered = count > 1 ? 2 : 1;
  const doubles = grids.map((grid) => {
    const owners = ownerCount(grid, all);
    const strips = Math.min(here, owners);
    return (
      strips * stripLength(layout, grid, all) + (gathered + (layout.solverArrays * strips) / owners) * pointCount(grid)
    );
  });
  return onFirstMachine * processBytes + here * threadBytes + 8 * sum(doubles);
}

/** The parameters that give a grid its size, that of the longer side first. */
function sideNames({ box, r, z }: Grid): string[] {
  const names: string[] = box === 0 ? ['Nrtotal', 'Nztotal'] : [`Nrbox${box as BoxNumber}`, `Nzbox${box as BoxNumber}`];
  return z.count > r.count ? names.reverse() : names;
}

/** Refuses a run whose first grids do not fit. Levels on demand may never come, so they get only a warning. */
export function checkMemory(
  { layout, grids, workers }: { layout: StateLayout; grids: readonly Grid[]; workers: number },
  ranks: RankCounts | undefined,
  limits: readonly MemoryLimit[],
  problems: InputProblems,
): void {
  /** The share that these grids would take of the limit that leaves them the least room. */
  function tightest(of: readonly Grid[]): { share: number; text: string } {
    const needs = limits.map((limit) => {
      const bytes = memoryBytes(layout, of, workers, { count: ranks?.count ?? 1, onFirstMachine: limit.ranks });
      const whose = limit.ranks === 1 ? ' for the first rank' : ` for ${limit.ranks} ranks on the first machine`;
      const text = `${sizeText(bytes)} of memory${ranks ? whose : ''}, and there is ${sizeText(limit.bytes)} (${limit.origin})`;
      return { share: bytes / limit.bytes, text };
    });
    return needs.reduce((worst, need) => (need.share > worst.share ? need : worst));
  }

  const largest = grids.reduce((most, grid) => (pointCount(grid) > pointCount(most) ? grid : most));
  const sides = sideNames(largest);
  if (!problems.isValid('Nrtotal', 'Nztotal', ...sides)) return;
  const others = grids.length > 1 ? `, with ${grids.length - 1} more,` : '';
  const subject = `a grid of ${largest.r.count} x ${largest.z.count} points${others}`;
  const remedies = [
    `Lower ${sides.join(' or ')}`,
    ...(grids.length > 1 ? ['use fewer levels'] : []),
    ranks ? 'use more machines' : 'get more memory',
  ].join(', or ');

  const atStart = tightest(grids);
  if (!(atStart.share <= 1)) return problems.error(sides[0], `${subject} needs ${atStart.text}. ${remedies}.`);
  if (atStart.share > safeShare)
    return problems.warning(sides[0], `${subject} needs about ${atStart.text}, so it may be killed. ${remedies}.`);
  const atMost = tightest(deepestGrids(layout.params));
  if (atMost.share > safeShare)
    problems.warning(
      'Nl0max',
      `with all Nl0max = ${layout.params.Nl0max} levels the run needs ${atMost.text}. It may be killed if it adds that many: lower Nl0max.`,
    );
}
