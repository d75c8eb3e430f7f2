import { expect, test } from 'vitest';
import { Folder } from '../support/command.js';
import { nested, searching, smallHoleAt, twoHoles } from '../support/horizons.js';
import { puncture, square } from '../support/scenarios.js';

const saying = (...patterns: RegExp[]) => patterns.map((pattern) => expect.stringMatching(pattern) as unknown);

test('methods that disagree are warned of, once', async () => {
  const run = await searching({ ...nested(3, 1 / 32), idata: 'schwarzschild', ahmaxiter: 1, aheccentric: 0.99 });
  run.simulation.record();
  expect(run.warnings).toEqual(
    saying(/^warning: .*disagree.*shoot finds area 50.26\d+, and spectral finds none.*Refine/),
  );
});

test('so is a puncture outside the horizon, unless each hole is being followed', async () => {
  const holes = smallHoleAt(0.62, 0.05, 7);
  expect((await searching(holes)).warnings).toEqual(saying(/^warning: .*puncture at z = 0.62 lies outside.*N_ah = 3/));
  expect((await searching({ ...holes, N_ah: 3, z_ah2: 0.62 })).warnings).toEqual([]);
});

test('a puncture of the initial data that the grid does not show is warned of', async () => {
  const { warnings } = await searching({ ...nested(2, 1 / 8, false), ...twoHoles(0), BH2mass: 0.001, BH2Z: 1.5 });
  expect(warnings).toEqual(saying(/puncture at z = 1.5 lies outside/));
});

test('under eqsym, the note on separate holes names only the upper one', async () => {
  const { found, warnings } = await searching({ ...nested(3, 1 / 32), ...twoHoles(1.2) });
  expect([found('area'), warnings]).toEqual([[0, 0], saying(/^note: .*no common horizon.*N_ah = 2, z_ah1 = 1.2 and/)]);
});

test.each([
  [1 / 4, [/only 2 cells in radius.*add a level/]],
  [1, [/not found, although every puncture has one.*fine grids/, /Hamiltonian constraint/, /about 1.3 cells/]],
])('a hole of mass 1 at a spacing of %d is warned of', async (spacing, warnings) => {
  expect((await searching({ ...nested(1, spacing), idata: 'BrillLindquist' })).warnings).toEqual(saying(...warnings));
});

test('a horizon that was found and then is not is warned of', async () => {
  const run = await searching({ ...square(8, 128), idata: 'schwarzschild' });
  // K < 0 makes every sphere that the grid resolves expand.
  run.perturb((field) => (field === 'trK' ? -30 : 0));
  run.simulation.record();
  run.simulation.record();
  expect(run.warnings).toEqual(saying(/^warning: .*the apparent horizon is lost.*zeros/));
});

test('a resumed run does not warn again', async () => {
  const folder = new Folder();
  const coarse = { ...square(8, 32), ...puncture, idata: 'schwarzschild', dtfac: 0.25, ahfind: true, directory: 'out' };
  const first = await folder.run({ ...coarse, Nt: 2, checkpoint: true, Ncheckpoint: 2 });
  expect(first.stderr.match(/cells in radius/g)).toHaveLength(1);
  const second = await folder.run({ ...coarse, Nt: 4 }, ['--resume']);
  expect(second.code).toBe(0);
  expect(second.stderr).not.toContain('cells in radius');
});

test('a spin that drifts in vacuum is warned of, and one that is kept is not', async () => {
  const hole = { ...square(16, 16), ...puncture, idata: 'kerr', angmom: true, BH1spin: 0.6, dtfac: 0.4, geodiss: 0.1 };
  const spinWarnings = async (Nl0: number) => {
    const run = await searching({ ...hole, Nl0, ahmethod: 'spectral' }, 'mixed');
    run.evolveTo(32);
    run.simulation.record();
    return run.warnings.filter((warning) => warning.includes('angular momentum'));
  };
  expect(await spinWarnings(3)).toEqual(saying(/^warning: at t = 32, .* has gone from 0\.(59|6).*Add a level/));
  expect(await spinWarnings(4)).toEqual([]);
});
