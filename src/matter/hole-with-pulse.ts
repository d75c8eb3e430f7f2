/** A puncture at the origin and a matter pulse, both at rest: ψ = 1 + M / 2R + u, where the constraint gives u. */
import { Failure } from '../failure.js';
import { gridsOf } from '../mesh/layout.js';
import type { System } from '../spacetime/system.js';
import { evaluation, substitution } from '../symbolic/calculus.js';
import { zero } from '../symbolic/expr.js';
import { withConstraintSolved } from '../initial/constraint.js';
import { flatSpace } from '../initial/initial-data.js';
import type { InitialData } from '../initial/initial-data.js';
import { schwarzschild } from '../initial/families/brill-lindquist.js';

/** The share of the hole's mass that a potential may add in the cells around the puncture. */
const negligibleShare = 1e-6;

/** The puncture is another infinity, so a potential that does not vanish there holds infinite energy. */
function refusePotentialAtPuncture({ params, matter }: System, fields: InitialData['matter']): void {
  const cell = Math.min(...gridsOf(params).map(({ r, z }) => Math.min(r.spacing, z.spacing)));
  const numbers: Readonly<Record<string, unknown>> = params;
  const withFields = substitution((leaf) => (leaf.kind === 'field' ? (fields[leaf.field.name] ?? zero) : undefined));
  const atPuncture = evaluation((leaf) => (leaf.kind === 'uniform' ? Number(numbers[leaf.name]) : 1e-8 * cell));
  for (const name of ['scalar_V', 'complex_V'].filter((potential) => potential in matter.arrays)) {
    const V = atPuncture(withFields(matter.arrays[name]));
    // The integral of V (M / 2R)⁵ from half a cell outward.
    const addedMass = (8 * Math.PI * Math.abs(V) * (params.BH1mass / 2) ** 5) / cell ** 2;
    if (addedMass > negligibleShare * params.BH1mass) {
      throw new Failure(
        'input',
        `The initial data (idata = ${params.idata}) cannot be used: the field's potential is ${V.toPrecision(3)} at ` +
          'the puncture, where it must vanish or the mass grows without bound as the grid is refined. Move the ' +
          'pulse away from the origin, or make it narrower.',
      );
    }
  }
}

export function holeWithPulse(system: System, matter: InitialData['matter']): InitialData {
  refusePotentialAtPuncture(system, matter);
  return withConstraintSolved(system, schwarzschild(system.params).psi, () => ({ ...flatSpace, matter }));
}
