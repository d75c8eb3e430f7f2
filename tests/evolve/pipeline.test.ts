import { expect, test, vi } from 'vitest';
import { Pipeline } from '../../src/evolve/pipeline.js';
import { Folder } from '../support/command.js';
import { bump, square } from '../support/scenarios.js';
import { simulate } from '../support/simulate.js';

const large = { ...square(4, 200), ...bump, dtfac: 0.25, shift: 'Gammadriver2' };

// Four workers have strips too small for the pipeline, and two do not.
test.each([
  { Nrtotal: 250, Nztotal: 251 },
  { Nrtotal: 250, Nztotal: 250, order: 'two', integrator: 'icn', icniter: 3, eqsym: false, lapse_z0: 0.4 },
  { Nrtotal: 250, Nztotal: 253, order: 'eight' },
])('a step in one pass gives the same bits as stage after stage, with %o', async (settings) => {
  const advance = vi.spyOn(Pipeline.prototype, 'advance');
  (await simulate({ ...large, ...settings }, ['alpha'])).simulation.advance();
  expect(advance).toHaveBeenCalledOnce();
  advance.mockRestore();

  const folder = new Folder();
  const states = [];
  for (const workers of ['1', '2', '4']) {
    const saving = { Nt: 3, checkpoint: true, checkpointinitial: false, outvars1D: '""', outvars2D: '""' };
    const { code, stderr } = await folder.run({ ...large, ...settings, ...saving, directory: workers }, [
      '--workers',
      workers,
    ]);
    expect(code, stderr).toBe(0);
    const saved = folder.list(workers).find((name) => name.startsWith('checkpoint'));
    states.push(JSON.parse(folder.read(`${workers}/${saved}/manifest.json`)).files['b0l0.f64']);
  }
  expect(states[0]).toHaveLength(64);
  expect(states[1]).toBe(states[0]);
  expect(states[2]).toBe(states[0]);
});
