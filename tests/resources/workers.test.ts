import { expect, it } from 'vitest';
import { runSeconds } from '../../src/run/resources/duration.js';
import type { Settings } from '../support/command.js';
import { machineWith, setupOf } from './support.js';

const sparse = { Noutput0D: 100, Noutput1D: 1000, Noutput2D: 1000, shift: 'Gammadriver2' };
const square = (side: number) => ({ ...sparse, Nrtotal: side, Nztotal: side });
const setupOn = (cores: number, settings: Settings, request = {}) =>
  setupOf(settings, request, machineWith({ cores, hasWideVectors: true }));

it('takes one worker for a few steps, unless more are asked for', () => {
  const workers = (Nt: number, request = {}) => setupOn(4, { ...square(100), Nt }, request).workers;
  expect([workers(10), workers(10, { workers: 3 }), workers(10_000)]).toEqual([1, 3, 4]);
});

it('takes one worker for initial data alone, unless the grid is large', () => {
  const workers = (side: number) => setupOn(4, { ...square(side), Nt: 0, outvars2D: '""' }).workers;
  expect(workers(300)).toBe(1);
  expect(workers(2000)).toBeGreaterThan(1);
});

it('shares small nested grids, but not tiny ones', () => {
  const workers = (side: number) => setupOn(2, { ...square(side), Nl0: 6, Nt: 200 }).workers;
  expect([workers(12), workers(40)]).toEqual([1, 2]);
});

it('allows for levels on demand', () => {
  const workers = (Nl0max: number) => setupOn(2, { ...square(100), Nt: 20, Nl0max }).workers;
  expect([workers(0), workers(20)]).toEqual([1, 2]);
});

it.each<Settings>([
  { ...square(40), Nl0: 6, Nt: 200 },
  { ...square(160), Nl0: 6, Nt: 200, watchevery: 4 },
  { ...square(300), Nt: 100 },
  { ...square(200), Nt: 1000, slicing: 'maximal' },
])('never takes a number that the model has slower than fewer: case %#', (settings) => {
  const { work, workers } = setupOn(64, settings);
  expect(workers).toBeGreaterThan(1);
  expect(workers).toBeLessThan(64);
  for (let threads = 1; threads < workers; threads++)
    expect(runSeconds(work)).toBeLessThan(runSeconds({ ...work, threads }));
});
