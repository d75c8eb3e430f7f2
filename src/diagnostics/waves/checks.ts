/** Checks the extraction spheres against the grids, and against the files that a resumed run adds to. */
import type { RunOutline } from '../../model/module.js';
import { windowSize } from '../../sampling/smooth-weights.js';
import { extractsMatter, gridForSphere, radiusNames, waveMethods } from './wave-fields.js';
import { positionOf } from '../../mesh/grid.js';
import type { Grid } from '../../mesh/grid.js';
import type { InputProblems } from '../../params/input-problems.js';
import type { WaveParams } from './parameters.js';
import { brief } from '../../params/wording.js';

function checkSpheres(params: WaveParams, grids: readonly Grid[], problems: InputProblems): void {
  const [r, z] = [grids[0].r, grids[0].z].map((line) => brief(positionOf(line, line.count - 1), 12));
  for (const name of radiusNames.filter((each) => params[each] > 0 && problems.isValid(each))) {
    const radius = params[name];
    const grid = grids[gridForSphere(grids, radius)];
    const least = brief((windowSize / 2) * Math.max(grid.r.spacing, grid.z.spacing), 12);
    if (radius > Math.min(r, z)) {
      const problem = `the sphere leaves the grid, which ends at r = ${r} and z = ${z}`;
      problems.error(name, `${name} = ${radius}: ${problem}. Use at most ${Math.min(r, z)}, or a larger grid.`);
    } else if (radius < least) {
      problems.warning(name, `${name} = ${radius}: the grid does not resolve so small a sphere. Use ${least} or more.`);
    }
  }
}

function checkColumns(params: WaveParams, { checkpoint, isResumed }: RunOutline, problems: InputProblems): void {
  if (
    !isResumed ||
    !checkpoint ||
    !Object.keys(checkpoint.outputLengths).some((name) => /^energy_(psi4|moncrief|matter)\.tl$/.test(name))
  )
    return;
  for (const name of radiusNames) {
    const saved = Number(checkpoint.parameters[name]);
    if (saved === params[name]) continue;
    problems.error(
      name,
      `${name} is ${params[name]}, and ${saved} in the wave files that this run adds to. ` +
        'Restore it, or start a new run with idata = checkpoint.',
    );
  }
}

export function checkWaves(params: WaveParams, problems: InputProblems, run: RunOutline): void {
  if (!params.wave_extract || !problems.isValid('wavextract_method', 'Nrtotal', 'Nztotal', 'dr0', 'dz0')) return;
  if (waveMethods(params).length === 0 && !extractsMatter(params))
    return problems.warning('wave_extract', 'no waves are extracted. Set wavextract_method to moncrief, weyl or both.');
  if (radiusNames.every((name) => params[name] === 0 && problems.isValid(name)))
    problems.warning('wave_extract', 'no waves are extracted. Set rad1 to the radius of a sphere.');
  checkSpheres(params, run.grids, problems);
  checkColumns(params, run, problems);
}
