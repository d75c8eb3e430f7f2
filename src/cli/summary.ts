/** What a run is about to do, in a few lines. */
import { linesOf } from '../autosetup/text.js';
import type { AutomaticSetup } from '../autosetup/text.js';
import type { Table } from '../params/table.js';
import { gridName, positionOf } from '../mesh/grid.js';
import type { Grid, GridLine } from '../mesh/grid.js';
import { hasLevelsOnDemand, lastStepOf, nominalStep } from '../params/run-length.js';
import { brief, printable, series } from '../params/wording.js';
import { startingClock } from '../run/clock.js';
import { runSeconds } from '../run/resources/duration.js';
import { outputBytes } from '../run/resources/output-size.js';
import { durationText, sizeText } from '../run/resources/units.js';
import type { Setup } from '../run/setup.js';

function gridText(grid: Grid): string {
  const extent = (line: GridLine): string =>
    `${brief(positionOf(line, 0))} to ${brief(positionOf(line, line.count - 1))}`;
  const { r, z } = grid;
  return `${gridName(grid)}: ${r.count} x ${z.count} points, spacing ${r.spacing} x ${z.spacing}, r ${extent(r)}, z ${extent(z)}${grid.isMoving ? ', moving' : ''}`;
}

/** Each reason, with its settings under it. */
function choicesText({ grade, choices }: AutomaticSetup, table: Table): string {
  const lines = choices.flatMap(({ reason, values }) => {
    const rows: string[] = [];
    for (const setting of linesOf(table, values)) {
      const last = rows.at(-1);
      if (last && last.length + setting.length < 100) rows[rows.length - 1] = `${last}; ${setting}`;
      else rows.push(`      ${setting}`);
    }
    return [`  ${reason}`, ...rows];
  });
  return `${[`autosetup = ${grade} has chosen:`, ...lines].map(printable).join('\n')}\n\n`;
}

export function summaryOf({
  automatic,
  registry,
  request: { ranks, plugins = [] },
  params,
  grids,
  start,
  workers,
  memory,
  work,
}: Setup): string {
  const dt = nominalStep(params);
  const { steps, time } = startingClock(start);
  const lastStep = lastStepOf(params, { steps, time });
  const orSooner = params.stopwhen.length > 0 ? `, or until ${series(params.stopwhen, 'or')}` : '';
  const onDemand = hasLevelsOnDemand(params) ? [`and levels on demand, up to b0l${params.Nl0max}`] : [];
  const atMost = params.adjuststep ? 'at most ' : '';
  const threads = `${workers} ${workers === 1 ? 'worker' : 'workers'}`;
  const about = hasLevelsOnDemand(params) ? 'at least' : 'about';
  const caveats = [
    ...(hasLevelsOnDemand(params) ? [', a lower bound that leaves out the levels on demand'] : []),
    ...(params.stopwhen.length > 0 ? [', unless stopwhen ends the run sooner'] : []),
  ].join('');
  const rows = {
    Physics: `${params.idata}, ${params.formulation}, slicing ${params.slicing}, shift ${params.shift}`,
    ...(plugins.length > 0 && { Plugins: printable(plugins.map(({ file }) => file).join(', ')) }),
    Scheme: `${params.integrator}, order ${params.order}, boundary ${params.boundtype}`,
    Grid: [...grids.map(gridText), ...onDemand].join(`\n${' '.repeat(9)}`),
    Time: `${lastStep} steps of ${atMost}${brief(dt)}, to ${atMost}t = ${brief(time + Math.max(0, lastStep - steps) * dt)}${orSooner}`,
    Memory: ranks
      ? `about ${sizeText(memory)} on this machine, which has ${ranks.onFirstMachine} of ${ranks.count} ranks, each with ${threads}`
      : `about ${sizeText(memory)}, on ${threads}`,
    Output: `${about} ${sizeText(outputBytes(work))}${start.isResumed ? ' more' : ''} in ${printable(params.directory)}`,
    Duration: `${about} ${durationText(runSeconds(work))}${start.isResumed ? ' more' : ''}${caveats}`,
  };
  const lines = Object.entries(rows).map(([label, text]) => `${label.padEnd(8)} ${text}`);
  return `${automatic ? choicesText(automatic, registry.table) : ''}${lines.join('\n')}`;
}
