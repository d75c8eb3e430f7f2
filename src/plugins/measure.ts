/** What a plug-in's diagnostic sees of a slice, and the measurements that it can ask for. */
import { absenceOf, arrayNamed, basicArrays } from '../diagnostics/fields/catalogue.js';
import type { Measurement } from '../diagnostics/measurements.js';
import { positionOf } from '../mesh/grid.js';
import { gridsOf } from '../mesh/layout.js';
import type { Registry } from '../model/registry.js';
import { brief } from '../params/wording.js';
import type { Spacetime, StressEnergy } from '../spacetime/matter-fields.js';
import { spacetimeOf } from '../spacetime/matter.js';
import type { System } from '../spacetime/system.js';
import type { Operand } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import type { Tensor } from '../symbolic/tensor.js';
import { isPlainObject, isWord } from './definition.js';
import { built } from './matter.js';

/** The geometry at a point, and the ρ, J^i and S_ij of all the matter together. */
export interface Observed extends Spacetime, StressEnergy {
  /** An array of the spacetime or of the matter, by the name that an output list would give it. */
  readonly array: (name: string) => Expr;
}

export function observedIn(system: System, registry: Registry): Observed {
  const { params, slice, transport, matter } = system;
  const catalogue = basicArrays(system);
  function array(name: string): Expr {
    const absence = absenceOf(String(name), catalogue, params, registry);
    const found = arrayNamed(catalogue, String(name));
    if (absence || !found) throw new Error(absence?.message);
    return found.expr();
  }
  const { density, momentum, stress } = matter;
  return { ...spacetimeOf(params, slice, transport), density, momentum, stress, array };
}

const scalarOf = (value: Tensor | Operand, maker: string): Expr => built(value, '', `The argument of ${maker}`).at();

/** ∫ f √γ d³x, over the whole grid and its mirror image. */
export const integral = (f: Tensor | Operand): Measurement => ({ kind: 'integral', of: scalarOf(f, 'integral') });

/** The largest value at a grid point. Points that a finer grid has taken over are left out. */
export const maximum = (f: Tensor | Operand): Measurement => ({ kind: 'maximum', of: scalarOf(f, 'maximum') });

export const minimum = (f: Tensor | Operand): Measurement => ({ kind: 'minimum', of: scalarOf(f, 'minimum') });

/** The value at a place, interpolated on the finest grid there. */
export function valueAt(f: Tensor | Operand, r: number, z: number): Measurement {
  if (!(r >= 0 && Number.isFinite(r) && Number.isFinite(z)))
    throw new Error('valueAt takes an expression, and then two plain numbers: r, which is 0 or more, and z.');
  return { kind: 'point', of: scalarOf(f, 'valueAt'), r, z };
}

export function checkMeasurements(given: Readonly<Record<string, Measurement>>, { params }: System): void {
  const example = 'such as { mine_total: integral(f) }';
  if (!isPlainObject(given)) throw new Error(`measure must give measurements by name, ${example}.`);
  const [base] = gridsOf(params);
  const [width, top] = [base.r, base.z].map((line) => positionOf(line, line.count - 1));
  const bottom = params.eqsym ? -top : positionOf(base.z, 0);
  for (const [name, each] of Object.entries(given)) {
    if (!isWord(name) || !isPlainObject(each) || !('of' in each))
      throw new Error(
        `${name} is not a measurement. Give a word, and what integral, maximum, minimum or valueAt gives, ${example}.`,
      );
    if (each.kind === 'point' && (each.r > width || each.z > top || each.z < bottom)) {
      const extent = `r = ${brief(width)} and z = ${brief(top)}`;
      throw new Error(
        `${name} is taken at r = ${each.r}, z = ${each.z}, and the grid ends at ${extent}. Move it inward, or enlarge the grid.`,
      );
    }
  }
}
