/** Refuses horizon searches that cannot succeed. */
import type { Grid } from '../../mesh/grid.js';
import type { InputProblems } from '../../params/input-problems.js';
import type { HorizonParams } from './parameters.js';
import { brief } from '../../params/wording.js';
import { searchBounds } from './zone.js';

export function checkHorizons(params: HorizonParams, base: Grid, problems: InputProblems): void {
  const { ahfind, N_ah, eqsym, z_ah1, z_ah2, aheccentric } = params;
  if (!ahfind) return;
  if (Math.abs(aheccentric) >= 1)
    problems.error(
      'aheccentric',
      `aheccentric = ${aheccentric} describes no spheroid. Make it smaller in size than 1.`,
    );
  if (!problems.isValid('N_ah', 'z_ah1', 'z_ah2', 'eqsym', 'Nztotal', 'dz0', 'ahrmax')) return;
  if (N_ah === 3 && eqsym) {
    problems.error('N_ah', 'N_ah = 3: under eqsym the second hole is the mirror image of the first. Set N_ah = 2.');
  } else if (N_ah === 3 && z_ah1 === z_ah2) {
    problems.error(
      'N_ah',
      `N_ah = 3 seeks two holes, and both are at z = ${z_ah1}. Set z_ah1 and z_ah2 to their heights.`,
    );
  }
  const reach = searchBounds(params, base).top;
  for (const name of (['z_ah1', 'z_ah2'] as const).slice(0, N_ah - 1)) {
    if (Math.abs(params[name]) < reach) continue;
    const limit = `the search, which ends at ahrmax times the edge of the grid, |z| = ${brief(reach)}`;
    problems.error(name, `${name} = ${params[name]} lies beyond ${limit}. Set it to the height of the hole.`);
  }
}
