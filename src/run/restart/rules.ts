/** What may differ between a checkpoint and the run that starts from it. */
import type { SavedRun } from '../../initial/saved-values.js';
import type { Checkpoint, SavedLine } from '../../io/checkpoint/checkpoint.js';
import { readRows } from '../../io/checkpoint/open.js';
import { gridName } from '../../mesh/grid.js';
import type { Grid } from '../../mesh/grid.js';
import { movingBoxes } from '../../mesh/moving-boxes.js';
import type { RunOutline } from '../../model/module.js';
import type { Registry } from '../../model/registry.js';
import type { Values } from '../../params/condition.js';
import type { Params } from '../../params/core.js';
import { grid, refinement } from '../../params/core/grid.js';
import { parametersIn } from '../../params/formulas/parse.js';
import { withEarlierNames } from '../../params/formulas/syntax.js';
import type { InputProblems } from '../../params/input-problems.js';
import { activeFormulas, hasEffect } from '../../params/relevance.js';
import { hasReachedFinalTime } from '../../params/run-length.js';
import { brief, series, spellValue } from '../../params/wording.js';

/** OllinAxis-BiB saves every variable. These settings pick those whose meaning depends on no parameter. */
const originalStorage: Partial<Params> = {
  chimethod: false,
  nolambda: true,
  evolveH: true,
  evolveKTH: true,
  factorhdet: false,
  formulation: 'z4c',
  bssnflavor: 'lagrangian',
  noDelta_r: false,
  noDelta_z: false,
  noDelta_p: false,
};

/** The parameters that a checkpoint tells: those that it lists, and those that its fields imply. */
function toldBy({ parameters, fields }: Checkpoint, { modules, table }: Registry): Values {
  const listed = Object.entries(parameters as Values).map(([name, value]) => {
    const isFormula = Object.hasOwn(table.entries, name) && table.entries[name].kind === 'formula';
    return [name, isFormula ? withEarlierNames(table, String(value)) : value] as const;
  });
  return Object.fromEntries([
    ...listed,
    ...modules.flatMap((module) => Object.entries(module.impliedBy?.(fields) ?? {})),
  ]);
}

export function savedRunOf(checkpoint: Checkpoint, params: Params, registry: Registry): SavedRun {
  const { writtenBy, fields } = checkpoint;
  const told = toldBy(checkpoint, registry);
  if (writtenBy === 'ollinaxis') return { params: { ...params, ...registry.table.defaults, ...told }, fields };
  const isRedundant = (name: string): boolean => /^(chi|lambda|Alambda|dtphi|ihdet|D[rz]_hdet|V_.)$/.test(name);
  return { params: { ...params, ...told, ...originalStorage }, fields: fields.filter((name) => !isRedundant(name)) };
}

const gridParameters = Object.keys({ ...grid, ...refinement }).filter((name) => name !== 'interporder');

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

/** A field that the checkpoint lacks would start at zero. That happens when a plug-in has changed its variables. */
function checkMatterFields(
  { path, fields }: Checkpoint,
  problems: InputProblems,
  { system: { matter } }: RunOutline,
): void {
  const stored = matter.equations.map(({ field }) => field.name);
  const missing = stored.filter((name) => !fields.includes(name) && !(name in matter.initially));
  if (missing.length === 0 || problems.hasErrors) return;
  const problem = `${path} does not hold ${series(missing, 'or')}, which this matter evolves`;
  problems.error('mattertype', `${problem}. Use the matter, and the version of any plug-in, that wrote it.`);
}

export function checkRestart(
  checkpoint: Checkpoint,
  saved: SavedRun,
  params: Params & Values,
  problems: InputProblems,
  run: RunOutline,
): void {
  const { registry, grids, isResumed } = run;
  const { table } = registry;
  const told = toldBy(checkpoint, registry);
  const spelled = (name: string, from: Params & Values): string =>
    spellValue(name === 'mattertype' ? from.mattertype.toSorted() : from[name]);
  const differing = table.names.filter(
    (name) =>
      (name in told || checkpoint.writtenBy === 'ollinaxis') &&
      spelled(name, params) !== spelled(name, saved.params) &&
      (hasEffect(table, name, params) || hasEffect(table, name, saved.params)),
  );
  const refuse = (name: string, what: string): void =>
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
  // A formula that may not change, such as a potential, holds the parameters that it mentions fixed too.
  const fixedFormulas = activeFormulas(table, params).filter(({ entry }) => entry.restart === 'refused');
  const mentioned = fixedFormulas.flatMap(({ text }) => parametersIn(text, params));
  for (const name of differing.filter((name) => table.entries[name].restart === 'refused' || mentioned.includes(name)))
    refuse(name, name === 'angmom' ? 'the symmetry' : 'the matter');
  checkMatterFields(checkpoint, problems, run);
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
  const tooLate = differing.filter((name) => table.entries[name].restart === 'ignored' || trackStarts.includes(name));
  const applied = differing.filter((name) => !tooLate.includes(name) && name !== 'directory');
  if (tooLate.length > 0)
    problems.warning(
      tooLate[0],
      `the change to ${series(tooLate, 'and')} has no effect: a resumed run keeps its initial data.`,
    );
  if (applied.length > 0) problems.note(applied[0], `the run goes on with new values of ${series(applied, 'and')}.`);
}
