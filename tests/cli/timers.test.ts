import { expect, it } from 'vitest';
import { timingTable } from '../../src/cli/timing-table.js';
import { Folder, tiny } from '../support/command.js';

const nested = { ...tiny, Nrtotal: 24, Nztotal: 24, Nl0: 1 };

it('lays out the parts, and gives the rest of the time to starting and ending', () => {
  const spent = (stages: number, waiting: number, horizons: number) => ({
    engine: { stages, transfers: 1, waiting, 'initial data': 0.5, 'new grids': 0, symptoms: 0, checkpoints: 0 },
    callbacks: new Map([['horizons', horizons]]),
  });
  expect(timingTable({ first: spent(5, 0.25, 2), others: spent(6, 1.25, 0) }, 10).split('\n')).toEqual([
    'Time spent                  first worker     mean of others',
    'stages                     5.00 s  50.0%      6.00 s  60.0%',
    'transfers                  1.00 s  10.0%      1.00 s  10.0%',
    'waiting                    0.25 s   2.5%      1.25 s  12.5%',
    'analysis                   2.00 s  20.0%      0.00 s   0.0%',
    '  horizons                 2.00 s  20.0%      0.00 s   0.0%',
    'the rest                   1.75 s  17.5%      1.75 s  17.5%',
    '  initial data             0.50 s   5.0%      0.50 s   5.0%',
    '  starting and ending      1.25 s  12.5%      1.25 s  12.5%',
    'total                     10.00 s 100.0%     10.00 s 100.0%',
  ]);
});

it.each([1, 2])('prints them for %i workers, even under --quiet, and changes no output', async (workers) => {
  const folder = new Folder();
  const flags = ['--workers', `${workers}`, '--quiet'];
  const { code, stdout } = await folder.runAlone({ ...nested, directory: 'timed' }, [...flags, '--timers']);
  expect(code).toBe(0);
  const parts = ['stages', 'transfers', 'waiting', 'analysis', '  fields', 'the rest', '  initial data', 'total'];
  for (const part of parts)
    expect(stdout).toMatch(new RegExp(`^${part}( +\\d+\\.\\d\\d s +[\\d.]+%){${workers}}$`, 'm'));
  expect((await folder.run({ ...nested, directory: 'plain' }, flags)).stdout).toBe('');
  expect(folder.data('plain')).not.toEqual({});
  expect(folder.data('timed')).toEqual(folder.data('plain'));
});
