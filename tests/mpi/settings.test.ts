import { expect, test } from 'vitest';
import { mpiSettings } from '../../src/parallel/mpi-settings.js';

const local = { launcher: 'Open MPI', count: 4, onMachine: 4 } as const;

test('Open MPI skips the drivers of network cards on one machine that has none', () => {
  expect(mpiSettings(local, {}, false)).toEqual({ UCX_MEM_EVENTS: 'no', OMPI_MCA_mtl: '^psm,psm2,ofi' });
});

test.each<[string, Parameters<typeof mpiSettings>]>([
  ['there is a card', [local, {}, true]],
  ['there are two machines', [{ ...local, onMachine: 2 }, {}, false]],
  ['srun is the launcher', [{ ...local, launcher: 'Slurm' }, {}, false]],
  ['the user has chosen an mtl', [local, { OMPI_MCA_mtl: 'psm2' }, false]],
  ['the user has chosen a pml', [local, { OMPI_MCA_pml: 'cm' }, false]],
])('the transport is left alone if %s', (_, args) => {
  expect(mpiSettings(...args)).toEqual({ UCX_MEM_EVENTS: 'no' });
});

test("the user's own UCX_MEM_EVENTS stays", () => {
  expect(mpiSettings(local, { UCX_MEM_EVENTS: 'yes' }, true)).toEqual({ UCX_MEM_EVENTS: 'yes' });
});
