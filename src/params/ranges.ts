import type { Values } from './condition.js';
import type { Params } from './core.js';
import type { Range } from './entry.js';
import type { InputProblems } from './input-problems.js';
import { hasEffect } from './relevance.js';
import { ghostPointsOf } from './scheme.js';
import type { Table } from './table.js';
import { spellRange } from './wording.js';

export const isWithin = (value: number, { min = -Infinity, above = -Infinity, max = Infinity }: Range): boolean =>
  value >= min && value > above && value <= max;

/** A number out of range gives way to its default. That is an error only where it would have had an effect. */
export function enforceRanges(table: Table, params: Values, problems: InputProblems): void {
  for (const name of table.names) {
    const entry = table.entries[name];
    if (entry.kind !== 'real' && entry.kind !== 'integer') continue;
    const value = Number(params[name]);
    if (isWithin(value, entry)) continue;
    if (hasEffect(table, name, params)) {
      const reason = entry.because ? `: ${entry.because}` : '';
      problems.error(name, `${name} must be ${spellRange(entry)}, not ${value}${reason}.`);
    }
    Object.assign(params, { [name]: entry.default });
  }
}

/** Far more than anyone needs, who is not studying the integrator itself. */
const manyPasses = 20;

export function checkPasses(params: Params, problems: InputProblems): void {
  if (params.integrator !== 'icn' || params.icniter <= manyPasses) return;
  const problem = `icniter = ${params.icniter} makes a step ${Math.round(params.icniter / 3)} times as slow as 3 does, at the same order`;
  problems.warning('icniter', `${problem}. Use 3, or integrator = rk4 for more accuracy.`);
}

const fewestPoints = 6;

export function checkGridSize(params: Params, problems: InputProblems): void {
  const ghost = ghostPointsOf(params);
  if (params.ghost !== 0 && params.ghost < ghost) {
    problems.note('ghost', `ghost is raised from ${params.ghost} to ${ghost}, which order = ${params.order} needs.`);
  }
  const least = Math.max(ghost + 2, fewestPoints);
  for (const name of ['Nrtotal', 'Nztotal'] as const) {
    if (params[name] >= least || !problems.isValid(name)) continue;
    problems.error(
      name,
      `${name} must be at least ${least}, not ${params[name]}: the stencils of order ${params.order}, ` +
        `with ${ghost} ghost points, do not fit on a smaller grid.`,
    );
  }
}

export function checkSolver(table: Table, params: Params, problems: InputProblems): void {
  if (params.ELL_solver !== 'none' || !hasEffect(table, 'ELL_solver', params)) return;
  problems.error(
    'ELL_solver',
    'these data or this slicing have an elliptic equation to solve. Remove ELL_solver = none.',
  );
}
