/** What may differ between a checkpoint and the run that starts from it. */
import type { SavedRun } from '../../initial/saved-values.js';
import type { Checkpoint, SavedLine } from '../../io/checkpoint/checkpoint.js';
import { readRows } from '../../io/checkpoint/open.js';
import { matterModels } from '../../matter/models.js';
import { gridName } from '../../mesh/grid.js';
import type { Grid } from '../../mesh/grid.js';
import { movingBoxes } from '../../mesh/moving-boxes.js';
import { parametersIn } from '../../params/formulas/parse.js';
import type { InputProblems } from '../../params/input-problems.js';
import { checkWindingMethod } from '../../params/matter-rules.js';
import { hasEffect } from '../../params/relevance.js';
import { hasReachedFinalTime } from '../../params/run-length.js';
import { defaultParams, parameterNames, topics } from '../../params/table.js';
import type { ParameterName, Params } from '../../params/table.js';
import { brief, series, spellValue } from '../../params/wording.js';

/** OllinAxis-BiB saves every variable. These settings pick those whose meaning depends on no parameter. */
const originalStorage: Partial<Params> = {
  ...{ chimethod: false, nolambda: true, evolveH: true, evolveKTH: true, factorhdet: false },
  ...{ formulation: 'z4c', bssnflavor: 'lagrangian', noDelta_r: false, noDelta_z: false, noDelta_p: false },
};

export function savedRunOf({ writtenBy, parameters, fields }: Checkpoint, params: Params): SavedRun {
  // A field that is stored as it is does not wind, whatever an idle boson_L said.
  const winding = fields.includes('complex_phiR') && { boson_L: 0 };
  if (writtenBy === 'ollinaxis') return { params: { ...defaultParams, ...parameters, ...winding }, fields };
  const isRedundant = (name: string): boolean => /^(chi|lambda|Alambda|dtphi|ihdet|D[rz]_hdet|V_.)$/.test(name);
  return {
    params: { ...params, ...parameters, ...winding, ...originalStorage },
    fields: fields.filter((name) => !isRedundant(name)),
  };
}

/** Under `idata = checkpoint`, `boson_L` has no effect on a field that does not wind. */
export function withWindingOf(checkpoint: Checkpoint | undefined, params: Params, problems: InputProblems): Params {
  if (!checkpoint || params.idata !== 'checkpoint' || params.boson_L === 0) return params;
  if (savedRunOf(checkpoint, params).params.boson_L > 0) {
    checkWindingMethod(params, problems);
    return params;
  }
  problems.note('boson_L', `boson_L has no effect, since ${checkpoint.path} holds no rotating star.`);
  return { ...params, boson_L: 0 };
}

const gridParameters = Object.keys({ ...topics.Grid, ...topics['Mesh refinement'] }).filter(
  (name) => name !== 'interporder' && name !== 'refinecells',
);
const matterParameters: readonly string[] = [
  'angmom',
  'mattertype',
  ...matterModels.flatMap(({ defining }) => defining),
];
const initialPattern =
  /^(idata|ilapse|ishift|lapsepert|lapsegauss|shiftpert|N_BH|duplicate_bhs)$|^(BH|brill|boson|misner)|(_a0|_s?[rz]0|pulse_type|_profile)$/;

function hasSameGrids({ grids: saved }: Checkpoint, grids: readonly Grid[]): boolean {
  const isSame = (a: SavedLine, b: SavedLine): boolean =>
    a.count === b.count && a.first === b.first && a.spacing === b.spacing;
  const isSaved = (grid: Grid): boolean =>
    saved.some(({ name, r, z }) => name === gridName(grid) && isSame(r, grid.r) && isSame(z, grid.z));
  return saved.length === grids.length && grids.every(isSaved);
}

const holdsUnitDeterminant = ({ factorhdet, bssnflavor }: Params): boolean => factorhdet && bssnflavor === 'lagrangian';

function hasUnitDeterminant(checkpoint: Checkpoint, saved: SavedRun): boolean {
  if (checkpoint.writtenBy === 'ollinaxis') return holdsUnitDeterminant(saved.params);
  const [{ name, z }] = checkpoint.grids;
  return readRows(checkpoint, name, 'hdet', 0, z.count).every((determinant) => Math.abs(determinant - 1) < 1e-7);
}

export function checkRestart(
  checkpoint: Checkpoint,
  params: Params,
  grids: readonly Grid[],
  isResumed: boolean,
  problems: InputProblems,
): void {
  const saved = savedRunOf(checkpoint, params);
  const spelled = (name: ParameterName, from: Params): string =>
    spellValue(name === 'mattertype' ? from[name].toSorted() : from[name]);
  const differing = parameterNames.filter(
    (name) =>
      (name in checkpoint.parameters || name === 'boson_L' || checkpoint.writtenBy === 'ollinaxis') &&
      spelled(name, params) !== spelled(name, saved.params) &&
      (hasEffect(name, params) || hasEffect(name, saved.params)),
  );
  const refuse = (name: ParameterName, what: string): void =>
    problems.error(
      name,
      `${name} is ${spelled(name, params)}, and ${spelled(name, saved.params)} in ${checkpoint.path}. A restart cannot change ${what}.`,
    );

  if (!hasSameGrids(checkpoint, grids)) {
    const culprits = differing.filter((name) => gridParameters.includes(name));
    for (const name of culprits) refuse(name, 'the grid');
    const reason =
      'the number of ghost points, which follows the order, places the points of boxes and of a grid without eqsym';
    if (culprits.length === 0)
      problems.error('order', `the grids differ from those in ${checkpoint.path}: ${reason}. Use its order and ghost.`);
  }
  const inPotential = parametersIn(params.scalar_V, params);
  for (const name of differing.filter((name) => matterParameters.includes(name) || inPotential.includes(name)))
    refuse(name, name === 'angmom' ? 'the symmetry' : 'the matter');
  if (holdsUnitDeterminant(params) && !hasUnitDeterminant(checkpoint, saved)) {
    problems.error(
      'factorhdet',
      `the conformal metric in ${checkpoint.path} need not have determinant 1. Set factorhdet = .false. to continue from it.`,
    );
  }

  if (!isResumed && hasReachedFinalTime(params, checkpoint.clock.time))
    problems.warning(
      'tfinal',
      `the checkpoint is at t = ${brief(checkpoint.clock.time)}, so tfinal = ${params.tfinal} leaves no step to take. Raise it.`,
    );
  if (!isResumed) return;
  const trackStarts: string[] = movingBoxes(params).map((box) => `zbox${box}`);
  const tooLate = differing.filter((name) => initialPattern.test(name) || trackStarts.includes(name));
  const applied = differing.filter((name) => !tooLate.includes(name) && name !== 'directory');
  if (tooLate.length > 0)
    problems.warning(
      tooLate[0],
      `the change to ${series(tooLate, 'and')} has no effect: a resumed run keeps its initial data.`,
    );
  if (applied.length > 0) problems.note(applied[0], `the run goes on with new values of ${series(applied, 'and')}.`);
}
