/** From a parameter file to the checked values of all parameters. */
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

/**
 * Reads and checks a parameter file and its `name=value` overrides. Mistakes are collected, not thrown: a bad value
 * leaves the default in place, so callers can add checks of their own before `problems.throwIfErrors()`.
 */
export function resolveParameters(
  source: ParameterSource,
  overrides: readonly string[],
  registry: Registry = builtIn,
): { params: AllParams; problems: InputProblems } {
  const { table } = registry;
  const problems = new InputProblems(source.name);
  const statements = statementsOf(source, overrides);
  if (statements.length === 0) {
    problems.warningAt({ label: source.name, order: 0 }, 'warning', 'no parameter is set, so all have their defaults.');
  }

  const params = assignParameters(table, statements, problems) as AllParams;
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
  return { params, problems };
}
