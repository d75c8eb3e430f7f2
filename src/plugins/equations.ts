/** Variables and equations as a plug-in makes them. Its code is not type-checked as it loads, so the arguments are checked here. */
import * as formulas from '../params/formulas/parse.js';
import { quoted } from '../params/wording.js';
import * as equation from '../spacetime/equation.js';
import type { Equation } from '../spacetime/equation.js';
import * as variables from '../spacetime/variable.js';
import type { Variable } from '../spacetime/variable.js';
import type { Operand } from '../symbolic/expr.js';
import type { Expr, Parity } from '../symbolic/node.js';
import { asTensor, requireIndices, Y } from '../symbolic/tensor.js';
import type { Tensor } from '../symbolic/tensor.js';
import { checkKeys, isWord } from './definition.js';

function checkVariable(maker: string, name: string, surplus: readonly unknown[]): void {
  if (!isWord(name))
    throw new Error(
      `${quoted(String(name))} cannot be the name of a variable. Use a letter, followed by letters, digits and _.`,
    );
  if (surplus.length > 0) throw new Error(`${maker} takes two arguments at most. Remove the others.`);
}

const withMirrorSign =
  (maker: 'scalarVariable' | 'fluxVariable'): ((name: string, mirrorSign?: Parity) => Variable) =>
  (name, mirrorSign = 1, ...surplus: unknown[]) => {
    checkVariable(maker, name, surplus);
    if (mirrorSign !== 1 && mirrorSign !== -1)
      throw new Error(
        `The second argument of ${maker} is its sign in the mirror z -> -z. Give 1 or -1, or leave it out.`,
      );
    return variables[maker](name, mirrorSign);
  };

const withRotation =
  (maker: 'vectorVariable' | 'covectorVariable'): ((name: string, hasRotation: boolean) => Variable) =>
  (name, hasRotation, ...surplus: unknown[]) => {
    checkVariable(maker, name, surplus);
    if (typeof hasRotation !== 'boolean')
      throw new Error(
        `The second argument of ${maker} says whether the phi component is stored. Give true or false, such as params.angmom.`,
      );
    return variables[maker](name, hasRotation);
  };

/** A scalar, stored under `name`. `mirrorSign` is its sign under the mirror z → -z: -1 for a pseudoscalar. */
export const scalarVariable = withMirrorSign('scalarVariable');

/** A vector v^i whose curl or divergence drives a wave. It stores all three parts. `mirrorSign` is -1 for a pseudovector. */
export const fluxVariable = withMirrorSign('fluxVariable');

/** A vector v^i. It stores `name_r` = v^r, `name_z` = v^z and, with rotation, `name_p` = v^φ. */
export const vectorVariable = withRotation('vectorVariable');

/** A covector w_i. It stores `name_r` = w_r, `name_z` = w_z and, with rotation, `name_p` = w_φ / r². */
export const covectorVariable = withRotation('covectorVariable');

function valueOfParameter(reader: string, params: unknown, name: unknown): unknown {
  if (typeof params !== 'object' || params === null || typeof name !== 'string')
    throw new Error(`${reader} takes the parameters and then a name in quotes, as in ${reader}(params, 'mine_a').`);
  return Reflect.get(params, name);
}

/** A parameter, for use in an equation. A new value needs no new kernel, and a zero leaves out the terms that it multiplies. */
export function coefficient<Name extends string>(params: Readonly<Record<NoInfer<Name>, number>>, name: Name): Expr {
  if (typeof valueOfParameter('coefficient', params, name) !== 'number')
    throw new Error(
      `coefficient needs a real or an integer parameter, and ${quoted(name)} is neither. ` +
        'Test a logical or a choice with if, and read a formula with formulaOf.',
    );
  return variables.coefficient<Name>(params, name);
}

/** The formula that a parameter holds, if it was given. */
export function formulaOf<Name extends string>(
  params: Readonly<Record<NoInfer<Name>, string>>,
  name: Name,
): Expr | undefined {
  const problem = `formulaOf needs a parameter that is declared with formula, and ${quoted(String(name))} is not.`;
  if (typeof valueOfParameter('formulaOf', params, name) !== 'string')
    throw new Error(`${problem} Read a number with coefficient.`);
  try {
    return formulas.formulaOf<Name>(params, name);
  } catch (cause) {
    // Every formula has been parsed once already, so this text is a choice or the like.
    throw new Error(`${problem} Test a choice with if.`, { cause });
  }
}

/** Sommerfeld's condition: ∂t T where each Cartesian component is a wave f(R - v t) / R. */
export function outgoingWave(variable: Variable, speed: Operand): Tensor {
  if (!Array.isArray(variable?.slots))
    throw new Error('outgoingWave takes a Variable first. Pass the variable, not its .tensor.');
  if (speed === undefined || (typeof speed === 'number' && !(speed > 0 && Number.isFinite(speed))))
    throw new Error('outgoingWave takes a positive speed after the variable. That of light is 1.');
  return equation.outgoingWave(variable, requireIndices(speed, '', 'The speed of outgoingWave').at());
}

export interface EquationOptions {
  /** The Kreiss-Oliger coefficient. */
  readonly dissipation?: Operand;
  /** The right-hand side on the outer boundary, under `boundtype = radiative`. */
  readonly outgoingRhs?: Tensor | Operand;
  /** Whether `boundtype = static` and `flat` act on the variable. */
  readonly needsBoundary?: boolean;
  /** Where the shift carries the field in through the boundary, it is taken to approach this value as 1/R. */
  readonly farValue?: number;
}

interface UnstoredRhs {
  /** The name of the variable. */
  readonly label: string;
  readonly expr: Expr;
}

const unstored = new WeakMap<Equation, UnstoredRhs>();

/** For an equation of a vector that stores no φ component: the φ component of the right-hand side. It should vanish. */
export const unstoredRhsOf = (of: Equation): UnstoredRhs | undefined => unstored.get(of);

/** Says that ∂t of the variable is `rhs`. */
export function equationsFor(variable: Variable, rhs: Tensor | Operand, options: EquationOptions = {}): Equation[] {
  checkKeys(
    options,
    'The third argument of equationsFor',
    [],
    ['dissipation', 'outgoingRhs', 'needsBoundary', 'farValue'],
  );
  const { dissipation = 0, outgoingRhs, needsBoundary = false, farValue } = options;
  if (typeof dissipation === 'number' ? !(dissipation >= 0 && dissipation < Infinity) : dissipation?.hash === undefined)
    throw new Error(
      "dissipation must be a number that is 0 or more, or an expression such as coefficient(params, 'mine_diss').",
    );
  if (typeof needsBoundary !== 'boolean') throw new Error('needsBoundary must be true or false.');
  if (farValue !== undefined && !Number.isFinite(farValue)) throw new Error('farValue must be a plain number.');
  const equations = equation.equationsFor(variable, rhs, {
    dissipation: asTensor(dissipation).at(),
    outgoingRhs: outgoingRhs === undefined ? undefined : asTensor(outgoingRhs, 'The outgoingRhs'),
    needsBoundary,
    farValue,
  });
  if (variable.tensor.rank === 1 && equations.length === 2)
    unstored.set(equations[0], { label: equations[0].field.name.slice(0, -2), expr: asTensor(rhs).at(Y) });
  return equations;
}
