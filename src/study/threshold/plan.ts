/** The runs of a threshold search, and what their directories say of them. */
import { isVacuum } from '../../params/core/selectors.js';
import { registryWith } from '../../plugins/load.js';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { bestEffort } from '../../io/best-effort.js';
import { hasLevelsOnDemand } from '../../params/run-length.js';
import type { AllParams } from '../../modules.js';
import type { Request } from '../../run/setup.js';
import { caseOf, outcomeOf, resolveRequest, studyFolder } from '../case.js';
import type { Case, Outcome } from '../case.js';
import { intervalOf } from '../variation.js';
import { ascending } from './bracket.js';
import type { Goal, Verdict } from './bracket.js';
import { withFixedSetup } from '../fixed-setup.js';

/** The result that scales as |p - p*|^(-power gamma). */
export interface Peak {
  readonly name: 'peak_density' | 'peak_kretschmann';
  readonly power: number;
}

export interface ThresholdPlan extends Goal {
  readonly folder: string;
  readonly name: string;
  readonly peak: Peak;
  /** The array whose sign changes with each echo. Vacuum has none. */
  readonly field?: string;
  readonly caseAt: (value: number) => Case;
}

function stoppingRules(params: AllParams): string[] {
  const needed = [
    ...(params.stopwhen.includes('horizon') ? [] : ['collapse']),
    'dispersal',
    ...(hasLevelsOnDemand(params) ? ['unresolved'] : []),
  ];
  return [...new Set([...params.stopwhen, ...needed])];
}

/** `autosetup` chooses for a value inside the bracket, and for runs that stop at their outcome. */
function withSharedSetup(base: Request, name: string, ends: readonly number[]): Request {
  // Not the very middle, where a symmetric bracket would give the data a symmetry that no other value has.
  const setting = `${name}=${0.4 * Math.min(...ends) + 0.6 * Math.max(...ends)}`;
  const { params, problems, automatic } = resolveRequest({ ...base, overrides: [...base.overrides, setting] });
  if (!automatic) return base;
  problems.throwIfErrors();
  // In a strong gravitational wave the lapse may pass through zero and come back.
  const collapse = isVacuum(params) ? 'horizon' : 'collapse';
  return withFixedSetup(base, [setting, `stopwhen=${[...params.stopwhen, collapse, 'dispersal'].join(',')}`]);
}

export function planThreshold(asked: Request, flag: string, digits: number): ThresholdPlan {
  const registry = registryWith(asked.plugins);
  const { name, ends } = intervalOf(flag, registry.table);
  const base = withSharedSetup(asked, name, ends);
  const { params, problems } = resolveRequest({ ...base, overrides: [...base.overrides, `${name}=${ends[0]}`] });
  // The additions below would replace a misspelt list, and hide the mistake.
  problems.throwIfErrors();
  const folder = studyFolder(params, 'threshold');
  const field = params.mattertype
    .map((kind) => registry.ofKind('matter').find((model) => model.name === kind)?.echoingArray)
    .find((array) => array !== undefined);
  const peak: Peak = isVacuum(params) ? { name: 'peak_kretschmann', power: 4 } : { name: 'peak_density', power: 2 };
  const rules = stoppingRules(params);
  const arrays = [...new Set([...params.outvars0D, ...(field ? [field] : [])])];
  // A list that needs no addition is left as given, so that a mistake in it is told at its own line.
  const additions = [
    ...(rules.length > params.stopwhen.length ? [`stopwhen=${rules.join(',')}`] : []),
    ...(arrays.length > params.outvars0D.length ? [`outvars0D="${arrays.join(',')}"`] : []),
  ];
  const cases = new Map<number, Case>();
  function caseAt(value: number): Case {
    const setting = `${name}=${value}`;
    const run = cases.get(value) ?? caseOf(base, [setting, ...additions], join(folder, setting));
    cases.set(value, run);
    return run;
  }
  return { folder, name, ends, digits, peak, field, caseAt };
}

/** Undefined for a run that has not yet ended. */
export function verdictOf({ status, outcome }: Outcome): Verdict | undefined {
  if (status === 'diverged') return 'undecided';
  if (status !== 'finished') return undefined;
  if (outcome === 'collapse' || outcome === 'horizon') return 'collapsed';
  return outcome === 'dispersal' ? 'dispersed' : 'undecided';
}

/** Every run in the folder that has these parameters, whichever search made it. The lowest value first. */
export function runsIn({ folder, name, caseAt }: ThresholdPlan): Map<number, Outcome> {
  const entries = (bestEffort(() => readdirSync(folder)) ?? []).filter((entry) => entry.startsWith(`${name}=`));
  const values = entries.map((entry) => Number(entry.slice(name.length + 1))).filter(Number.isFinite);
  const runs = ascending(values).map((value) => [value, outcomeOf(caseAt(value))] as const);
  return new Map(runs.filter(([, { status }]) => status !== 'pending'));
}

export function verdictsOf(runs: ReadonlyMap<number, Outcome>): Map<number, Verdict> {
  const verdicts = new Map<number, Verdict>();
  for (const [value, outcome] of runs) {
    const verdict = verdictOf(outcome);
    if (verdict) verdicts.set(value, verdict);
  }
  return verdicts;
}
