/** What a run is about to do, in a few lines. */
import { gridName, positionOf } from '../mesh/grid.js';
import type { Grid, GridLine } from '../mesh/grid.js';
import { hasLevelsOnDemand, lastStepOf, nominalStep } from '../params/stopping-rules.js';
import { brief, printable, series } from '../params/wording.js';
import { startingClock } from '../run/clock.js';
import { outputBytes, sizeText } from '../run/resources.js';
import type { Setup } from '../run/setup.js';

function gridText(grid: Grid): string {
  const extent = (line: GridLine): string =>
    `${brief(positionOf(line, 0))} to ${brief(positionOf(line, line.count - 1))}`;
  const { r, z } = grid;
  return `${gridName(grid)}: ${r.count} x ${z.count} points, spacing ${r.spacing} x ${z.spacing}, r ${extent(r)}, z ${extent(z)}${grid.isMoving ? ', moving' : ''}`;
}

export function summaryOf({
  request: { ranks },
  params,
  grids,
  layout,
  start,
  output,
  workers,
  memory,
}: Setup): string {
  const dt = nominalStep(params);
  const { steps, time } = startingClock(start);
  const lastStep = lastStepOf(params, { steps, time });
  const orSooner = params.stopwhen.length > 0 ? `, or until ${series(params.stopwhen, 'or')}` : '';
  const onDemand = hasLevelsOnDemand(params) ? [`and levels on demand, up to b0l${params.Nl0max}`] : [];
  const atMost = params.adjuststep ? 'at most ' : '';
  const threads = `${workers} ${workers === 1 ? 'worker' : 'workers'}`;
  const rows = {
    Physics: `${params.idata}, ${params.formulation}, slicing ${params.slicing}, shift ${params.shift}`,
    Scheme: `${params.integrator}, order ${params.order}, boundary ${params.boundtype}`,
    Grid: [...grids.map(gridText), ...onDemand].join(`\n${' '.repeat(9)}`),
    Time: `${lastStep} steps of ${atMost}${brief(dt)}, to ${atMost}t = ${brief(time + Math.max(0, lastStep - steps) * dt)}${orSooner}`,
    Memory: ranks
      ? `about ${sizeText(memory)} on this machine, which has ${ranks.onFirstMachine} of ${ranks.count} ranks, each with ${threads}`
      : `about ${sizeText(memory)}, on ${threads}`,
    Output: `about ${sizeText(outputBytes(layout, output.groups, grids))} in ${printable(params.directory)}`,
  };
  return Object.entries(rows)
    .map(([label, text]) => `${label.padEnd(8)} ${text}`)
    .join('\n');
}
