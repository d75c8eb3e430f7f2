import { assignParameters } from './assign.js';
import { checkBlackHoles } from './black-hole-rules.js';
import { InputProblems } from './input-problems.js';
import { checkFormulas } from './formulas/checks.js';
import { reconcileGauge } from './gauge-rules.js';
import { checkElectric } from './electric-rules.js';
import { checkMatter } from './matter-rules.js';
import { checkGridSize, checkPasses, enforceRanges } from './ranges.js';
import { hasEffect, noteIdleParameters } from './relevance.js';
import type { ParameterSource } from './source.js';
import { statementsOf } from './statements.js';
import { reconcileStopping } from './run-length.js';
import { defaultParams, type Params } from './table.js';

/** Switches that are turned back where they have no effect, so that the physics can read them unconditionally. */
const resetWhenIdle = ['evolveH', 'duplicate_bhs', 'boson_L'] as const;

/**
 * Reads and checks a parameter file and its `name=value` overrides. Mistakes are collected, not thrown: a bad value
 * leaves the default in place, so callers can add checks of their own before `findings.throwIfErrors()`.
 */
export function resolveParameters(
  source: ParameterSource,
  overrides: readonly string[],
): { params: Params; problems: InputProblems } {
  const problems = new InputProblems(source.name);
  const statements = statementsOf(source, overrides);
  if (statements.length === 0) {
    problems.warningAt({ label: source.name, order: 0 }, 'warning', 'no parameter is set, so all have their defaults.');
  }

  const params = assignParameters(statements, problems);
  reconcileGauge(params, problems);
  noteIdleParameters(params, problems);
  enforceRanges(params, problems);
  for (const name of resetWhenIdle)
    if (!hasEffect(name, params)) Object.assign(params, { [name]: defaultParams[name] });

  reconcileStopping(params, problems);
  checkGridSize(params, problems);
  checkPasses(params, problems);
  checkFormulas(params, problems);
  checkBlackHoles(params, problems);
  checkMatter(params, problems);
  checkElectric(params, problems);
  return { params, problems };
}
