/** Finds the parameter that does most to make a run costly. */
import { gridsOf } from '../../mesh/layout.js';
import { boxNumbers } from '../../mesh/moving-boxes.js';
import { lastStepOf, unlimitedSteps } from '../../params/run-length.js';
import type { AllParams } from '../../modules.js';
import { series } from '../../params/wording.js';
import { outputForms } from '../../diagnostics/fields/output-plan.js';
import type { Workload } from './workload.js';

type NumberName = { [Name in keyof AllParams]: AllParams[Name] extends number ? Name : never }[keyof AllParams];

export interface Suspect {
  readonly name: NumberName;
  readonly remedy: string;
  /** What an ordinary run would have in place of this parameter, and of those that go with it. */
  readonly ordinary: Partial<AllParams>;
}

/** Round figures for a run of ordinary size. They only rank the suspects, and limit nothing. */
const usual = { steps: 10_000, dtfac: 0.25, levels: 4, side: 200, interval: 100, icniter: 3, cartesianSide: 100 };

/** Which of the two parameters ends the run. */
export const lengthName = (params: AllParams): 'Nt' | 'tfinal' =>
  params.tfinal > 0 && (params.Nt === unlimitedSteps || lastStepOf(params) < params.Nt) ? 'tfinal' : 'Nt';

function suspectsIn(params: AllParams): Suspect[] {
  /** Parameters that may be too high together. The largest of them is the one that is blamed. */
  const tooHigh = (names: NumberName[], most: number, why = ''): Suspect => ({
    name: names.reduce((largest, name) => (params[name] > params[largest] ? name : largest)),
    remedy: `Lower ${series(names, 'or')}${why}`,
    ordinary: Object.fromEntries(names.map((name) => [name, Math.min(params[name], most)])),
  });
  const tooLow = (name: NumberName, least: number, otherwise = ''): Suspect => ({
    name,
    remedy: `Raise ${name}${otherwise}`,
    ordinary: { [name]: Math.max(params[name], least) },
  });
  const spacing = Math.max(params.dr0, params.dz0);
  const doubling = ', since each level takes twice the steps of the one before';
  return [
    lengthName(params) === 'Nt'
      ? tooHigh(['Nt'], usual.steps)
      : tooHigh(['tfinal'], usual.steps * usual.dtfac * spacing),
    tooLow('dtfac', usual.dtfac),
    tooLow('dr0', spacing),
    tooLow('dz0', spacing),
    tooHigh(['icniter'], usual.icniter),
    tooHigh(['Nrtotal', 'Nztotal'], usual.side),
    tooHigh(['Nl0'], usual.levels, doubling),
    ...boxNumbers(params).flatMap((box) => [
      tooHigh([`Nl${box}`], usual.levels, doubling),
      tooHigh([`Nrbox${box}`, `Nzbox${box}`], usual.side),
    ]),
    ...outputForms.map((form) => tooLow(`Noutput${form}`, usual.interval, `, or list fewer arrays in outvars${form}`)),
    tooLow('Ncheckpoint', 10 * usual.interval, params.checkpointkeep === 0 ? ', or set checkpointkeep' : ''),
    tooLow('ahfind_every', usual.interval),
    tooHigh(['Nxx', 'Nyy', 'Nzz'], usual.cartesianSide),
  ];
}

/** Makes the run ordinary in every way, and then puts back one suspect at a time. The one that costs most is to blame. */
export function culpritOf(work: Workload, costOf: (work: Workload) => number): Suspect {
  const suspects = suspectsIn(work.params);
  const costs = suspects.map((kept) => {
    const changes = suspects.filter((other) => other !== kept).map(({ ordinary }) => ordinary);
    const params = changes.reduce<AllParams>((changed, change) => ({ ...changed, ...change }), work.params);
    return costOf({ ...work, params, grids: gridsOf(params), firstStep: 0, lastStep: lastStepOf(params) });
  });
  return suspects[costs.indexOf(Math.max(...costs))];
}
