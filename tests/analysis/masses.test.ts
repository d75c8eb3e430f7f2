import { describe, expect, test } from 'vitest';
import { parameterTable } from '../support/table.js';
import type { Params } from '../support/table.js';
import { Folder } from '../support/command.js';
import { puncture, square } from '../support/scenarios.js';
import { simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

const grid = { ...square(64, 32), Nl0: 5, mass_ADM_Vol: true };
const bothSides = { eqsym: false, Nztotal: 61 };
const lorentz = (velocity: number) => 1 / Math.sqrt(1 - velocity ** 2);

/** The exact mass, or `surface` for that in the fall of ψ far away. */
type Case = [Settings, number | 'surface'];

const scalar = { mattertype: 'scalar', scalar_a0: 0.2 };
const complex = { mattertype: 'complex', complexpotential: 'phi2', complex_mass: 1 };
const electric = { mattertype: 'electric', electric_a0: 0.1 };
const shell = (prefix: string) => ({
  [`${prefix}_a0`]: 0.02,
  [`${prefix}_r0`]: 5,
  [`${prefix}_z0`]: 5,
  [`${prefix}_sr0`]: 1.3,
  [`${prefix}_sz0`]: 1.3,
});
const far = square(512, 32);

/** A checkpoint is no family: it has a test of its own below. */
const families: Record<Exclude<Params['idata'], 'checkpoint'>, Case[]> = {
  minkowski: [[{}, 0]],
  schwarzschild: [[{ BH1mass: 1.5 }, 1.5]],
  kerr: [[{ angmom: true, BH1spin: 0.9 }, 1]],
  KerrSchild: [
    [bothSides, 1],
    [{ BH1mass: 2, BH1fill: 0.9, angmom: true, BH1spin: 1.8 }, 2],
    [{ ...bothSides, BH1velocity: -0.7 }, lorentz(0.7)],
    [{ ...bothSides, BH1velocity: 0.5, angmom: true, BH1spin: 0.6, BH1Z: 4 }, lorentz(0.5)],
  ],
  BrillLindquist: [[{ ...bothSides, N_BH: 2, BH1Z: 0.5, BH2Z: -1, BH2mass: 0.5 }, 1.5]],
  Misner: [[{ misner_mu: 1 }, 4 * Array.from({ length: 40 }, (_, n) => 1 / Math.sinh(n + 1)).reduce((a, b) => a + b)]],
  ReissnerNordstrom: [[{ mattertype: 'electric', BH1charge: 0.8 }, 1]],
  // The energy of a linear wave at rest is the integral of (∂h)² / 64π, here by quadrature of the exact h.
  testgw: [[{ teukolsky_a0: 1e-5 }, 244.279 * 1e-5 ** 2]],
  BrillWave: [[{ brill_a0: 2 }, 'surface']],
  scalarpulse: [[scalar, 'surface']],
  complexpulse: [[{ ...complex, complexR_a0: 0.1, complexI_a0: 0.05 }, 'surface']],
  electricpulse: [[electric, 'surface']],
  BHscalarpulse: [[scalar, 'surface']],
  BHcomplexpulse: [[{ ...complex, ...shell('complexR') }, 'surface']],
  BHelectricpulse: [[{ ...electric, ...far, Nl0: 8, angmom: true, BH1charge: 0.5 }, 'surface']],
  BowenYork: [
    [{ angmom: true, BH1spin: 0.5 }, 'surface'],
    [{ ...far, ...bothSides, Nl0: 8, BH1momentum: 0.5, angmom: true, BH1spin: 0.3 }, 'surface'],
  ],
  BHBrillWave: [[{ brill_a0: 0.3, Nl0: 7 }, 'surface']],
  bosonstar: [[{ ...complex, boson_phi0: 0.05, Nl0: 3 }, 'surface']],
  rotboson: [
    [
      { ...complex, ...square(128, 32), Nl0: 3, angmom: true, boson_L: 1, boson_phi0: 0.02, shift: 'static' },
      'surface',
    ],
  ],
};

/** With the warnings and notes that it makes, at the start and on the way to `time`. */
async function measured(settings: Settings, time = 0) {
  const run = await simulate({ ...grid, ...settings }, ['psi']);
  while (run.simulation.clock.time < time) {
    run.simulation.advance();
    run.simulation.record();
  }
  return { ...run, remarks: run.warnings, warnings: run.warnings.filter((line) => line.startsWith('warning')) };
}

test('every family of data is listed', () => {
  expect([...Object.keys(families), 'checkpoint'].toSorted()).toEqual(parameterTable.idata.choices.toSorted());
});

test.each(Object.entries(families).flatMap(([idata, cases]) => cases.map((each) => [idata, ...each] as const)))(
  'the ADM mass of %s with %o is right to 1e-3',
  async (idata, settings, reference) => {
    const { results, read, warnings } = await measured({ idata, ...settings });
    // ψ = 1 + M / 2R. The quadrupole vanishes where z² = r² / 2.
    const edge = read('psi').filter(({ r }, _, points) => r === points.at(-1)!.r);
    const { r, z, value } = edge.find(({ r, z }) => z > r / Math.SQRT2)!;
    const mass = reference === 'surface' ? 2 * Math.hypot(r, z) * (value - 1) : reference;
    expect(Math.abs(results.mass_ADM_Vol - mass)).toBeLessThanOrEqual(1e-3 * mass + 1e-14);
    // Teukolsky's wave is linear, and its mass is of the order at which it breaks the constraint.
    expect(warnings).toEqual(idata === 'testgw' ? [expect.stringMatching(/Hamiltonian constraint/)] : []);
  },
);

test('a restart, and a restart of that, remember that a hole is filled', async () => {
  const folder = new Folder();
  const common = { ...grid, Nl0: 3, Nt: 0, checkpoint: true, mass_ADM_Vol: false };
  const from = (directory: string) => ({ idata: 'checkpoint', checkpointfile: `${directory}/checkpoint_t=0.0000` });
  await folder.run({ ...common, idata: 'KerrSchild', directory: 'first' });
  await folder.run({ ...common, ...from('first'), directory: 'second' });
  await folder.run({ ...common, ...from('second'), mass_ADM_Vol: true, directory: 'third' });
  expect(Math.abs(folder.record('third').results.mass_ADM_Vol - 1)).toBeLessThan(1e-3);
});

describe('a mass that cannot be trusted', () => {
  const kerrSchild = { idata: 'KerrSchild' };

  test.each<[Settings, RegExp]>([
    [{ ...kerrSchild, Nl0: 0 }, /but the flux near the edge gives/],
    [{ ...kerrSchild, ...square(2, 32), Nl0: 0 }, /may be far off/],
    [{ ...kerrSchild, ...bothSides, BH1velocity: 0.95 }, /may be 1.2% off/],
    [{ idata: 'schwarzschild', BH1mass: 0.05, Nl0: 2 }, /but the flux near the edge gives/],
    [{ ...kerrSchild, mass_ADM_Vol2: true }, /mass_ADM_Vol2 = \S+ is not the ADM mass/],
    [{ idata: 'BrillWave', brill_a0: 2, mass_ADM_Vol3: true }, /mass_ADM_Vol3 = \S+ is not the ADM mass/],
    [{ ...complex, idata: 'bosonstar', boson_phi0: 0.05, Nl0: 3, ilapse: 'psiminus4' }, /mass_TK and binding_energy/],
  ])('gets a warning at the start: %o', async (settings, warning) => {
    expect((await measured(settings)).warnings).toContainEqual(expect.stringMatching(warning));
  });

  test('gets one warning when it drifts during a run', async () => {
    const { warnings } = await measured({ ...kerrSchild, ...puncture, ...square(32, 16), Nl0: 4, Noutput0D: 1 }, 10);
    expect(warnings.filter((line) => /at t = /.test(line))).toEqual([
      expect.stringMatching(/no flow through the edge/),
    ]);
  });

  test('gets only a note when a wave takes it off the grid', async () => {
    const pulse = { idata: 'scalarpulse', ...scalar, scalar_a0: 0.05, ...square(8, 48), Nl0: 0, Noutput0D: 4 };
    const { warnings, remarks } = await measured(pulse, 11);
    expect(warnings).toEqual([]);
    expect(remarks).toContainEqual(expect.stringMatching(/^note: at t = .* what is left on the grid/));
  });
});
