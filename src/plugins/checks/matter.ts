/** Tries a kind of matter on made-up fields, while the run is set up. */
import type { MatterModel } from '../../model/matter-model.js';
import type { RunOutline } from '../../model/module.js';
import type { Params } from '../../params/core.js';
import type { Point } from '../../params/formulas/samples.js';
import type { InputProblems } from '../../params/input-problems.js';
import { brief } from '../../params/wording.js';
import type { MatterFields } from '../../spacetime/matter-fields.js';
import { spacetimeOf } from '../../spacetime/matter.js';
import type { System } from '../../spacetime/system.js';
import type { Field } from '../../symbolic/node.js';
import { directions } from '../../symbolic/tensor.js';
import { notConserved } from './conservation.js';
import { antisymmetricParts, scalarPart, symmetricParts, vectorParts } from './parts.js';
import type { Part } from './parts.js';
import { placesOn } from './places.js';
import type { Places } from './places.js';
import { nodesOf, unstoredRead } from './reads.js';
import type { Labelled } from './reads.js';
import { droppedRotation } from './rotation.js';
import { trialFields } from './trial-fields.js';
import type { Trial } from './trial.js';
import { firstNonzero, firstOfWrongParity, spellParity } from './vanishing.js';

/** An identity that holds at this many points of smooth fields holds everywhere. */
const pointCount = 25;

const fieldsOf = ({ equations }: MatterFields): Field[] => equations.map(({ field }) => field);

/** All that enters the evolution. */
const partsOf = ({ equations, density, momentum, stress }: MatterFields): Part[] => [
  ...equations.flatMap(({ field: { name, parity }, rhs, outgoingRhs }) => [
    { label: `the right-hand side of ${name}`, expr: rhs, parity },
    ...(outgoingRhs ? [{ label: `the outgoingRhs of ${name}`, expr: outgoingRhs, parity }] : []),
  ]),
  scalarPart('density', density),
  ...vectorParts('momentum', momentum),
  ...symmetricParts('stress', stress),
];

const outputsOf = ({ arrays = {}, charges = {}, electromagnetic: F }: MatterFields): Labelled[] => [
  ...Object.entries(arrays).map(([name, expr]) => ({ label: `the array ${name}`, expr })),
  ...Object.entries(charges).map(([name, expr]) => ({ label: `the charge ${name}`, expr })),
  ...(F ? [F.E, F.B] : []).flatMap((v) => directions.map((i) => ({ label: 'electromagnetic', expr: v.at(i) }))),
];

function stressNotSymmetric({ stress }: MatterFields, trial: Trial, points: readonly Point[]): string | undefined {
  const found = firstNonzero(antisymmetricParts('stress', stress), trial, points);
  return found && 'stress is not symmetric. Make S_ij equal to S_ji.';
}

function wrongParity(
  parts: readonly Part[],
  trial: Trial,
  places: Places,
  points: readonly Point[],
): string | undefined {
  // The mirror in r acts only next to the axis. Farther out, a term such as a sponge may be any function of r.
  const nextToAxis = points.map(({ z }) => ({ r: places.width / 50, z }));
  const inR = firstOfWrongParity(parts, 'r', trial, nextToAxis, 1e-3)?.item;
  if (inR) {
    return (
      `${inR.label} is not ${spellParity(inR, 'r')}, so it would put a kink on the axis. ` +
      'Look for a bare r, or for a single component in place of a tensor.'
    );
  }
  const inZ = trial.system.params.eqsym ? firstOfWrongParity(parts, 'z', trial, points, 1e-9)?.item : undefined;
  return (
    inZ &&
    `${inZ.label} breaks eqsym: it is not ${spellParity(inZ, 'z')}. Look for a bare z, or for a pseudoscalar or ` +
      'pseudovector that was made without its mirror sign of -1. Or set eqsym = .false.'
  );
}

