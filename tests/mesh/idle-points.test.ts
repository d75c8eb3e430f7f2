import { expect, test, vi } from 'vitest';
import { idlePoints, without } from '../../src/evolve/idle-points.js';
import { isEmpty } from '../../src/kernel/arena.js';
import { bump, puncture, square } from '../support/scenarios.js';
import { setUpWith, simulate } from '../support/simulate.js';
import type { Settings } from '../support/simulate.js';

vi.mock('../../src/evolve/idle-points.js', { spy: true });

const rectangle = (firstColumn: number, endColumn: number, firstRow: number, endRow: number) => ({
  firstColumn,
  endColumn,
  firstRow,
  endRow,
});

test('each stage leaves out a ghost zone less than the next, in whole vectors', () => {
  const [grid] = setUpWith({ ...square(10, 80), eqsym: true }).grids;
  const coverage = {
    replaced: [rectangle(0, 40, 0, 40)],
    read: [rectangle(37, 45, -3, 43), rectangle(-3, 45, 37, 45)],
  };
  expect(idlePoints(grid, coverage, 3, 4)).toEqual([
    rectangle(0, 8, 0, 28),
    rectangle(0, 16, 0, 31),
    rectangle(0, 24, 0, 34),
    rectangle(0, 32, 0, 37),
  ]);
});

test('the rest of a region is covered exactly once', () => {
  expect(without(rectangle(0, 30, 5, 20), rectangle(8, 16, 0, 9))).toEqual([
    rectangle(0, 8, 5, 9),
    rectangle(16, 30, 5, 9),
    rectangle(0, 30, 9, 20),
  ]);
});

const leaveNoneOut = () =>
  vi
    .mocked(idlePoints)
    .mockImplementation((_grid, _coverage, _width, stages) => Array(stages).fill(rectangle(0, 0, 0, 0)));

/** Every evolved value after two steps. Before each, all that a step may overwrite is set to NaN. */
async function valuesAfterSteps(settings: Settings) {
  const { simulation } = await simulate({ ...puncture, ...bump, ...settings }, ['alpha']);
  const { hierarchy } = simulation;
  for (let step = 0; step < 2; step++) {
    for (const { strip, buffers } of hierarchy.states)
      for (const buffer of [buffers.first, buffers.second]) strip.rows(buffer, 0, strip.endRow).fill(NaN);
    simulation.advance();
  }
  return hierarchy.states.flatMap(({ strip, buffers }) =>
    hierarchy.layout.evolved.flatMap((_, component) =>
      Array.from({ length: strip.endRow }, (_, row) => strip.row(buffers.state, component, row).join()),
    ),
  );
}

test.each<Settings>([
  { ...square(6, 64), Nl0: 2 },
  { ...square(6, 56), Nl0: 1, eqsym: false, Nztotal: 80, order: 'eight' },
  { ...square(6, 40), Nl0: 1, integrator: 'icn', order: 'two', boundtype: 'flat' },
  {
    ...square(6, 64),
    Nl0: 1,
    Nb: 2,
    Nl1: 2,
    rbox1: 3,
    zbox1: 3,
    Nrbox1: 70,
    Nzbox1: 70,
    Nl2: 1,
    zbox2: 4.5,
    Nrbox2: 16,
    Nzbox2: 16,
  },
  { ...square(6, 32), Nb: 1, Nl1: 1, Nrbox1: 62, Nzbox1: 62 },
])('leaving them out changes no bit: case %#', async (settings) => {
  const spy = vi.mocked(idlePoints);
  spy.mockReset();
  const leavingOut = await valuesAfterSteps(settings);
  expect(spy.mock.results.some(({ value }) => !isEmpty(value.at(-1)))).toBe(true);
  leaveNoneOut();
  expect(leavingOut.join()).not.toContain('NaN');
  expect(leavingOut).toEqual(await valuesAfterSteps(settings));
});

test('nor the track of a hole that outruns its box, and is followed on the parent', async () => {
  async function track() {
    const run = await simulate(
      {
        ...{ ...puncture, dr0: 0.25, dz0: 0.25, Nrtotal: 40, Nztotal: 60, eqsym: false, dtfac: 0.4 },
        ...{
          Nb: 1,
          Nl1: 2,
          Nrbox1: 40,
          Nzbox1: 28,
          zbox1: 5.4,
          movebox1: true,
          shift: 'Gammadriver1',
          driveradv: true,
        },
        ...{ idata: 'BowenYork', BH1mass: 0.5, BH1Z: 5.4, BH1momentum: 0.6 },
      },
      ['alpha'],
    );
    run.evolveTo(5);
    expect(run.warnings.join()).toContain('follows its hole no further');
    return run.results.puncture1_z;
  }
  vi.mocked(idlePoints).mockReset();
  const leavingOut = await track();
  leaveNoneOut();
  expect(leavingOut).toBe(await track());
});
