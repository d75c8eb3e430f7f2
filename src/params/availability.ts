import { holds, is, type SimpleCondition } from '../model/condition.js';
import type { Findings } from './findings.js';
import type { ParameterName, Params } from './table.js';
import { spellValue } from './wording.js';

interface MissingFeature {
  readonly feature: string;
  readonly requestedBy: readonly SimpleCondition[];
}

/** What OllinAxis-BiB does and this version does not. Deleting a row lifts its refusal, and its mark in the manual. */
export const missingFeatures: readonly MissingFeature[] = [
  { feature: 'the rotating boson star', requestedBy: [is('idata', 'rotboson')] },
];

export function checkAvailability(params: Params, findings: Findings): void {
  for (const { feature, requestedBy } of missingFeatures) {
    for (const request of requestedBy.filter((condition) => holds(condition, params))) {
      const name = request.name as ParameterName;
      const problem = `${feature} is not available in this version`;
      findings.error(name, `${name} = ${spellValue(params[name])}: ${problem}. Remove this setting.`);
    }
  }
}
