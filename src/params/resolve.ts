import { assignParameters } from './assign.js';
import { checkBlackHoles } from './black-hole-rules.js';
import { Findings } from './findings.js';
import { checkFormulas } from './formula-rules.js';
import { reconcileGauge } from './gauge-rules.js';
import { checkElectric } from './electric-rules.js';
import { checkMatter } from './matter-rules.js';
import { checkGridSize, checkPasses, enforceRanges } from './ranges.js';
import { hasEffect, noteIdleParameters } from './relevance.js';
import type { ParameterSource } from './source.js';
import { statementsOf } from './statements.js';
import { reconcileStopping } from './stopping-rules.js';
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
): { params: Params; findings: Findings } {
  const findings = new Findings(source.name);
  const statements = statementsOf(source, overrides);
  if (statements.length === 0) {
    findings.remarkAt({ label: source.name, order: 0 }, 'warning', 'no parameter is set, so all have their defaults.');
  }

  const params = assignParameters(statements, findings);
  reconcileGauge(params, findings);
  noteIdleParameters(params, findings);
  enforceRanges(params, findings);
  for (const name of resetWhenIdle)
    if (!hasEffect(name, params)) Object.assign(params, { [name]: defaultParams[name] });

  reconcileStopping(params, findings);
  checkGridSize(params, findings);
  checkPasses(params, findings);
  checkFormulas(params, findings);
  checkBlackHoles(params, findings);
  checkMatter(params, findings);
  checkElectric(params, findings);
  return { params, findings };
}
