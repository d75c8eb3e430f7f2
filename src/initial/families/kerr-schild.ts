/** A spinning black hole that moves along z, g_μν = η_μν + 2 H l_μ l_ν, with a smooth fill in place of its singularity. */
import type { ParamsWith } from '../../model/module.js';
import type { InputProblems } from '../../params/input-problems.js';
import { real } from '../../params/entry.js';
import { BH1mass, BH1spin, BH1Z, requireAngmom, title } from '../black-holes.js';
import { exactData } from '../family.js';
import { coefficient } from '../../spacetime/variable.js';
import { connectionOf, traceFree } from '../../spacetime/connection.js';
import { covectorFrom, partial, vectorFrom } from '../../symbolic/axisymmetry.js';
import {
  add,
  div,
  max,
  mul,
  pow,
  r,
  reciprocal,
  select,
  sqrt,
  square,
  sub,
  runtimeConstant,
  z,
  zero,
} from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar, symmetric, tensor } from '../../symbolic/notation.js';
import { determinant, flatInverse, flatMetric } from '../../symbolic/tensor.js';
import type { Tensor } from '../../symbolic/tensor.js';
import type { Advice } from '../../model/advice.js';
import { flatSpace } from '../../model/initial-data.js';
import type { Hole, InitialData } from '../../model/initial-data.js';
import { withUnitDeterminant } from '../stored-values.js';

const parameters = {
  BH1mass,
  BH1spin,
  BH1Z,
  BH1velocity: real({
    default: 0,
    isNew: true,
    help: 'Velocity of the black hole along z. It must lie between -1 and 1.',
  }),
  BH1fill: real({
    default: 0.6,
    above: 0,
    because: 'the smooth fill must cover the singularity',
    isNew: true,
    help:
      'Smooth data replace the singularity, out to this fraction of the radius of the horizon. ' +
      'Outside that, the data are exact.',
  }),
};
type Params = ParamsWith<typeof parameters>;

/** Kerr's radius of the horizon, M + √(M² - a²). */
const horizonRadius = (params: Params): number => params.BH1mass + Math.sqrt(params.BH1mass ** 2 - params.BH1spin ** 2);

/** The share of the fill's radius within which the filled radius is constant. */
const coreShare = 1 / 4;

/**
 * The radius ρ that fills the hole, a method known as the turducken. Outside `edge` it is Kerr's radius. Inside, it
 * levels off with five continuous derivatives, and so never reaches the singularity at ρ = 0. It is exactly constant in
 * the core, because Kerr's radius has a kink on the whole disc inside the ring, and not only at a point.
 */
function filledRadius(radiusSquared: Expr, edge: Expr): Expr {
  const core = mul(coreShare, edge);
  const width = mul(1 - coreShare, edge);
  const radius = sqrt(max(radiusSquared, square(core)));
  const x = div(sub(radius, core), width);
  // The integral of the ninth-degree step from 0 to 1, which is 1/2 at x = 1.
  const rise = scalar`${pow(x, 6)} (21 + ${x} (-60 + ${x} (135/2 + ${x} (-35 + 7 ${x}))))`;
  return select(sub(radius, edge), radius, scalar`${edge} + ${width} (${rise} - 1/2)`);
}

/**
 * H, and the null covector l_μ = (`lt`, `l`), at t = 0. In the frame of the hole,
 *
 *   H = M ρ³ / (ρ⁴ + a² z²),   l_t = 1,   l_r = r ρ / (ρ² + a²),   l_z = z / ρ,   l_φ = -a r² / (ρ² + a²).
 *
 * A Lorentz boost with the velocity v then mixes l_t and l_z.
 */
function nullCongruence(params: Params, v: Expr): { H: Expr; lt: Expr; l: Tensor } {
  const M = runtimeConstant('BH1mass');
  const a2 = square(coefficient(params, 'BH1spin'));
  const lorentz = reciprocal(sqrt(sub(1, square(v))));
  const restZ = mul(lorentz, sub(z, coefficient(params, 'BH1Z')));
  const aZ2 = mul(a2, square(restZ));
  const half = scalar`1/2 (${r} ${r} + ${restZ} ${restZ} - ${a2})`;
  // Kerr's radius ρ is the root of r² / (ρ² + a²) + z² / ρ² = 1, in the frame of the hole.
  const rho = filledRadius(
    add(half, sqrt(add(square(half), aZ2))),
    mul(horizonRadius(params), runtimeConstant('BH1fill')),
  );
  const perSpheroid = reciprocal(add(square(rho), a2));
  const restLz = div(restZ, rho);
  return {
    H: div(mul(M, pow(rho, 3)), add(pow(rho, 4), aZ2)),
    lt: scalar`${lorentz} (1 - ${v} ${restLz})`,
    l: covectorFrom({
      r: mul(r, rho, perSpheroid),
      p: mul(-1, coefficient(params, 'BH1spin'), perSpheroid),
      z: scalar`${lorentz} (${restLz} - ${v})`,
    }),
  };
}

