/** A kind of matter from a plug-in. */
import * as model from '../model/matter-model.js';
import type { Entries } from '../params/entry.js';
import type { Equation } from '../spacetime/equation.js';
import type { MatterFields, Spacetime } from '../spacetime/matter-fields.js';
import type { Operand } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { directions, requireIndices } from '../symbolic/tensor.js';
import type { Tensor } from '../symbolic/tensor.js';
import { checkMatter } from './checks/matter.js';
import {
  checkDefinition,
  checkKeys,
  checkOwnNames,
  commonPart,
  isPlainObject,
  isWord,
  PluginModule,
  strictly,
} from './definition.js';
import type { Definition, PluginParams } from './definition.js';

/** Scalars by name. */
export type Scalars = Readonly<Record<string, Operand>>;

export interface PluginMatter {
  /** What `equationsFor` gives, for each variable. Unless the initial data say otherwise, a variable starts at zero. */
  readonly equations: readonly (Equation | readonly Equation[])[];
  /** ρ, J^i and S_ij, as the Eulerian observers measure them. */
  readonly density: Operand;
  readonly momentum: Tensor;
  readonly stress: Tensor;
  /** Further arrays for output. */
  readonly arrays?: Scalars;
  /** Arrays that vanish on a solution, such as Gauss's law. Initial data that break one are warned of. */
  readonly constraints?: Scalars;
  /** Densities of conserved quantities. Their integrals over the proper volume are written to `<name>.tl`. */
  readonly charges?: Scalars;
  /** E^i and B^i in Gaussian units, for the charges of horizons and for the extraction of electromagnetic waves. */
  readonly electromagnetic?: { readonly E: Tensor; readonly B: Tensor };
}

export interface MatterDefinition<Own extends Entries> extends Definition<Own> {
  /** The array whose sign changes with each echo, for `ollinaxis threshold`. */
  readonly echoingArray?: string;
  fields(params: PluginParams<Own>, spacetime: Spacetime): PluginMatter;
}

/** Tensors build their components when asked. This asks now, so that any error is the plug-in's. */
export function built(value: Tensor | Operand, indices: '' | '^i' | '_ij', what: string): Tensor {
  const tensor = requireIndices(value, indices, what);
  for (const i of directions) for (const j of directions) tensor.at(...[i, j].slice(0, tensor.rank));
  return tensor;
}

/** `what` names one of them, as in "an array". */
export function ownScalars(given: Scalars | undefined, owner: string, what: string): Record<string, Expr> {
  if (!isPlainObject(given ?? {})) throw new Error(`Give ${what} by its name, as in { ${owner}_a: expression }.`);
  checkOwnNames(Object.keys(given ?? {}), owner, what);
  return Object.fromEntries(Object.entries(given ?? {}).map(([name, value]) => [name, built(value, '', name).at()]));
}

function checked(name: string, given: PluginMatter): MatterFields {
  checkKeys(
    given,
    'What fields returns',
    ['equations', 'density', 'momentum', 'stress'],
    ['arrays', 'constraints', 'charges', 'electromagnetic'],
  );
  const equations = [given.equations].flat(2);
  if (!equations.every((each) => isPlainObject(each) && 'field' in each))
    throw new Error('equations must be a list of what equationsFor gives.');
  const stored = equations.map(({ field }) => field.name);
  checkOwnNames(stored, name, 'a variable');
  const constraints = ownScalars(given.constraints, name, 'a constraint');
  const arrays = { ...ownScalars(given.arrays, name, 'an array'), ...constraints };
  const all = [...stored, ...Object.keys(arrays)].map((each) => each.toLowerCase());
  const repeated = all.find((each, n) => all.indexOf(each) < n);
  if (repeated)
    throw new Error(`${repeated} has more than one equation or array. Give each name once, whatever its letter case.`);
  const { electromagnetic: F } = given;
  return {
    equations,
    density: built(given.density, '', 'density').at(),
    momentum: built(given.momentum, '^i', 'momentum'),
    stress: built(given.stress, '_ij', 'stress'),
    arrays,
    constraints,
    charges: ownScalars(given.charges, name, 'a charge'),
    electromagnetic: F && { E: built(F.E, '^i', 'E'), B: built(F.B, '^i', 'B') },
  };
}

/** A new value of `mattertype`. */
export function matterModel<Own extends Entries = Record<never, never>>(
  definition: MatterDefinition<Own>,
): PluginModule {
  checkDefinition(definition, 'matterModel', { hooks: ['fields'], others: ['echoingArray'] });
  const { name, echoingArray } = definition;
  if (echoingArray !== undefined && !isWord(echoingArray))
    throw new Error('echoingArray must be the name of an array.');
  return new PluginModule(`matter ${name}`, (guard) => {
    const matter: model.MatterModel = model.matterModel({
      ...commonPart(definition, 'Matter', guard),
      echoingArray,
      fields: (params, spacetime) =>
        guard('fields', () => checked(name, definition.fields(strictly(params), spacetime))),
      checkSetup(_, problems, run) {
        if (!problems.hasErrors) guard('fields', () => checkMatter(matter, problems, run));
      },
    });
    return matter;
  });
}
