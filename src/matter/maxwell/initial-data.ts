/** Electric fields at a moment of time symmetry. With B = 0 and a flat conformal metric, ψ⁶ E^i need only have no flat divergence. */
import { electricField } from './equations.js';
import { formulaOf } from '../../params/formulas/parse.js';
import { assign, coefficient } from '../../spacetime/variable.js';
import type { Params } from '../../params/table.js';
import type { System } from '../../spacetime/system.js';
import { curl, outward, vectorFrom } from '../../symbolic/axisymmetry.js';
import { add, div, mul, one, pow, radius, sqrt, runtimeConstant, z, zero } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { tensor } from '../../symbolic/notation.js';
import { flatMetric } from '../../symbolic/tensor.js';
import type { Tensor } from '../../symbolic/tensor.js';
import { withConstraintSolved } from '../../initial/constraint.js';
import { flatSpace } from '../../initial/initial-data.js';
import type { InitialData } from '../../initial/initial-data.js';
import { isCentred, pulseOf, shell, torus } from '../../initial/pulse.js';

function withField(conformalField: Tensor, psi: Expr): InitialData {
  const stored = assign(electricField, tensor('i')`${pow(psi, -6)} ${conformalField}^i`);
  return { ...flatSpace, psi, matter: Object.fromEntries(stored.map(([{ name }, value]) => [name, value])) };
}

/** The factor -8 makes electric_a0 the amplitude A of the literature's dipole. */
function wave(params: Params): Tensor {
  const pulse = pulseOf(params, 'electric');
  const profile = formulaOf(params, 'electric_profile') ?? (isCentred(pulse) ? torus(pulse, false) : shell(pulse));
  const [kind, degree] = params.electricpulse_type;
  const toroidal = vectorFrom({ r: zero, z: zero, p: mul(-8, profile, degree === '2' ? z : one) });
  return kind === 'M' ? toroidal : curl(tensor('i')`${flatMetric}_ij ${toroidal}^j`);
}

const coulomb = (params: Params): Tensor =>
  tensor('i')`${coefficient(params, 'BH1charge')} ${pow(radius, -2)} ${outward}^i`;

/** ψ² = (1 + M / 2R)² - (Q / 2R)². */
function chargedPuncture(params: Params): Expr {
  const factor = (sign: number): Expr =>
    add(1, div(add(runtimeConstant('BH1mass'), mul(sign, coefficient(params, 'BH1charge'))), mul(2, radius)));
  return sqrt(mul(factor(1), factor(-1)));
}

export const reissnerNordstrom = ({ params }: System): InitialData =>
  withField(coulomb(params), chargedPuncture(params));

export const electricPulse = (system: System): InitialData =>
  withConstraintSolved(system, one, (psi) => withField(wave(system.params), psi));

export function holeWithElectricPulse(system: System): InitialData {
  const { params } = system;
  const field = tensor('i')`${coulomb(params)}^i + ${wave(params)}^i`;
  return withConstraintSolved(system, chargedPuncture(params), (psi) => withField(field, psi));
}
