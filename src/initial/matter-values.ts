/** What the initial data put into the fields of the matter. A value that no field would take is an error. */
import { Failure } from '../failure.js';
import type { SliceData } from '../model/initial-data.js';
import { didYouMeanName } from '../params/suggest-name.js';
import { printable, series } from '../params/wording.js';
import type { System } from '../spacetime/system.js';
import { assign } from '../spacetime/variable.js';
import { valueOf } from '../symbolic/expr.js';
import type { Expr, Field } from '../symbolic/node.js';

/** Completes "the data set NAME, ...", if this run cannot take a value for the field. */
function problemWith(field: Field, { params, matter }: System): string | undefined {
  const stored = matter.equations.map((equation) => equation.field);
  const names = stored.map(({ name }) => name);
  const own = stored.find(({ name }) => name === field.name);
  if (!own) {
    const known = names.length > 0 ? ` Its fields are ${series(names, 'and')}.` : '';
    const remedy = didYouMeanName(field.name, names) || `${known} Add the matter that has it to mattertype.`;
    return `but mattertype = ${params.mattertype.join(',')} has no such field.${remedy}`;
  }
  if (valueOf(own) !== valueOf(field))
    return 'as another kind of variable than the matter evolves. Use the variable of its equations.';
  if (field.name in matter.initially) return 'which follows from the other fields of its matter. Leave it out.';
  return undefined;
}

/** By the name of the field. */
export function matterValues(system: System, data: Pick<SliceData, 'matter'>): Map<string, Expr> {
  const values = new Map<string, Expr>();
  for (const [field, value] of data.matter.flatMap(([variable, given]) => assign(variable, given))) {
    const problem = values.has(field.name) ? 'more than once. Keep one value.' : problemWith(field, system);
    if (problem) throw new Failure('input', printable(`idata = ${system.params.idata} sets ${field.name}, ${problem}`));
    values.set(field.name, value);
  }
  return values;
}
