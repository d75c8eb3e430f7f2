/**
 * The Klein-Gordon equation □φ = ∂V/∂φ, for each real component φ of a scalar field. It is written in the momentum
 * Π = (∂t - β·∇) φ / α and the gradient ξ_i = ∂_i φ. The stress-energy is T_μν = ∂_μ φ ∂_ν φ - g_μν (∂φ·∂φ / 2 + V).
 */
import { equationsFor, outgoingWave } from '../spacetime/equation.js';
import type { MatterFields, Spacetime } from '../spacetime/matter-fields.js';
import type { Rate, Wave } from '../params/rate.js';
import { covectorVariable, derivedVariable, scalarVariable } from '../spacetime/variable.js';
import type { Variable } from '../spacetime/variable.js';
import { partial, secondPartial, vectorPart } from '../symbolic/axisymmetry.js';
import { derivativeBy, substitution } from '../symbolic/calculus.js';
import type { Transform } from '../symbolic/calculus.js';
import { add, zero } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { scalar, symmetric, tensor } from '../symbolic/notation.js';
import { Tensor } from '../symbolic/tensor.js';
import { angleGradient, gradientAround, noWinding, woundGradient } from './winding.js';
import type { Winding } from './winding.js';

export interface ComponentNames {
  readonly phi: string;
  readonly pi: string;
  readonly xi: string;
}

export interface Settings {
  readonly isFirstOrder: boolean;
  readonly dissipation: Expr;
  /** Only a field that is evolved at second order in space can wind. */
  readonly winding?: Winding;
}

type KleinGordon = MatterFields & Required<Pick<MatterFields, 'variables'>>;

/** The value of the scalar field of this name. */
export const valueNamed = (name: string): Expr => scalarVariable(name).tensor.at();

/** Rewrites a formula in `valueNamed` for a field that winds, which is stored as its quotient by r^l. */
export const inStoredFields = (winding: Winding): Transform =>
  winding === noWinding
    ? (expr) => expr
    : substitution((leaf) => (leaf.kind === 'field' ? winding.variable(leaf.field.name).tensor.at() : undefined));

/** V = m² |φ|² / 2 + λ |φ|⁴ / 4, where `norm2` is |φ|². Only `phi4` has the second term. */
export const polynomialPotential = (kind: 'none' | 'phi2' | 'phi4', mass: Expr, lambda: Expr, norm2: Expr): Expr =>
  kind === 'none' ? zero : scalar`1/2 ${mass} ${mass} ${norm2} + 1/4 ${kind === 'phi4' ? lambda : 0} ${norm2} ${norm2}`;

/** How the parameters `<prefix>_mass`, `<prefix>_lambda` and the dissipation limit the time step. */
export function ratesOf(prefix: string, wave: Wave): Record<'dissipation' | 'mass' | 'selfCoupling', Rate> {
  const waves = [wave];
  return {
    dissipation: { kind: 'dissipation', waves, on: 'both' },
    mass: { kind: 'mass', waves, squared: (values) => () => Number(values[`${prefix}_mass`]) ** 2 },
    selfCoupling: {
      kind: 'mass',
      waves,
      squared: (values) => (phi) => 3 * Number(values[`${prefix}_lambda`]) * phi ** 2,
    },
  };
}

