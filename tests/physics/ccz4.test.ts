import { describe, expect, test } from 'vitest';
import { builtIn } from '../../src/modules.js';
import { catalogueOf } from '../../src/diagnostics/fields/catalogue.js';
import { flatSpace } from '../../src/model/initial-data.js';
import { savedValues } from '../../src/initial/saved-values.js';
import { inTermsOf, valuesFor, withUnitDeterminant } from '../../src/initial/stored-values.js';
import { assign, scalarVariable } from '../../src/spacetime/variable.js';
import { connectionOf, traceFree } from '../../src/spacetime/connection.js';
import type { System } from '../../src/spacetime/system.js';
import { partial, secondPartial, symmetricFrom, vectorFrom, vectorPart } from '../../src/symbolic/axisymmetry.js';
import { evaluation } from '../../src/symbolic/calculus.js';
import { add, exp, mul, r, runtimeConstant, z } from '../../src/symbolic/expr.js';
import type { Expr } from '../../src/symbolic/node.js';
import { scalar, symmetric, tensor } from '../../src/symbolic/notation.js';
import { asTensor, determinant } from '../../src/symbolic/tensor.js';
import type { Tensor } from '../../src/symbolic/tensor.js';
import { bump, puncture, square } from '../support/scenarios.js';
import { between, difference, rms, seededRandom, setUpWith, simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

/** Smooth fields that meet no constraint, and their values once they have changed at their rates for `elapsed`. */
function arbitraryState(system: System) {
  const random = seededRandom(3);
  const next = () => 2 * random() - 1;
  const any = (mean = 0) => add(mean, mul(0.2 * next(), exp(scalar`${0.3 * next()} ${r} ${r} + ${0.5 * next()} ${z}`)));
  const anyVector = () => vectorFrom({ r: mul(r, any()), z: any(), p: any() });
  const anySymmetric = (mean: number) =>
    symmetricFrom({ A: any(mean), B: any(mean), H: any(mean), C: any(), C1: any(), C2: any() });
  const metric = anySymmetric(1);
  const data = {
    ...{ ...flatSpace, psi: any(1.2), metric, trace: any(0.3), lapse: any(0.8), shift: anyVector() },
    traceFreeCurvature: traceFree(connectionOf(metric, determinant(metric)), anySymmetric(0)),
    matter: ['scalar_phi', 'scalar_pi'].map((name) => [scalarVariable(name), any()] as const),
  };
  const values = valuesFor(system, system.params.factorhdet ? withUnitDeterminant(data) : data);
  const broken = [...assign(system.slice.Theta, any(0.2)), ...assign(system.slice.Delta, anyVector())];
  const state = [...values.given, ...values.differentiated, ...broken];
  const now = inTermsOf(system, { ...values, given: state, differentiated: [] });
  const formulas = new Map(state.map(([field, value]) => [field.name, value]));
  const advanced = system.equations.map(
    ({ field, rhs }) =>
      [field, add(now(formulas.get(field.name)!), mul(runtimeConstant('elapsed'), now(rhs)))] as const,
  );
  return { now, later: inTermsOf(system, { ...values, given: state, differentiated: advanced }) };
}

/** The damped Z4 system in the physical metric and curvature, with no conformal split: each variable and its rate. */
function z4System({ slice, matter, params: { kappa1, kappa2 } }: System, now: (expr: Expr) => Expr) {
  const psi4 = slice.conformalFactor.psiTo(4);
  const trace = scalar`${slice.trace.tensor} + 2 ${slice.Theta.tensor}`;
  const variables = {
    metric: symmetric('ij')`${psi4} ${slice.metric.tensor}_ij`,
    curvature: symmetric(
      'ij',
    )`${psi4} (${slice.traceFreeCurvature.tensor}_ij + 1/3 ${trace} ${slice.metric.tensor}_ij)`,
    Theta: slice.Theta.tensor,
    Z: tensor('i')`1/2 ${slice.metric.tensor}_ij (${slice.Delta.tensor}^j - ${slice.connection.contracted}^j)`,
  };
  const [g, K, Theta, Z, alpha, beta, rho, J, S] = [
    ...Object.values(variables),
    ...[slice.lapse.tensor, slice.shift.tensor, asTensor(matter.density), matter.momentum, matter.stress],
  ].map((t) => t.map(now));
  const { inverse, christoffel: G } = connectionOf(g, determinant(g));
  const traced = (t: Tensor) => scalar`${inverse}^ij ${t}_ij`;
  const lie = (t: Tensor) =>
    symmetric('ij')`${beta}^k ${partial(t)}_kij + ${t}_kj ${partial(beta)}_i^k + ${t}_ik ${partial(beta)}_j^k`;
  const Ricci = symmetric(
    'ij',
  )`${partial(G)}_k^k_ij - ${partial(G)}_i^k_kj + ${G}^k_kl ${G}^l_ij - ${G}^k_il ${G}^l_kj`;
  const DZ = tensor('ij')`${partial(Z)}_ij - ${G}^k_ij ${Z}_k`;
  const DK = tensor('kij')`${partial(K)}_kij - ${G}^l_ki ${K}_lj - ${G}^l_kj ${K}_il`;
  const [mixed, trK, pi] = [tensor('ij')`${K}_ik ${inverse}^kj`, traced(K), Math.PI];
  const ham = scalar`${traced(Ricci)} + ${trK} ${trK} - ${mixed}_i^j ${mixed}_j^i - 16 ${pi} ${rho}`;
  const mom = tensor('i')`${inverse}^jk ${DK}_kij - ${partial(trK)}_i - 8 ${pi} ${g}_ij ${J}^j`;
  const rates = {
    metric: symmetric('ij')`${lie(g)}_ij - 2 ${alpha} ${K}_ij`,
    curvature: symmetric('ij')`
      ${lie(K)}_ij - ${secondPartial(alpha)}_ij + ${G}^k_ij ${partial(alpha)}_k
      + ${alpha} (${Ricci}_ij + ${DZ}_ij + ${DZ}_ji - 2 ${mixed}_i^k ${K}_kj + (${trK} - 2 ${Theta}) ${K}_ij
        - ${kappa1 * (1 + kappa2)} ${Theta} ${g}_ij - 8 ${pi} (${S}_ij - 1/2 (${traced(S)} - ${rho}) ${g}_ij))`,
    Theta: asTensor(scalar`
      ${beta}^k ${partial(Theta)}_k - ${inverse}^ij ${Z}_i ${partial(alpha)}_j
      + ${alpha} (1/2 ${ham} + ${traced(DZ)} - ${Theta} ${trK} - ${kappa1 * (2 + kappa2)} ${Theta})`),
    Z: tensor('i')`
      ${beta}^k ${partial(Z)}_ki + ${Z}_k ${partial(beta)}_i^k - ${Theta} ${partial(alpha)}_i
      + ${alpha} (${mom}_i + ${partial(Theta)}_i - 2 ${mixed}_i^j ${Z}_j - ${kappa1} ${Z}_i)`,
  };
  return { variables, rates, momentum: tensor('i')`${now(psi4)} ${inverse}^ij ${mom}_j` };
}

const general = { angmom: true, shift: 'static', mattertype: 'scalar', kappa1: 0.3, kappa2: 0.4 };
const points = [
  [0.6, -0.4],
  [1.1, 0.7],
];

/** What only steadies the scheme is limited to a share of each step, so an endless step takes it out. */
const valuesAt = ({ params }: System, [r, z]: number[], elapsed = 0) =>
  evaluation((leaf) =>
    leaf.kind === 'coordinate'
      ? { r, z }[leaf.axis]
      : { ...params, elapsed, 'step.dt': Infinity, 'grid.dr': 1, 'grid.dz': 1 }[leaf.name],
  );

/** For each variable of the Z4 system, by how much the rates miss. */
function misses(settings: Settings) {
  const { system } = setUpWith({ ...general, ...settings });
  const { now, later } = arbitraryState(system);
  const { variables, rates } = z4System(system, now);
  const step = 1e-5;
  const values = points.map((point) => [-step, 0, step].map((elapsed) => valuesAt(system, point, elapsed)));
  return Object.entries(variables).map(([name, variable]) => {
    const indices = [[[]], [[0], [1], [2]], [0, 1, 2].flatMap((i) => [0, 1, 2].map((j) => [i, j]))][variable.rank];
    const errors = indices.flatMap((at) => {
      const [component, rate] = [later(variable.at(...at)), rates[name].at(...at)];
      return values.map(([before, value, after]) => (after(component) - before(component)) / (2 * step) - value(rate));
    });
    return Math.max(...errors.map(Math.abs));
  });
}

describe('on fields that break every constraint', () => {
  test.each<Settings>([{}, { bssnflavor: 'eulerian', factorhdet: false, chimethod: false, evolveKTH: true }])(
    'CCZ4 is the covariant Z4 system, with %o',
    (switches) => expect(Math.max(...misses({ formulation: 'ccz4', ...switches }))).toBeLessThan(1e-7),
  );

  test('Z4c is not, but for its metric', () => {
    const [metric, ...others] = misses({ formulation: 'z4c' });
    expect(metric).toBeLessThan(1e-7);
    expect(Math.min(...others)).toBeGreaterThan(1e-2);
  });

  test('the momentum constraint of CCZ4 has the true K, and its slicing K - 2Θ', () => {
    const { system } = setUpWith({ ...general, formulation: 'ccz4', shift: 'none' });
    const { now } = arbitraryState(system);
    const value = valuesAt(system, points[0]);
    const array = (name: string) =>
      value(
        now(
          catalogueOf(system, builtIn)
            .find((entry) => entry.name === name)!
            .expr(),
        ),
      );
    const { momentum, variables } = z4System(system, now);
    expect(array('mom_z')).toBeCloseTo(value(vectorPart(momentum, 'z')), 10);
    const { inverse } = connectionOf(variables.metric, determinant(variables.metric));
    const K = value(now(scalar`${inverse}^ij ${variables.curvature}_ij`));
    expect(array('salpha')).toBeCloseTo(-(array('alpha') ** 2) * (K - 2 * array('z4theta')), 10);
  });
});

test('CCZ4 approaches BSSN at fourth order', async () => {
  const arrays = ['alpha', 'beta_r', 'KTB', 'z4theta'];
  const gaps = [];
  for (const points of [32, 64]) {
    const runs = [];
    for (const formulation of [{}, { formulation: 'ccz4', kappa1: 0.1 }]) {
      runs.push(await simulate({ ...square(6, points), ...puncture, ...bump, ...formulation }, arrays));
      runs.at(-1)!.evolveTo(1.5);
    }
    gaps.push(arrays.map((name) => rms(difference(runs[0].read(name), runs[1].read(name)).filter(between(0, 3)))));
  }
  arrays.forEach((name, n) => expect(Math.abs(Math.log2(gaps[0][n] / gaps[1][n]) - 4), name).toBeLessThan(0.5));
});

test.each([
  ['z4c', 'ccz4', 0.5],
  ['ccz4', 'z4c', 0.5],
  ['ccz4', 'bssn', 0.75],
])('a restart from %s into %s keeps the true K', (before, after, trK) => {
  const [old, { system }] = [setUpWith({ formulation: before }).system, setUpWith({ formulation: after })];
  const { given } = savedValues(system, { params: old.params, fields: old.evolved.map(({ name }) => name) });
  const value = evaluation((leaf) => ({ 'saved.trK': 0.5, 'saved.z4theta': 0.125 })[leaf.field.name]);
  expect(value(given.find(([{ name }]) => name === 'trK')![1])).toBe(trK);
});
