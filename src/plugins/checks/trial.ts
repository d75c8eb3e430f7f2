/** A slice on which every stored field is a formula. Any expression can be evaluated on it, with exact derivatives. */
import type { Values } from '../../params/condition.js';
import type { Point } from '../../params/formulas/samples.js';
import type { Assignments } from '../../spacetime/projection.js';
import type { System } from '../../spacetime/system.js';
import { rotated } from '../../symbolic/axisymmetry.js';
import { derivation, dr, dz } from '../../symbolic/calculus.js';
import type { Transform } from '../../symbolic/calculus.js';
import { add, div, mul, r, runtimeConstant, zero } from '../../symbolic/expr.js';
import type { Axis, Expr, FieldOperator } from '../../symbolic/node.js';
import { asTensor, Tensor } from '../../symbolic/tensor.js';
import { tabulate } from './sampler.js';
import type { Sample } from './sampler.js';

/** The parts of a trial that can be switched off. */
export type Switch = 'correction' | 'curvature' | 'shift' | 'lapse' | 'metric';

/** A factor that is 1, or 0 while that part is switched off. */
export const switchFor = (name: Switch): Expr => runtimeConstant(`trial.${name}`);

/** The program's own run-time constants, such as `step.dt`, have a dot in their names. No parameter has. */
export const isProgramConstant = (name: string): boolean => name.includes('.');

export class Trial {
  /** ∂r and ∂z. They differentiate the formulas, so a field can have any number of derivatives. */
  readonly along: Readonly<Record<Axis, Transform>>;
  readonly #formulas: Map<string, Expr>;

  /** Of two formulas for a field, the later one counts. A formula may read other fields. */
  constructor(
    readonly system: System,
    formulas: Assignments,
  ) {
    this.#formulas = new Map(formulas.map(([field, formula]) => [field.name, formula]));
    const along = (axis: Axis, plain: Transform): Transform =>
      derivation((leaf) => {
        if (leaf.kind !== 'field') return plain(leaf);
        const formula = this.#formulas.get(leaf.field.name);
        return formula ? this.along[axis](this.apply(leaf.operator, formula)) : leaf;
      });
    this.along = { r: along('r', dr), z: along('z', dz) };
  }

  /** What the operator's stencil tends to on a fine grid. */
  apply(operator: FieldOperator, f: Expr): Expr {
    const { velocity } = this.system.transport;
    if (operator === 'value') return f;
    if (operator === 'dissipate') return zero;
    if (operator === 'advect') return add(mul(velocity.r, this.along.r(f)), mul(velocity.z, this.along.z(f)));
    return [...operator.replace('upwind-', '')].reduce((result, axis) => this.along[axis as Axis](result), f);
  }

  /** ∂_k T, as `partial` gives it. */
  partial(value: Tensor | Expr): Tensor {
    const t = asTensor(value);
    const derivatives = [t.map(this.along.r), rotated(t).map((each) => div(each, r)), t.map(this.along.z)];
    return new Tensor(['_', ...t.positions], (k, ...indices) => derivatives[k].at(...indices));
  }

  /** For each expression, its samples at all the points. A field that has no formula is NaN. */
  sample(exprs: readonly Expr[], points: readonly Point[], switchedOff?: Switch): Sample[][] {
    const params: Values = this.system.params;
    return tabulate(exprs, points, (leaf) => {
      if (switchedOff && leaf === switchFor(switchedOff)) return 0;
      if (leaf.kind === 'runtimeConstant') return isProgramConstant(leaf.name) ? 1 : Number(params[leaf.name]);
      const formula = leaf.kind === 'field' ? this.#formulas.get(leaf.field.name) : undefined;
      return leaf.kind === 'field' && formula ? this.apply(leaf.operator, formula) : NaN;
    });
  }
}
