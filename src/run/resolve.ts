/** From a parameter file to the checked values of all parameters. */
import { assignWithChoices } from '../autosetup/apply.js';
import type { Resolved } from '../autosetup/apply.js';
import { checkRequiredMatter } from '../initial/required-matter.js';
import type { Registry } from '../model/registry.js';
import { builtIn } from '../modules.js';
import { checkFormulas } from '../params/formulas/checks.js';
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
  wantsResume = false,
): Resolved {
  const { table } = registry;
  const statements = statementsOf(source, overrides);
  const resolved = assignWithChoices(source.name, statements, registry, wantsResume);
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
