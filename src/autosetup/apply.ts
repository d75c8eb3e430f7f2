/** Adds the choices of `autosetup` to the statements of a file, as if the file had held them. */
import { bestEffort } from '../io/best-effort.js';
import { newestCheckpoint, openCheckpoint } from '../io/checkpoint/open.js';
import type { Registry } from '../model/registry.js';
import type { AllParams } from '../modules.js';
import { assignParameters } from '../params/assign.js';
import type { Value, Values } from '../params/condition.js';
import { InputProblems } from '../params/input-problems.js';
import { enforceRanges } from '../params/ranges.js';
import type { Statement } from '../params/statements.js';
import type { Choices } from './choices.js';
import { chooseSetup } from './choose.js';
import type { Grade } from './grades.js';
import { inheritedSetup, warningsOfLongerRun } from './inherited.js';
import { linesOf } from './text.js';
import type { AutomaticSetup } from './text.js';

export interface Resolved {
  readonly params: AllParams;
  readonly problems: InputProblems;
  /** Only under `autosetup`. */
  readonly automatic?: AutomaticSetup;
}

type Chosen = Pick<Choices, 'made' | 'warnings'> & { readonly keptGrade?: AllParams['autosetup'] };

/** A checkpoint that cannot be opened is passed over here. The checks of the set-up say what is wrong with it. */
function chosenFor({ params, problems }: Resolved, grade: Grade, registry: Registry, wantsResume: boolean): Chosen {
  const isGiven = (name: string): boolean => problems.isGiven(name);
  const resumed = wantsResume ? bestEffort(() => newestCheckpoint(params.directory).checkpoint) : undefined;
  if (!resumed && params.idata !== 'checkpoint') return chooseSetup(params, isGiven, grade, registry);
  const checkpoint = resumed ?? bestEffort(() => openCheckpoint(params.checkpointfile));
  if (!checkpoint) return { made: [], warnings: [] };

  const made = inheritedSetup(registry.table, checkpoint, resumed !== undefined, isGiven);
  const warnings = warningsOfLongerRun(checkpoint, params.tfinal);
  const keptGrade = (checkpoint.parameters.autosetup ?? 'none') as AllParams['autosetup'];
  if (keptGrade !== grade && (resumed || keptGrade !== 'none'))
    warnings.push(`autosetup = ${grade} has no effect: a run from a checkpoint keeps the set-up that it began with.`);
  return { made, warnings, keptGrade: resumed && keptGrade };
}

/** The values of the statements. Under `autosetup`, they are read a second time, after its choices. */
export function assignWithChoices(
  fileName: string,
  statements: readonly Statement[],
  registry: Registry,
  wantsResume: boolean,
): Resolved {
  const { table } = registry;
  function assigned(all: readonly Statement[]): Resolved {
    const problems = new InputProblems(fileName);
    return { params: assignParameters(table, all, problems) as AllParams, problems };
  }
  const first = assigned(statements);
  const grade = first.params.autosetup;
  if (grade === 'none') return first;

  // Definitions of arrays are not marked as given, but they replace the default.
  const isGiven = ([name, value]: [string, Value]): boolean =>
    name !== 'autosetup' && (first.problems.isGiven(name) || value !== table.defaults[name]);
  const given = Object.fromEntries(Object.entries(first.params as Values).filter(isGiven));
  enforceRanges(table, first.params, first.problems);
  const { made: choices, warnings, keptGrade = grade } = chosenFor(first, grade, registry, wantsResume);
  const isUnusable = (value: Value): boolean => typeof value === 'number' && !Number.isFinite(value);
  if (choices.some(({ values }) => Object.values(values).some(isUnusable))) {
    first.problems.error(
      'autosetup',
      'autosetup cannot work with lengths or times this large or small. Check their exponents.',
    );
    first.problems.throwIfErrors();
  }

  const place = { label: `${fileName} (autosetup)`, order: -1 };
  const added = choices
    .flatMap(({ values }) => linesOf(table, values))
    .map((text): Statement => ({ place, text, typed: text, isOverride: false }));
  const { params, problems } = assigned([...added, ...statements]);
  for (const warning of warnings) problems.warning('autosetup', warning);
  return { params: { ...params, autosetup: keptGrade }, problems, automatic: { grade, given, choices } };
}
