/** From a parameter file to the checked values of all parameters. */
import { chooseSetup } from '../autosetup/choose.js';
import type { Grade } from '../autosetup/grades.js';
import { inheritedSetup, warningsOfLongerRun } from '../autosetup/inherited.js';
import { linesOf } from '../autosetup/text.js';
import type { AutomaticSetup } from '../autosetup/text.js';
import { bestEffort } from '../io/best-effort.js';
import type { Checkpoint } from '../io/checkpoint/checkpoint.js';
import { newestCheckpoint, openCheckpoint } from '../io/checkpoint/open.js';
import type { Value, Values } from '../params/condition.js';
import type { Statement } from '../params/statements.js';
import { checkRequiredMatter } from '../initial/required-matter.js';
import type { Registry } from '../model/registry.js';
import { builtIn } from '../modules.js';
import type { AllParams } from '../modules.js';
import { assignParameters } from '../params/assign.js';
import { checkFormulas } from '../params/formulas/checks.js';
import { InputProblems } from '../params/input-problems.js';
import { checkGridSize, checkPasses, checkSolver, enforceRanges } from '../params/ranges.js';
import { noteIdleParameters, resetIdleParameters } from '../params/relevance.js';
import { reconcileStopping } from '../params/run-length.js';
import type { ParameterSource } from '../params/source.js';
import { statementsOf } from '../params/statements.js';

export interface Resolved {
  readonly params: AllParams;
  readonly problems: InputProblems;
  /** Only under `autosetup`. */
  readonly automatic?: AutomaticSetup;
}

function assigned(source: ParameterSource, statements: readonly Statement[], { table }: Registry): Resolved {
  const problems = new InputProblems(source.name);
  return { params: assignParameters(table, statements, problems) as AllParams, problems };
}

/** The checkpoint that the run starts from. If it cannot be opened, the checks of the set-up say why. */
function checkpointFor(params: AllParams, isResumed: boolean): Checkpoint | undefined {
  if (isResumed) return bestEffort(() => newestCheckpoint(params.directory).checkpoint);
  return params.idata === 'checkpoint' ? bestEffort(() => openCheckpoint(params.checkpointfile)) : undefined;
}

/** Reads the statements again, after those that `autosetup` adds. `first` is their first reading, and is used up. */
function withAutosetup(
  source: ParameterSource,
  statements: readonly Statement[],
  first: Resolved,
  grade: Grade,
  registry: Registry,
  wantsResume: boolean,
): Resolved {
  const { table } = registry;
  const { params, problems } = first;
  const isGiven = (name: string): boolean => problems.isGiven(name);
  const isKept = (name: string): boolean =>
    name !== 'autosetup' && (isGiven(name) || (params as Values)[name] !== table.defaults[name]);
  const given = Object.fromEntries(Object.entries(params).filter(([name]) => isKept(name)));
  enforceRanges(table, params, problems);

  const resumed = wantsResume ? checkpointFor(params, true) : undefined;
  const checkpoint = resumed ?? checkpointFor(params, false);
  const { made: choices, warnings } = checkpoint
    ? {
        made: inheritedSetup(table, checkpoint, resumed !== undefined, isGiven),
        warnings: warningsOfLongerRun(checkpoint, params.tfinal),
      }
    : params.idata === 'checkpoint'
      ? { made: [], warnings: [] }
      : chooseSetup(params, isGiven, grade, registry);
  const isUnusable = (value: Value): boolean => typeof value === 'number' && !Number.isFinite(value);
  if (choices.some(({ values }) => Object.values(values).some(isUnusable))) {
    problems.error(
      'autosetup',
      'autosetup cannot work with lengths or times this large or small. Check their exponents.',
    );
    problems.throwIfErrors();
  }
  const place = { label: `${source.name} (autosetup)`, order: -1 };
  const added = choices
    .flatMap(({ values }) => linesOf(table, values))
    .map((text): Statement => ({ place, text, typed: text, isOverride: false }));
  const resolved = assigned(source, [...added, ...statements], registry);
  for (const warning of warnings) resolved.problems.warning('autosetup', warning);
  // A resumed run keeps its grade, and its record says so.
  const earlier = (resumed?.parameters.autosetup ?? 'none') as AllParams['autosetup'];
  if (resumed && earlier !== grade) {
    resolved.problems.warning(
      'autosetup',
      `autosetup = ${grade} has no effect: a resumed run keeps the set-up that it began with.`,
    );
    Object.assign(resolved.params, { autosetup: earlier });
  }
  return { ...resolved, automatic: { grade, given, choices } };
}

/**
 * Reads and checks a parameter file and its `name=value` overrides. Mistakes are collected, not thrown: a bad value
 * leaves the default in place, so callers can add checks of their own before `problems.throwIfErrors()`.
 */
export function resolveParameters(
  source: ParameterSource,
  overrides: readonly string[],
  registry: Registry = builtIn,
  wantsResume = false,
): Resolved {
  const { table } = registry;
  const statements = statementsOf(source, overrides);
  const first = assigned(source, statements, registry);
  const grade = first.params.autosetup;
  const resolved = grade === 'none' ? first : withAutosetup(source, statements, first, grade, registry, wantsResume);
  const { params, problems } = resolved;
  if (statements.length === 0) {
    problems.warningAt({ label: source.name, order: 0 }, 'warning', 'no parameter is set, so all have their defaults.');
  }

  for (const module of registry.selected(params)) module.reconcile?.(params, problems, registry);
  noteIdleParameters(table, params, problems);
  enforceRanges(table, params, problems);
  resetIdleParameters(table, params);
  reconcileStopping(params, problems);

  checkGridSize(params, problems);
  checkPasses(params, problems);
  checkFormulas(table, params, problems);
  checkSolver(table, params, problems);
  const unfit = checkRequiredMatter(params, problems, registry) ? undefined : registry.family(params);
  for (const module of registry.selected(params)) if (module !== unfit) module.check?.(params, problems);
  return resolved;
}
