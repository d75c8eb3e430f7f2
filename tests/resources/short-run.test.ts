import { expect, it } from 'vitest';
import type { Request } from '../../src/run/setup.js';
import { Folder, tiny } from '../support/command.js';
import type { Settings } from '../support/command.js';
import { setupOf } from './support.js';

/** 10,000 points, so that 100 steps are the most that a short run may take. */
const grid = { Nrtotal: 100, Nztotal: 100, Nt: 100 };

it.each<[Settings, Partial<Request>, string]>([
  [{}, {}, 'wasm'],
  [{}, { workers: 3, ranks: { count: 2, onFirstMachine: 2 } }, 'wasm'],
  [{ Nt: 1e9, tfinal: 1 }, {}, 'wasm'],
  [{ Nt: 101 }, {}, 'auto'],
  // The finer level takes two steps for each one.
  [{ Nl0: 1, Nt: 33 }, {}, 'wasm'],
  [{ Nl0: 1, Nt: 34 }, {}, 'auto'],
  [{ Nl0max: 1, Nt: 34 }, {}, 'auto'],
  [{ Nrtotal: 300, Nztotal: 300, Nt: 0 }, {}, 'auto'],
  [{ slicing: 'maximal' }, {}, 'auto'],
  [{ maximalevery: 5 }, {}, 'auto'],
  [{ checkpoint: true }, {}, 'auto'],
  [{}, { isAlone: false }, 'auto'],
  [{}, { backend: 'native' }, 'native'],
])('with %j and %j, the back end is %s', (settings, request, backend) => {
  expect(setupOf({ ...grid, ...settings }, { isAlone: true, ...request }).backend).toBe(backend);
});

it('counts the steps of a resumed run from its beginning', async () => {
  const folder = new Folder();
  const settings = { ...tiny, ...grid, directory: folder.path('out') };
  await folder.run({ ...settings, Nt: 2, checkpoint: true });
  const resumed = (Nt: number) => setupOf({ ...settings, Nt }, { isAlone: true, resume: true });
  expect(resumed(101).start.checkpoint?.clock.steps).toBe(2);
  expect([resumed(100).backend, resumed(101).backend]).toEqual(['wasm', 'auto']);
});
