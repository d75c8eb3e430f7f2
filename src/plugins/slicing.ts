/** A slicing from a plug-in. */
import { firstOrderEquations } from '../gauge/slicings/bona-masso.js';
import { slicingModule } from '../model/gauge.js';
import type { Values } from '../params/condition.js';
import type { Entries } from '../params/entry.js';
import type { Slicing } from '../spacetime/gauge.js';
import { scalarVariable } from '../spacetime/variable.js';
import { evaluation } from '../symbolic/calculus.js';
import { mul, one, sqrt, zero } from '../symbolic/expr.js';
import type { Operand } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { checkDefinition, commonPart, PluginModule, strictly } from './definition.js';
import type { Definition, PluginParams } from './definition.js';
import { built } from './matter.js';

export interface SlicingDefinition<Own extends Entries> extends Definition<Own> {
  /** The f(α) of ∂t α = β·∇α - α² f K. */
  f(params: PluginParams<Own>, alpha: Expr): Operand;
}

function slicingOf<Own extends Entries>(definition: SlicingDefinition<Own>, params: Values): Slicing {
  const f = (alpha: Expr): Expr => built(definition.f(strictly(params), alpha), '', 'f').at();
  const farValue = evaluation((leaf) => (leaf.kind === 'runtimeConstant' ? Number(params[leaf.name]) : NaN))(f(one));
  if (!(farValue > 0 && Number.isFinite(farValue)))
    throw new Error(
      `f(1) is ${farValue}. It is the squared speed of gauge waves far away: make it a positive number, the same everywhere.`,
    );
  // With α taken twice in turn, it cancels against an f that divides by it.
  const alpha2f = (alpha: Expr): Expr => mul(f(alpha), alpha, alpha);
  alpha2f(scalarVariable('alpha').tensor.at());
  return {
    alpha2f,
    farSpeed: sqrt(f(one)),
    squaredWaveSpeed: farValue,
    alternative: 'shockavoid',
    equations: firstOrderEquations(alpha2f, zero),
  };
}

/** A new value of `slicing`, of the Bona-Massó family. */
export function bonaMassoSlicing<Own extends Entries = Record<never, never>>(
  definition: SlicingDefinition<Own>,
): PluginModule {
  checkDefinition(definition, 'bonaMassoSlicing', { hooks: ['f'] });
  return new PluginModule(`slicing ${definition.name}`, (guard) =>
    slicingModule({
      ...commonPart(definition, 'Slicing', guard),
      build: (params) => guard('f', () => slicingOf(definition, params)),
    }),
  );
}
