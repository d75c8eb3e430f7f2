/** Finds an expression that reads a field or a number which the run does not have. */
import type { Values } from '../../params/condition.js';
import { didYouMeanName } from '../../params/suggest-name.js';
import { didYouMean } from '../../params/suggest.js';
import { quoted } from '../../params/wording.js';
import type { System } from '../../spacetime/system.js';
import { valueOf } from '../../symbolic/expr.js';
import { operandsOf } from '../../symbolic/node.js';
import type { Expr, Field } from '../../symbolic/node.js';
import { isProgramConstant } from './trial.js';

/** An expression, and what a message calls it. */
export interface Labelled {
  readonly label: string;
  readonly expr: Expr;
}

/** All the nodes that the expressions are made of. */
export function nodesOf(exprs: readonly Expr[]): Set<Expr> {
  const nodes = new Set(exprs);
  // A loop over a set also visits what is added on the way.
  for (const node of nodes) for (const operand of operandsOf(node)) nodes.add(operand);
  return nodes;
}

/** `problemWith` completes the sentence "X reads ...", for a field that may not be read. */
export function wrongRead(
  items: readonly Labelled[],
  params: Values,
  problemWith: (field: Field) => string | undefined,
): string | undefined {
  function problemAt(node: Expr): string | undefined {
    if (node.kind === 'field') return problemWith(node.field);
    if (node.kind !== 'runtimeConstant' || isProgramConstant(node.name) || typeof params[node.name] === 'number')
      return;
    return `the number ${quoted(node.name)}, which is no parameter. Declare it, or write its value in its place.`;
  }
  const wrong = [...nodesOf(items.map(({ expr }) => expr))].find(problemAt);
  return wrong && `${items.find(({ expr }) => nodesOf([expr]).has(wrong))?.label} reads ${problemAt(wrong)}`;
}

/** For what is evaluated during the run. `remedy` is for a field that has no similar name among the stored ones. */
export function unstoredRead(items: readonly Labelled[], system: System, remedy: string): string | undefined {
  const stored = new Map([...system.evolved, ...system.fixed].map((field) => [field.name, field]));
  const names = system.matter.equations.map(({ field }) => field.name);
  return wrongRead(items, system.params, (field) => {
    const own = stored.get(field.name);
    if (!own) {
      const suggestion = didYouMeanName(field.name, names) || didYouMean(field.name, names);
      return `${quoted(field.name)}, which nothing evolves.${suggestion}${suggestion ? ' If not, ' : ' To mend it, '}${remedy}`;
    }
    if (valueOf({ ...field, axisStencil: own.axisStencil }) === valueOf(own)) return undefined;
    return `${field.name} as another kind of variable than the one that is evolved. Make the variable once, and use it everywhere.`;
  });
}
