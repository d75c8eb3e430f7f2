/** `ollinaxis/model`: all that a plug-in is written with. Every later release keeps it working. docs/plugins.md is its guide. */

// Modules.
export { matterModel } from './matter.js';
export { exactData, solvedData } from './initial-data.js';
export { diagnostic } from './diagnostic.js';
export { bonaMassoSlicing } from './slicing.js';
export { integral, maximum, minimum, valueAt } from './measure.js';

// Parameters.
export { choice, dissipation, formula, integer, logical, real } from './parameters.js';
export { atLeast, is } from '../params/condition.js';
export { coefficient, formulaOf } from './equations.js';

// Variables and their equations.
export { covectorVariable, fluxVariable, scalarVariable, vectorVariable } from './equations.js';
export { equationsFor, outgoingWave } from './equations.js';

// Tensors.
export { scalar, symmetric, tensor } from '../symbolic/notation.js';
export {
  covectorFrom,
  curl,
  partial,
  secondPartial,
  symmetricFrom,
  symmetricPart,
  vectorFrom,
  vectorPart,
} from '../symbolic/axisymmetry.js';
export { flatInverse, flatMetric, permutation, zeroTensor } from '../symbolic/tensor.js';

// Scalars.
export { abs, add, div, exp, mul, power as pow, r, radius, select, sqrt, square, sub, z } from '../symbolic/expr.js';
export { atan, cos, cosh, log, sin, sinh, tan, tanh } from './functions.js';

export type { Spacetime } from '../spacetime/matter-fields.js';
export type { Variable } from '../spacetime/variable.js';
export type { Expr } from '../symbolic/node.js';
export type { Tensor } from '../symbolic/tensor.js';