/** An equation with a second derivative of the matter's own fields needs data from outside the grid. */
function lacksBoundary(matter: MatterFields, { boundtype }: Params): string | undefined {
  const { equations } = matter;
  const option = boundtype === 'radiative' ? 'outgoingRhs' : 'needsBoundary';
  if (boundtype === 'none' || equations.some((equation) => equation[option])) return undefined;
  const names = fieldsOf(matter).map(({ name }) => name);
  const wave = equations.find(({ rhs }) =>
    [...nodesOf([rhs])].some(
      (node) => node.kind === 'field' && node.operator === 'zz' && names.includes(node.field.name),
    ),
  );
  return (
    wave &&
    `the equation of ${wave.field.name} has second derivatives, but no equation has ${option}, so boundtype = ` +
      `${boundtype} does not act on this matter. Give it { outgoingRhs: outgoingWave(variable, 1), needsBoundary: true }.`
  );
}

/** Built-in data leave the fields of a plug-in at zero, and take that for empty space. */
function energyOfEmptySpace({ density }: MatterFields, system: System, places: Places): string | undefined {
  const found = firstNonzero([scalarPart('density', density)], trialFields(system, [], places.width), places.boundary);
  return (
    found &&
    `|density| is ${brief(found.size, 3)} where all its fields are zero, as idata = ${system.params.idata} leaves them. ` +
      'Those data allow for no such energy. Make it vanish there, or give the matter initial data of its own.'
  );
}

function readsOtherMatter(matter: MatterFields, system: System): boolean {
  const others = new Set(fieldsOf(system.matter).map(({ name }) => name));
  for (const { name } of fieldsOf(matter)) others.delete(name);
  const nodes = nodesOf(partsOf(matter).map(({ expr }) => expr));
  return [...nodes].some((node) => node.kind === 'field' && others.has(node.field.name));
}

/** Tells only the first error, since the later checks would tell of its consequences. */
export function checkMatter(model: MatterModel, problems: InputProblems, run: RunOutline): void {
  const { system, registry, checkpoint } = run;
  const { params, slice, transport } = system;
  const spacetime = spacetimeOf(params, slice, transport);
  const matter = model.fields(params, spacetime);
  const fields = fieldsOf(matter);
  const parts = partsOf(matter);
  const places = placesOn(run.grids.slice(0, 1));
  const points = places.points.slice(0, pointCount);
  const trial = trialFields(system, fieldsOf(system.matter), places.width);
  // Other kinds of matter are left at zero, so that no energy is exchanged with them.
  const alone = system.matter.kindCount > 1 ? trialFields(system, fields, places.width) : trial;
  // Without angmom, whether a field such as Maxwell's rotates depends on its data. The checks of the data tell.
  const dependsOnData = !params.angmom && fields.some(({ radialPower }) => radialPower);
  const remedy = 'add an equation for it, or add the matter that has it to mattertype.';

  const error =
    unstoredRead([...parts, ...outputsOf(matter)], system, remedy) ??
    stressNotSymmetric(matter, trial, points) ??
    wrongParity(parts, trial, places, points) ??
    (dependsOnData ? undefined : droppedRotation(matter, alone, points));
  if (error) return problems.error('mattertype', `the matter ${model.name}: ${error}`);

  const isDynamic = params.spacetime === 'dynamic';
  const hasVectors = fields.some(({ parity }) => parity.r < 0);
  // The energy of a coupling may have been given to either kind.
  const conserved = readsOtherMatter(matter, system) ? system.matter : matter;
  const family = checkpoint ? undefined : registry.family(params);
  const warnings = [
    isDynamic && notConserved(conserved, hasVectors, spacetime, alone, points),
    isDynamic && family && !family.plugin && energyOfEmptySpace(matter, system, places),
    lacksBoundary(matter, params),
  ];
  for (const warning of warnings) if (warning) problems.warning('mattertype', `the matter ${model.name}: ${warning}`);
}
