import { expect, test } from 'vitest';
import { puncture, square } from '../support/scenarios.js';
import { largest, simulate } from '../support/simulate.js';

test('a spinning puncture settles, and keeps its mass and spin', async () => {
  const hole = { idata: 'kerr', angmom: true, BH1spin: 0.6, driveradv: true, dtfac: 0.4 };
  const run = await simulate({ ...square(20, 20), ...puncture, ...hole, Nl0: 4, ahfind: true, ahmethod: 'spectral' }, [
    'C1',
  ]);
  const sizes = [40, 60].map((time) => (run.evolveTo(time), largest(run.read('C1', 'b0l4'))));
  run.simulation.record();
  expect(sizes[1] / sizes[0]).toBeCloseTo(1, 1);
  expect(run.reporter.results.ah_mass_SP).toBeCloseTo(1, 2);
  expect(run.reporter.results.ah_J_SP).toBeCloseTo(0.6, 2);
});
