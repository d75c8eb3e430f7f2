import { expect, test } from 'vitest';
import { bump, puncture, square } from '../support/scenarios.js';
import { simulate } from '../support/simulate.js';
import type { Settings, TestBackend } from '../support/simulate.js';

const onePlusLog = { slicing: '1+log', gauge_f: 2 };
const strongBrill = {
  ...square(6, 24),
  ...onePlusLog,
  Nl0: 3,
  dtfac: 0.25,
  idata: 'BrillWave',
  brill_a0: 8,
  shift: 'Gammadriver1',
  drivereta: 1,
  driveradv: true,
  driverD0: true,
};
const slowShift = { ...strongBrill, drivereta: 10, drivercsi: 0.2 };
const lapseShell = {
  ...square(8, 64),
  ...onePlusLog,
  ...bump,
  ilapse: 'shell',
  lapse_a0: 1,
  lapse_r0: 4,
  lapse_z0: 4,
  lapse_sr0: 1,
  lapse_sz0: 1,
  dtfac: 0.2,
};
const fastLapse = { ...square(8, 48), ...bump, lapse_a0: 0.6, lapse_sr0: 4, lapse_sz0: 4, dtfac: 0.55 };

/** The message, if the run breaks down before that time. */
async function breakdownOf(settings: Settings, time: number, backend?: TestBackend) {
  const run = await simulate(settings, ['alpha'], backend);
  try {
    run.evolveTo(time);
    return 'none';
  } catch (error) {
    return (error as Error).message;
  }
}

const timeOf = (message: string) => Number(/from t = ([\d.]+)/.exec(message)![1]);

test.each<[string, Settings, Settings]>([
  ['shift', strongBrill, { dtfac: 0.125, geodiss: 0.05 }],
  ['slicing', lapseShell, square(8, 96)],
])('a gauge shock in the %s is named, and comes at the same time in a better run', async (gauge, settings, better) => {
  const messages = [await breakdownOf(settings, 3, 'mixed'), await breakdownOf({ ...settings, ...better }, 3, 'mixed')];
  for (const message of messages) expect(message).toMatch(`Likely cause: A gauge shock in the ${gauge}`);
  expect(timeOf(messages[1]) / timeOf(messages[0])).toSatisfy((ratio: number) => Math.abs(ratio - 1) < 0.15);
});

test('a lack of resolution is named, and more levels with a slow shift get past it and past the shock', async () => {
  expect(await breakdownOf({ ...slowShift, Nl0: 0 }, 1)).toMatch('Likely cause: A lack of resolution');
  expect(await breakdownOf(slowShift, 1)).toBe('none');
});

test('a time step that only the evolving fields make too long is named, and the one advised gets through', async () => {
  const message = await breakdownOf(fastLapse, 6);
  expect(message).toMatch('Likely cause: The time step');
  expect(await breakdownOf({ ...fastLapse, dtfac: /dtfac = ([\d.]+)/.exec(message)![1] }, 6)).toBe('none');
});

test('the outer boundary is blamed when the trouble began on it', async () => {
  const closeEdge = { ...square(4, 24), ...puncture, drivereta: 2, idata: 'schwarzschild', dtfac: 0.4 };
  expect(await breakdownOf({ ...closeEdge, boundtype: 'flat' }, 20)).toMatch('Likely cause: The outer boundary');
  expect(await breakdownOf(closeEdge, 20)).toBe('none');
});

test('it is not blamed for a breakdown that merely lies near it', async () => {
  const tiny = { ...slowShift, ...square(2, 8), Nl0: 0 };
  expect(await breakdownOf(tiny, 2)).toMatch('Likely cause: A lack of resolution');
});

test('too much dissipation on a scalar field is blamed', async () => {
  const pulse = { ...square(8, 32), idata: 'scalarpulse', mattertype: 'scalar', scalar_a0: 0.05, scalardiss: 0.5 };
  expect(await breakdownOf(pulse, 20)).toMatch('Likely cause: scalardiss = 0.5 overshoots');
});