function data(params: Params): InitialData {
  const v = coefficient(params, 'BH1velocity');
  const { H, lt, l } = nullCongruence(params, v);
  // γ_ij = δ_ij + 2H l_i l_j.
  const metric = symmetric('ij')`${flatMetric}_ij + 2 ${H} ${l}_i ${l}_j`;
  // α = 1 / √(1 + 2H l_t²).
  const lapse = reciprocal(sqrt(scalar`1 + 2 ${H} ${lt} ${lt}`));
  // β^i = 2H α² l_t δ^ij l_j.
  const shift = tensor('i')`2 ${H} ${lt} ${square(lapse)} ${flatInverse}^ij ${l}_j`;

  // The metric moves rigidly, so 2α K_ij = (L_β - ∂t) γ_ij is its Lie derivative along β + v.
  const flow = tensor('i')`${shift}^i + ${vectorFrom({ r: zero, p: zero, z: v })}^i`;
  const K = symmetric('ij')`1/2 ${reciprocal(lapse)} (
    ${flow}^k ${partial(metric)}_kij + ${metric}_kj ${partial(flow)}_i^k + ${metric}_ik ${partial(flow)}_j^k)`;
  const connection = connectionOf(metric, determinant(metric));
  // Choose det γ̃ = 1. Any other determinant would stay where it began while the hole moved away.
  return withUnitDeterminant({
    ...flatSpace,
    metric,
    trace: scalar`${connection.inverse}^ij ${K}_ij`,
    traceFreeCurvature: traceFree(connection, K),
    lapse,
    shift,
  });
}

function check(params: Params, problems: InputProblems): void {
  const { eqsym, BH1mass, BH1spin, BH1velocity, BH1fill } = params;
  requireAngmom(params, problems, ['BH1spin']);
  if (Math.abs(BH1spin) > BH1mass && problems.isValid('BH1mass', 'BH1spin')) {
    problems.error(
      'BH1spin',
      `BH1spin = ${BH1spin} must be no larger in size than BH1mass = ${BH1mass}: beyond that the singularity is ` +
        'naked. BH1spin is a = J/M.',
    );
  }
  if (Math.abs(BH1velocity) >= 1) {
    problems.error(
      'BH1velocity',
      `BH1velocity = ${BH1velocity} must be smaller in size than 1, which is the speed of light.`,
    );
  }
  if (BH1fill >= 1) {
    problems.error(
      'BH1fill',
      `BH1fill = ${BH1fill} must be less than 1: the fill breaks the constraints, so it must stay inside the horizon.`,
    );
  }
  for (const name of ['BH1velocity', 'BH1Z'] as const) {
    if (!eqsym || params[name] === 0 || !problems.isValid('eqsym', name)) continue;
    problems.error(
      name,
      `eqsym needs data that are mirror symmetric about z = 0, which a hole with ${name} = ${params[name]} is not. ` +
        'Set eqsym = .false.',
    );
  }
}

function holes(params: Params): Hole[] {
  const { BH1mass: mass, BH1velocity: velocity } = params;
  // The motion contracts the fill along z.
  const halfHeight = params.BH1fill * horizonRadius(params) * Math.sqrt(1 - velocity ** 2);
  return [{ mass, spin: Math.abs(params.BH1spin) / mass, velocity, fill: { z: params.BH1Z, halfHeight } }];
}

/** Measured: a = 0.8 M lasts, and at a = 0.9 M the lapse turns negative in the fill near t = 15 M. */
function advice({ BH1spin, BH1mass }: Params): Advice {
  const warning =
    'a filled hole with a spin above 0.8 of its mass may break down after some 15 masses. idata = kerr lasts.';
  return { hasPulse: false, ...(Math.abs(BH1spin) > 0.8 * BH1mass && { warning }) };
}

export const kerrSchild = exactData({
  name: 'KerrSchild',
  title,
  summary: 'A black hole in Kerr-Schild coordinates, which may spin and move along z.',
  parameters,
  ownLapse: 'KerrSchild',
  ownShift: 'KerrSchild',
  holes,
  advice,
  check,
  data,
});
