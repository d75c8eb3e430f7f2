/** The frequency at which matter at rest swings, from its equations. So it is found for a plug-in's matter too. */
import { inTermsOf, valuesFor } from '../initial/stored-values.js';
import { flatSpace } from '../model/initial-data.js';
import type { Values } from '../params/condition.js';
import type { System } from '../spacetime/system.js';
import { derivativeBy, evaluation } from '../symbolic/calculus.js';
import { valueOf } from '../symbolic/expr.js';

/** So far from the axis, terms in 1/r are negligible in any units. */
const farAway = 1e100;

/** For small fields in flat space, ∂t u = a v and ∂t v = -b u swing with the frequency √(ab). This is the largest. */
export function fieldMassOf(system: System): number {
  const { equations } = system.matter;
  const params: Values = system.params;
  const inVacuum = inTermsOf(system, valuesFor(system, flatSpace));
  const value = evaluation((leaf) => (leaf.kind === 'runtimeConstant' ? Number(params[leaf.name] ?? 1) : farAway));
  const couplings = equations.map(({ field }) => {
    const byField = derivativeBy(valueOf(field));
    return equations.map(({ rhs }) => value(inVacuum(byField(rhs))));
  });
  const squares = couplings.flatMap((row, u) => row.slice(0, u).map((coupling, v) => -coupling * couplings[v][u]));
  return Math.sqrt(Math.max(0, ...squares.filter((square) => square > 1 / farAway && square < Infinity)));
}
