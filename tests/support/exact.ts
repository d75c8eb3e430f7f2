/** Evaluates expressions on exact initial data, with exact derivatives and no grid. */
import { initialValues } from '../../src/initial/initial-values.js';
import type { System } from '../../src/physics/system.js';
import { dr, dz, evaluation, substitution } from '../../src/symbolic/calculus.js';
import { add, mul, zero } from '../../src/symbolic/expr.js';
import type { Expr } from '../../src/symbolic/node.js';

export function onInitialData(system: System) {
  const { given, differentiated } = initialValues(system);
  const formulas = new Map([...given, ...differentiated].map(([field, value]) => [field.name, value]));
  const { velocity } = system.transport;
  const exact: (expr: Expr) => Expr = substitution((leaf) => {
    if (leaf.kind !== 'field') return undefined;
    const f = exact(formulas.get(leaf.field.name)!);
    if (leaf.operator === 'dissipate') return zero;
    if (leaf.operator === 'advect') return add(mul(exact(velocity.r), dr(f)), mul(exact(velocity.z), dz(f)));
    const axes = leaf.operator === 'value' ? [] : [...leaf.operator.replace('upwind-', '')];
    return axes.reduce((derivative, axis) => (axis === 'r' ? dr : dz)(derivative), f);
  });
  return (r: number, z: number) => {
    const value = evaluation((leaf) => {
      if (leaf.kind === 'coordinate') return { r, z }[leaf.axis];
      if (leaf.kind === 'uniform' && leaf.name in system.params) return system.params[leaf.name];
      throw new Error(`No value for ${JSON.stringify(leaf)}`);
    });
    return (expr: Expr) => value(exact(expr));
  };
}