/** The equations of one component, and its stress-energy without the potential. `dV` is ∂V/∂φ. */
function component(
  names: ComponentNames,
  dV: Expr,
  { isFirstOrder, dissipation, winding = noWinding }: Settings,
  spacetime: Spacetime,
): KleinGordon {
  const { alpha, beta, metric, inverse, K, advection, divergence } = spacetime;
  const field = winding.variable(names.phi);
  const momentum = winding.variable(names.pi);
  const phi = field.tensor.at();
  const Pi = momentum.tensor.at();
  const gradient = isFirstOrder ? covectorVariable(names.xi, false) : derivedVariable(woundGradient(winding, phi));
  const xi = gradient.tensor;
  const xiUp = tensor('i')`${inverse}^ij ${xi}_j`;
  const xi2 = scalar`${xiUp}^i ${xi}_i`;

  // β^k ∂_k f. A field that winds also changes with the angle about the axis.
  const advected = (f: Variable): Expr =>
    scalar`${advection(f)} + ${vectorPart(beta, 'p')} ${winding.byAngle(f.tensor.at())}`;
  // ∂_i ξ_j from second derivatives of φ. The last two terms come from the winding.
  const hessian = (): Tensor => tensor('ij')`
    ${secondPartial(phi)}_ij + ${partial(gradientAround(winding, phi))}_ij + ${angleGradient}_i ${xi.map(winding.byAngle)}_j`;

  // ∂t φ = β^k ∂_k φ + α Π.
  const dtPhi = scalar`${isFirstOrder ? scalar`${beta}^i ${xi}_i` : advected(field)} + ${alpha} ${Pi}`;
  // ∂t ξ_i = β^k ∂_k ξ_i + ξ_k ∂_i β^k + ∂_i (α Π). It is evolved only at first order.
  const dtXi = tensor('i')`
    ${advection(gradient)}_i + ${xi}_k ${partial(beta)}_i^k + ${partial(scalar`${alpha} ${Pi}`)}_i`;
  // ∂t Π = β^k ∂_k Π + ξ^i ∂_i α + α (D^i ξ_i + K Π - ∂V/∂φ).
  const laplacian = divergence(xi, isFirstOrder ? partial(xi) : hessian());
  const dtPi = scalar`
    ${advected(momentum)} + ${xiUp}^i ${partial(alpha)}_i + ${alpha} (${laplacian} + ${K} ${Pi} - ${dV})`;

  const parts = (of: Tensor): Record<string, Expr> => ({
    [`${names.xi}_r`]: vectorPart(of, 'r'),
    [`${names.xi}_z`]: vectorPart(of, 'z'),
  });
  return {
    equations: [
      ...equationsFor(field, dtPhi, { dissipation }),
      ...equationsFor(gradient, dtXi, { dissipation }),
      ...equationsFor(momentum, dtPi, { dissipation, outgoingRhs: outgoingWave(momentum, 1), needsBoundary: true }),
    ],
    // ρ = (Π² + ξ^k ξ_k) / 2.
    density: scalar`1/2 (${Pi} ${Pi} + ${xi2})`,
    // J^i = -Π ξ^i.
    momentum: tensor('i')`- ${Pi} ${xiUp}^i`,
    // S_ij = ξ_i ξ_j + γ_ij (Π² - ξ^k ξ_k) / 2.
    stress: symmetric('ij')`${xi}_i ${xi}_j + 1/2 (${Pi} ${Pi} - ${xi2}) ${metric}_ij`,
    variables: { [names.phi]: phi, [names.pi]: Pi, ...parts(xi) },
    initially: parts(partial(phi)),
  };
}

/** Components that share one potential V, which is written in `valueNamed`. It adds V to ρ, and -V γ_ij to S_ij. */
export function kleinGordon(
  components: readonly ComponentNames[],
  potential: Expr,
  settings: Settings,
  spacetime: Spacetime,
): KleinGordon {
  const stored = inStoredFields(settings.winding ?? noWinding);
  const V = stored(potential);
  const all = components.map((names) =>
    component(names, stored(derivativeBy(valueNamed(names.phi))(potential)), settings, spacetime),
  );
  const stress = new Tensor('_ij', (i, j) => add(...all.map((each) => each.stress.at(i, j))));
  return {
    equations: all.flatMap((each) => each.equations),
    density: add(V, ...all.map((each) => each.density)),
    momentum: new Tensor('^i', (i) => add(...all.map((each) => each.momentum.at(i)))),
    stress: symmetric('ij')`${stress}_ij - ${V} ${spacetime.metric}_ij`,
    variables: Object.fromEntries(all.flatMap((each) => Object.entries(each.variables))),
    initially: Object.fromEntries(all.flatMap((each) => Object.entries(each.initially ?? {}))),
  };
}

export const potentialHelp =
  'Potential of the field: none (massless), phi2 (a mass term) or phi4 (self-interaction as well).';
export const methodHelp =
  'The form of the wave equation. first evolves the gradient of the field as a further variable. ' +
  'second takes second derivatives of the field itself.';
