/** The check on a puncture at the origin of a pulse of matter. */
import { matterValues } from '../initial/matter-values.js';
import type { SliceData } from '../model/initial-data.js';
import type { RunOutline } from '../model/module.js';
import type { Params } from '../params/core.js';
import type { InputProblems } from '../params/input-problems.js';
import { evaluation, substitution } from '../symbolic/calculus.js';
import { zero } from '../symbolic/expr.js';

/** The share of the hole's mass that a potential may add in the cells around the puncture. */
const negligibleShare = 1e-6;

/**
 * A puncture is the far end of another, infinite space. If the field's potential does not vanish there, it fills that
 * space and holds infinite energy.
 */
export function checkPotentialAtPuncture(
  params: Params & { readonly BH1mass: number },
  problems: InputProblems,
  { registry, system, grids, checkpoint }: RunOutline,
  pulse: Pick<SliceData, 'matter'>,
): void {
  if (checkpoint) return;
  const fields = matterValues(system, pulse);
  const cell = Math.min(...grids.map(({ r, z }) => Math.min(r.spacing, z.spacing)));
  const numbers: Readonly<Record<string, unknown>> = params;
  const withFields = substitution((leaf) =>
    leaf.kind === 'field' ? (fields.get(leaf.field.name) ?? zero) : undefined,
  );
  const atPuncture = evaluation((leaf) => (leaf.kind === 'runtimeConstant' ? Number(numbers[leaf.name]) : 1e-8 * cell));
  for (const name of registry.ofKind('matter', params).flatMap(({ potentials }) => potentials ?? [])) {
    const V = atPuncture(withFields(system.matter.arrays[name]));
    // The mass that it adds is ∫ V ψ⁵ 4π R² dR with ψ = M / 2R, from half a cell outward.
    const addedMass = (8 * Math.PI * Math.abs(V) * (params.BH1mass / 2) ** 5) / cell ** 2;
    if (addedMass > negligibleShare * params.BH1mass) {
      problems.error(
        'idata',
        `the initial data (idata = ${params.idata}) cannot be used: the field's potential is ${V.toPrecision(3)} at ` +
          'the puncture, where it must vanish or the mass grows without bound as the grid is refined. Move the ' +
          'pulse away from the origin, or make it narrower.',
      );
    }
  }
}
