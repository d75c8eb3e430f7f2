import { describe, expect, it } from 'vitest';
import { builtIn } from '../../src/modules.js';
import { initialValues } from '../../src/initial/initial-values.js';
import { inTermsOf } from '../../src/initial/stored-values.js';
import { electricField, magneticField } from '../../src/matter/maxwell/equations.js';
import { assign } from '../../src/spacetime/variable.js';
import { volumeElement } from '../../src/spacetime/matter.js';
import type { SavedWaves } from '../../src/diagnostics/waves/recorder.js';
import { curl, partial, vectorFrom } from '../../src/symbolic/axisymmetry.js';
import { evaluation } from '../../src/symbolic/calculus.js';
import { one, reciprocal, zero } from '../../src/symbolic/expr.js';
import { scalar, tensor } from '../../src/symbolic/notation.js';
import { Folder, tiny } from '../support/command.js';
import { flatDipole } from '../support/dipole.js';
import { nested, searching } from '../support/horizons.js';
import { between, largest, rms, seededRandom, setUpWith, simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

const grid = (spacing: number, edge: number) => ({
  ...{
    eqsym: true,
    dr0: spacing,
    dz0: spacing,
    Nrtotal: Math.round(edge / spacing),
    Nztotal: Math.round(edge / spacing),
  },
  ...{ integrator: 'rk4', order: 'four', mattertype: 'electric' },
});
const weak = 1e-6;
const flatWave = { spacetime: 'background', idata: 'electricpulse', electric_a0: weak };
const charged = { mattertype: 'electric', idata: 'ReissnerNordstrom', BH1charge: 0.6 };
const stored = ['E_r', 'E_z', 'E_p', 'B_r', 'B_z', 'B_p', 'ZE', 'ZB'].map((name) => `electric_${name}`);

describe('in flat space', () => {
  it('the dipole converges to the exact wave at fourth order', async () => {
    const errors = [];
    for (const spacing of [0.2, 0.1]) {
      const run = await simulate({ ...grid(spacing, 6), ...flatWave }, ['electric_E_p']);
      run.evolveTo(2);
      const error = ({ r, z, value }: { r: number; z: number; value: number }) =>
        value / weak - flatDipole(2, Math.hypot(r, z));
      errors.push(largest(run.read('electric_E_p').map((point) => ({ ...point, value: error(point) }))));
    }
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThan(3.8);
    expect(errors[1]).toBeLessThan(5e-3);
  });

  // ∫ E² dV / 8π of the initial data, over √(2π) A².
  it.each([
    ['M1', 1, true],
    ['E1', 5, false],
  ])('an %s pulse carries its energy through a sphere, and leaves the grid', async (type, energy, eqsym) => {
    const settings = { ...grid(0.125, 7), ...flatWave, electricpulse_type: type, eqsym, Nztotal: eqsym ? 56 : 112 };
    const run = await simulate({ ...settings, wave_extract: true, wavextract_every: 1, rad1: 5 }, ['rho']);
    const first = largest(run.read('rho'));
    for (run.simulation.record(); run.simulation.clock.time < 14; run.simulation.record()) run.simulation.advance();
    const exact = energy * Math.sqrt(2 * Math.PI) * weak ** 2;
    expect(run.reporter.results.energy_matter / exact).toBeCloseTo(1, 2);
    expect(run.reporter.results.energy_phi2 / exact).toBeCloseTo(1, 2);
    expect(largest(run.read('rho')) / first).toBeLessThan(1e-6);
  });

  it('phi2 has the sign and size of the exact dipole', async () => {
    const R = 4;
    const extraction = { wave_extract: true, wavextract_every: 1, rad1: R };
    const { simulation, evolveTo } = await simulate({ ...grid(0.125, 6), ...flatWave, ...extraction }, ['rho']);
    for (const time of [3, 4]) {
      evolveTo(time);
      simulation.record();
      const u = R - time;
      const exact =
        (Math.sqrt((8 * Math.PI) / 3) * (2 - 4 * u * u - (2 * u) / R - 0.5 / R ** 2) * Math.exp(-u * u)) / R;
      const [[electric, magnetic]] = (simulation.analysisState().waves as SavedWaves)[`phi2 at ${R}`]!.modes;
      expect(magnetic / weak / exact).toBeCloseTo(1, 2);
      expect(electric).toBe(0);
    }
  });

  it('noise in every field dies away, on the axis and at the edges of boxes', async () => {
    const run = await simulate({ ...grid(0.25, 6), spacetime: 'background', Nl0: 1 }, stored);
    const random = seededRandom(1);
    run.perturb(() => random() - 0.5);
    run.evolveTo(60);
    for (const name of stored) expect(largest(run.read(name, 'b0l1')), name).toBeLessThan(0.05);
  });

  it('electric_kappa damps a violation of each Gauss constraint', async () => {
    const names = ['electric_gaussE', 'electric_gaussB'];
    const left = [];
    for (const electric_kappa of [0, 0.5]) {
      const run = await simulate({ ...grid(0.2, 8), spacetime: 'background', electric_kappa }, names);
      // Gradients of exp(-R²) and z exp(-R²).
      run.perturb((name, r, z) => {
        const parts = { electric_E_r: r, electric_E_z: z, electric_B_r: r * z, electric_B_z: z * z - 0.5 };
        return (parts[name as keyof typeof parts] ?? 0) * Math.exp(-r * r - z * z);
      });
      run.evolveTo(4);
      left.push(names.map((name) => rms(run.read(name))));
    }
    for (const n of [0, 1]) expect(left[1][n] / left[0][n] / Math.exp(-0.5 * 4)).toBeCloseTo(1, 2);
  });
});

it("Wald's field on Kerr is stationary, and so is its dual", () => {
  const { system } = setUpWith({
    ...{ ...grid(0.25, 6), idata: 'KerrSchild', BH1spin: 0.7, angmom: true, spacetime: 'background' },
    ...{ ilapse: 'KerrSchild', ishift: 'KerrSchild', shift: 'static' },
  });
  const { slice, matter, params } = system;
  const values = initialValues(system, builtIn);
  const exact = inTermsOf(system, values);
  const { psiTo } = slice.conformalFactor;
  const [alpha, beta] = [slice.lapse.tensor.at(), slice.shift.tensor];
  // In vacuum, the Killing vector ∂_φ is a vector potential.
  const A = tensor('i')`${psiTo(4)} ${slice.metric.tensor}_ij ${vectorFrom({ r: zero, z: zero, p: one })}^j`;
  const B = tensor('i')`${reciprocal(volumeElement(slice))} ${curl(A)}^i`.map(exact);
  const E = tensor('i')`${reciprocal(alpha)} ${psiTo(-4)} ${slice.connection.inverse}^ij (
    ${partial(scalar`${beta}^k ${A}_k`)}_j + ${beta}^k (${partial(A)}_kj - ${partial(A)}_jk))`.map(exact);
  const at = evaluation((leaf) =>
    leaf.kind === 'coordinate'
      ? { r: 1.7, z: 1.1 }[leaf.axis]
      : leaf.kind === 'runtimeConstant'
        ? (params[leaf.name] ?? 1)
        : NaN,
  );
  for (const [first, second] of [
    [E, B],
    [B, tensor('i')`- ${E}^i`],
  ]) {
    const fields = [...assign(electricField, first), ...assign(magneticField, second)];
    const onWald = inTermsOf(system, { ...values, given: [...values.given, ...fields] });
    expect(Math.abs(at(onWald(matter.density)))).toBeGreaterThan(0.01);
    for (const { field, rhs } of matter.equations) expect(at(onWald(rhs)), field.name).toBeCloseTo(0, 11);
  }
});

describe('with gravity', () => {
  it('the constraints of a strong pulse converge as it evolves', async () => {
    const names = ['ham', 'mom_r', 'mom_z', 'electric_gaussB'];
    const norms = [];
    for (const spacing of [0.15, 0.075]) {
      const settings = { ...grid(spacing, 4.8), idata: 'electricpulse', electric_a0: 0.4, dtfac: 1 / 3 };
      const run = await simulate({ ...settings, slicing: '1+log', shift: 'Gammadriver2' }, names);
      run.evolveTo(1);
      norms.push(names.map((name) => rms(run.read(name).filter(between(0, 3)))));
    }
    names.forEach((name, n) => expect(Math.log2(norms[0][n] / norms[1][n]), name).toBeGreaterThan(3.3));
  });

  it('both finders give the area, charge and mass of Reissner-Nordström', async () => {
    const { found, lines } = await searching({ ...nested(1, 1 / 32), ...charged, BH1charge: -0.6 });
    const exact = { area: 4 * Math.PI * 1.8 ** 2, charge: -0.6, mass: 1 };
    for (const [name, value] of Object.entries(exact))
      for (const figure of found(name)) expect(figure / value, name).toBeCloseTo(1, 6);
    expect(lines.join()).toContain('mass 1, charge -0.6.');
  });

  it.each([true, false])('a charged hole in a magnetic pulse keeps Q, and J = 0, with eqsym %s', async (eqsym) => {
    const run = await searching({
      ...{
        ...nested(1, 1 / 16, eqsym),
        Nrtotal: 40,
        Nztotal: eqsym ? 40 : 80,
        ...charged,
        idata: 'BHelectricpulse',
        angmom: true,
      },
      electric_profile: `"0.1 * rr^4 * exp(-2 * rr^2) * (1 + ${eqsym ? 0 : 1} * z)"`,
      slicing: '1+log',
      ilapse: 'psiminus2',
      dtfac: 0.5,
      ahfind_every: 1,
    });
    run.evolveTo(1.5);
    run.simulation.record();
    // Without the field's part, J is -4.3e-4.
    for (const J of run.found('J')) expect(Math.abs(J)).toBeLessThan(2e-5);
    for (const Q of run.found('charge')) expect(Q / 0.6).toBeCloseTo(1, 3);
  });
});

it.each<[Settings, RegExp]>([
  [{ ...charged, BH1charge: -1 }, /BH1charge = -1 must be smaller in size than BH1mass = 1.*naked/],
  [{ ...charged, mattertype: 'scalar' }, /Add it: mattertype = electric/],
  [{ ...charged, idata: 'BHelectricpulse', electric_a0: 0.1 }, /carry angular momentum\. Set angmom/],
  [{ ...flatWave, electricpulse_type: 'E1' }, /breaks eqsym/],
])('refuses %j', (settings, reason) => {
  expect(() => setUpWith({ ...grid(0.25, 6), ...settings })).toThrow(reason);
});

it.each<Settings>([
  { electricdiss: 0.02, Nl0: 1 },
  { electricdiss: 0.5 },
  { electric_kappa: 20 },
  { boundtype: 'flat' },
])('warns of %j', (settings) => {
  const { warnings } = setUpWith({ ...grid(0.25, 6), ...settings });
  expect(warnings.join()).toContain(`warning: ${Object.entries(settings)[0].join(' = ')}`);
});

it('writes the same bytes on two workers, and across --resume', async () => {
  const folder = new Folder();
  const settings = {
    ...{ ...tiny, ...grid(0.25, 6), ...charged, idata: 'BHelectricpulse', electricpulse_type: 'E2', electric_a0: 0.01 },
    ...{ Nl0: 1, ahfind: true, ahfind_every: 2, wave_extract: true, wavextract_every: 1, rad1: 2, rad2: 4 },
    ...{
      checkpoint: true,
      Ncheckpoint: 2,
      outvars0D: 'electric_gaussE',
      outvars1D: 'electric_B_p',
      outvars2D: 'electric_E_r',
    },
  };
  for (const [changes, flags] of [
    [{ directory: 'whole' }, ['--workers', '1']],
    [{ Nt: 2 }, ['--workers', '2']],
    [{}, ['--workers', '2', '--resume']],
  ] as const) {
    const { code, stderr } = await folder.run({ ...settings, ...changes }, [...flags]);
    expect(code, stderr).toBe(0);
  }
  expect(folder.list('out')).toEqual(expect.arrayContaining(['phi2_20.tl', 'energy_phi2.tl', 'ah_charge_SH.tl']));
  expect(folder.data('out')).toEqual(folder.data('whole'));
});
