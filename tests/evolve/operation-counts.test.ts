import { expect, test } from 'vitest';
import { evolutionKernels } from '../../src/evolve/evolution-kernels.js';
import { operationCount } from '../../src/kernel/kernel.js';
import { schedule } from '../../src/kernel/schedule.js';
import { puncture, square } from '../support/scenarios.js';
import { setUpWith } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

const cases: Record<string, Settings> = {
  'no shift': {},
  puncture,
  'puncture, Z4c': { ...puncture, formulation: 'z4c', kappa1: 0.1 },
  'puncture, rotating': { ...puncture, angmom: true },
  'puncture, order eight': { ...puncture, order: 'eight' },
};

// These stand in for times. A rise needs a reason; after a fall, record the new figures.
test('operations at each point of a stage', () => {
  const counts = Object.entries(cases).map(([name, settings]) => {
    const { system, grids } = setUpWith({ ...square(8, 64), ...settings });
    return [name, operationCount(schedule(evolutionKernels(system, grids).stage))];
  });
  expect(Object.fromEntries(counts)).toMatchInlineSnapshot(`
    {
      "no shift": 1137,
      "puncture": 1669,
      "puncture, Z4c": 1757,
      "puncture, order eight": 2343,
      "puncture, rotating": 2930,
    }
  `);
});
