/** Tries the run's family of initial data at sample points, while the run is set up. */
import { initialLapse, initialShift } from '../../initial/gauge.js';
import type { InitialGaugeParams } from '../../initial/gauge.js';
import { valuesFor, withUnitDeterminant } from '../../initial/stored-values.js';
import type { InitialData, InitialDataFamily } from '../../model/initial-data.js';
import type { RunOutline } from '../../model/module.js';
import type { InputProblems } from '../../params/input-problems.js';
import { quoted } from '../../params/wording.js';
import type { System } from '../../spacetime/system.js';
import { add, div, mul, one, pow, r, square, z } from '../../symbolic/expr.js';
import type { Expr, Field } from '../../symbolic/node.js';
import { coneOnAxis, kinkOnAxis } from './axis.js';
import { brokenByExactData, brokenBySolvedData, brokenMatterConstraints } from './constraints.js';
import { breaksEqsym, dropped, droppedShift, hasTrace, notFinite, notSymmetric, partsOfData } from './data-values.js';
import { backgroundNotOne, energyAtPuncture, metricNotFlat, sourceNotFalling } from './falloff.js';
import { placesOn } from './places.js';
import type { Places } from './places.js';
import { wrongRead } from './reads.js';
import { droppedRotation } from './rotation.js';
import { switchFor, Trial } from './trial.js';

/** The data, with the lapse and the shift that the run takes from them. A pulse in those is not the family's. */
function dataOf(family: InitialDataFamily, { system, registry }: RunOutline): InitialData {
  const params = { ...(system.params as InitialGaugeParams), lapsepert: 'none', shiftpert: 'none' } as const;
  const data = family.build(system, registry);
  return { ...data, lapse: initialLapse(params, family, data), shift: initialShift(params, family, data) };
}

/** What the solver will find is not known yet. A smooth bump that falls off as it does stands for it. */
function trialOf(system: System, data: InitialData, { width }: Places): Trial {
  const { given, differentiated } = valuesFor(system, system.params.factorhdet ? withUnitDeterminant(data) : data);
  const distance2 = div(add(square(r), mul(1.3, square(z))), (width / 8) ** 2);
  const bump = (falloff = 1): Expr => mul(0.1, switchFor('correction'), pow(add(1, distance2), -falloff / 2));
  const solved = data.solves.flatMap(({ problem: { unknowns, falloffs } }) =>
    unknowns.map((field, n) => [field, bump(falloffs?.[n])] as const),
  );
  return new Trial(system, [...given, ...differentiated, ...solved]);
}

/** As shares of Ã_ij. A linear wave has a trace of second order, which the run removes. A larger one is a mistake. */
const roundingTrace = 1e-6;
const grossTrace = 0.05;

const noBackground =
  'holes lists a black hole, but there is no background, so psi has no puncture. Give one, such as 1 + M / 2R.';

/** Tells only the first error, since the later checks would tell of its consequences. */
export function checkData(problems: InputProblems, run: RunOutline): void {
  const { system, registry } = run;
  const { params } = system;
  const family = registry.family(params);
  if (!family) return;
  const data = dataOf(family, run);
  const solve = data.solves.at(-1);
  const unknowns = data.solves.flatMap(({ problem }) => problem.unknowns);
  const holes = family.holes?.(params) ?? [];
  const places = placesOn(run.grids);
  const trial = trialOf(system, data, places);
  const parts = partsOfData(data);
  const readsField = ({ name }: Field): string | undefined =>
    unknowns.some((unknown) => unknown.name === name)
      ? undefined
      : `the field ${quoted(name)}, which has no value yet. Write the formula that you give it in its place.`;

  const error =
    wrongRead(parts, params, readsField) ??
    notFinite(parts, trial, places) ??
    notSymmetric(data, trial, places) ??
    dropped(data, trial, places) ??
    kinkOnAxis(parts, trial, places) ??
    coneOnAxis(data, trial, places) ??
    breaksEqsym(parts, trial, places) ??
    hasTrace(data, trial, places, grossTrace) ??
    droppedRotation(system.matter, trial, places.points) ??
    (solve && (backgroundNotOne(solve, trial, places) ?? energyAtPuncture(holes, data, trial, places)));
  if (error) return problems.error('idata', `idata = ${family.name}: ${error}`);

  const brokenConstraints = solve ? brokenBySolvedData : brokenByExactData;
  const warnings = [
    droppedShift(data, trial, places),
    hasTrace(data, trial, places, roundingTrace),
    ...(params.spacetime === 'dynamic' ? brokenConstraints(holes, trial, places) : []),
    ...brokenMatterConstraints(holes, trial, places),
    solve && holes.length > 0 && solve.background === one ? noBackground : undefined,
    solve && (metricNotFlat(data, trial, places) ?? sourceNotFalling(solve, trial, places)),
  ];
  for (const warning of warnings) if (warning) problems.warning('idata', `idata = ${family.name}: ${warning}`);
}
