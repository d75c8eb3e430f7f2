/** Evaluates expressions on exact initial data, with exact derivatives and no grid. */
import { builtIn } from '../../src/modules.js';
import { initialValues } from '../../src/initial/initial-values.js';
import { inTermsOf } from '../../src/initial/stored-values.js';
import type { System } from '../../src/spacetime/system.js';
import { evaluation } from '../../src/symbolic/calculus.js';
import type { Expr } from '../../src/symbolic/node.js';

export function onInitialData(system: System) {
  const exact = inTermsOf(system, initialValues(system, builtIn));
  return (r: number, z: number) => {
    const value = evaluation((leaf) => {
      if (leaf.kind === 'coordinate') return { r, z }[leaf.axis];
      if (leaf.kind === 'runtimeConstant' && leaf.name in system.params) return system.params[leaf.name];
      throw new Error(`No value for ${JSON.stringify(leaf)}`);
    });
    return (expr: Expr) => value(exact(expr));
  };
}
