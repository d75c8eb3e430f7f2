import { expect, it } from 'vitest';
import { Folder } from '../support/command.js';
import { puncture, square } from '../support/scenarios.js';
import { between, rms, simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

const movingPuncture = {
  ...square(16, 32),
  Nl0: 3,
  idata: 'KerrSchild',
  ...puncture,
};

it.each<[string, Settings]>([
  ['from its own gauge', { ilapse: 'KerrSchild', ishift: 'KerrSchild', driverD0: true, driveradv: true }],
  ['with spin', { angmom: true, BH1spin: 0.6 }],
  ['with a boost', { eqsym: false, Nztotal: 80, BH1velocity: 0.1, BH1Z: -1 }],
])('a filled hole turns into a moving puncture %s', async (_, hole) => {
  const run = await simulate({ ...movingPuncture, ...hole }, ['ham', 'alpha'], 'mixed');
  run.evolveTo(30);
  const centre = run.read('alpha', 'b0l3').reduce((lowest, point) => (point.value < lowest.value ? point : lowest));
  expect(Math.abs(centre.value)).toBeLessThan(0.05);
  expect(rms(run.read('ham', 'b0l2').filter(between(2.5, 4)))).toBeLessThan(1e-3);
});

it('a fast hole leaves its starting place behind, in a box that follows it with no warning', async () => {
  const box = { Nl0: 1, Nb: 1, Nl1: 4, Nrbox1: 24, Nzbox1: 48, movebox1: true, zbox1: -8 };
  const ownGauge = { ilapse: 'KerrSchild', ishift: 'KerrSchild', driverD0: true, driveradv: true, drivereta: 2 };
  const grid = { ...square(40, 20), eqsym: false, Nztotal: 61, dtfac: 0.4, ...box };
  const run = await simulate(
    { ...movingPuncture, ...grid, ...ownGauge, BH1Z: -8, BH1velocity: 0.5 },
    ['alpha'],
    'mixed',
  );
  run.evolveTo(24);
  const centre = run.read('alpha', 'b1l4').reduce((lowest, point) => (point.value < lowest.value ? point : lowest));
  expect(centre.z).toBeGreaterThan(-3);
  expect(Math.abs(run.reporter.results.puncture1_z - centre.z)).toBeLessThan(0.3);
  expect(run.warnings).toEqual([]);
  const misplaced = await simulate({ ...movingPuncture, ...grid, BH1Z: -5, BH1velocity: 0.5 }, ['alpha']);
  expect(misplaced.warnings).toEqual([expect.stringMatching(/box 1 has no puncture/)]);
});

it('a new run from the checkpoint of a filled hole, and one from that, go on with the same equations', async () => {
  const folder = new Folder();
  const hole = {
    ...movingPuncture,
    ...square(4, 16),
    Nl0: 0,
    dtfac: 0.25,
    checkpoint: true,
    Noutput2D: 1,
    outvars2D: 'Delta_r',
  };
  await folder.run({ ...hole, Nt: 3, Ncheckpoint: 1, directory: 'whole' });
  const onward = { ...hole, idata: 'checkpoint', Nt: 1 };
  await folder.run({ ...onward, checkpointfile: 'whole/checkpoint_t=0.0625', directory: 'second' });
  await folder.run({ ...onward, checkpointfile: 'second/checkpoint_t=0.1250', directory: 'third' });
  const [whole, third] = ['whole', 'third'].map((run) => folder.frames(`${run}/Delta_r_b0l0.2D`).at(-1));
  expect(third).toEqual(whole);
});
