import { describe, expect, it, vi } from 'vitest';
import { thisMachine, usableCores } from '../../src/run/resources/machine.js';
import { machineWith, setupOf, treeOf, verdictOn } from './support.js';

vi.mock('node:os', async (original) => ({
  ...(await original<object>()),
  availableParallelism: () => 64,
  totalmem: () => 256e9,
}));

const step = '/slurm/job_7/step_0';
const version2 = {
  'proc/self/cgroup': `0::${step}/task_0`,
  'proc/self/mountinfo': '30 23 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate',
  [`sys/fs/cgroup${step}/task_0/memory.max`]: 'max',
  [`sys/fs/cgroup${step}/task_0/cpu.max`]: 'max 100000',
};
/** With an empty tree of version 2 beside it, as systemd mounts them. */
const version1 = {
  'proc/self/cgroup': `5:cpuset:/other\n4:memory:${step}/task_0\n2:cpu,cpuacct:${step}\n0::/user.slice`,
  'proc/self/mountinfo': [
    '31 23 0:27 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw',
    '32 23 0:28 / /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset',
    '33 23 0:29 / /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct',
    '34 23 0:30 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory',
  ].join('\n'),
  [`sys/fs/cgroup/memory${step}/task_0/memory.limit_in_bytes`]: '9223372036854771712',
  [`sys/fs/cgroup/cpu,cpuacct${step}/cpu.cfs_quota_us`]: -1,
  [`sys/fs/cgroup/cpu,cpuacct${step}/cpu.cfs_period_us`]: 100_000,
};
const container = {
  'proc/self/cgroup': '4:memory:/docker/abc',
  'proc/self/mountinfo': '34 23 0:30 /docker/abc /my\\040groups ro - cgroup cgroup rw,memory',
};

/** About 2 GB. */
const large = { Nrtotal: 2000, Nztotal: 2000, Nt: 0 };
const machineOf = (files: Parameters<typeof treeOf>[0]) => ({
  ...thisMachine(treeOf(files)),
  freeSpace: machineWith().freeSpace,
});

describe('the memory limit', () => {
  const job1 = 'sys/fs/cgroup/memory/slurm/job_7';
  it.each([
    [
      'memory.max of the cgroup /slurm/job_7',
      { ...version2, 'sys/fs/cgroup/slurm/job_7/memory.max': 1e9, [`sys/fs/cgroup${step}/memory.max`]: 1.5e9 },
    ],
    ['memory.high of the cgroup /slurm', { ...version2, 'sys/fs/cgroup/slurm/memory.high': 1e9 }],
    ['memory.max of the cgroup /', { ...version2, 'proc/self/cgroup': '0::/', 'sys/fs/cgroup/memory.max': 1e9 }],
    ['memory.limit_in_bytes of the cgroup /slurm/job_7', { ...version1, [`${job1}/memory.limit_in_bytes`]: 1e9 }],
    ['memory.limit_in_bytes of the cgroup /docker/abc', { ...container, 'my groups/memory.limit_in_bytes': 1e9 }],
    [
      'hierarchical_memory_limit of the cgroup /docker/abc',
      { ...container, 'my groups/memory.stat': 'cache 0\nhierarchical_memory_limit 1000000000' },
    ],
  ])('may be %s', (origin, files) => {
    const verdict = verdictOn(large, {}, machineOf(files));
    expect(verdict).toMatch(/^refused: a.par:\d+: a grid of 2000 x 2000 points needs [\d.]+ GB of memory/);
    expect(verdict).toContain(`there is 1 GB (${origin}). Lower Nrtotal or Nztotal`);
  });

  it.each([
    ['no /proc', {}],
    ['no limit', version1],
    ['a limit on another job', { ...version2, 'sys/fs/cgroup/slurm/job_70/memory.max': 1e9 }],
    ['a group out of sight', { ...version2, 'proc/self/cgroup': '0::/../x', 'sys/fs/cgroup/memory.max': 1e9 }],
    [
      'a parent that binds only itself',
      { ...version1, [`${job1}/memory.limit_in_bytes`]: 1e9, [`${job1}/memory.use_hierarchy`]: 0 },
    ],
  ])("is the machine's with %s", (_, files) => {
    expect(machineOf(files).memoryLimits(1)).toEqual([{ bytes: 256e9, origin: 'all that the machine has', ranks: 1 }]);
  });

  it('of a task binds one rank, and that of the job binds all', () => {
    const processes = [0, 1, 2, 3].flatMap((task) => [
      [`proc/10${task}/cmdline`, 'node\0ollinaxis\0a.par'],
      [`proc/10${task}/cgroup`, `0::${step}/task_${task}`],
      [`proc/20${task}/cmdline`, 'sh\0wrapper'],
      [`proc/20${task}/cgroup`, `0::${step}/task_${task}`],
    ]);
    const files = { ...version2, ...Object.fromEntries(processes), 'proc/self/cmdline': 'node\0ollinaxis\0a.par' };
    const under = (group: string, bytes: number) =>
      verdictOn(
        large,
        { ranks: { count: 4, onFirstMachine: 4 } },
        machineOf({ ...files, [`sys/fs/cgroup${group}/memory.max`]: bytes }),
      );
    expect(under(`${step}/task_0`, 1e9)).toBe('');
    expect(under(`${step}/task_0`, 3e8)).toMatch(/^refused.* for the first rank, and there is 300 MB .*task_0/);
    expect(under(step, 1e9)).toMatch(/^refused.* for 4 ranks on the first machine, .*more machines/);
  });
});

describe('a CPU quota', () => {
  const rarelyWritten = { Noutput0D: 1e4, Noutput1D: 1e4, Noutput2D: 1e4 };
  const job1 = 'sys/fs/cgroup/cpu,cpuacct/slurm/job_7';
  it.each([
    [64, version1],
    [64, version2],
    [3, { ...version2, 'sys/fs/cgroup/slurm/cpu.max': '350000 100000', [`sys/fs/cgroup${step}/cpu.max`]: '8000 1000' }],
    [1, { ...version2, [`sys/fs/cgroup${step}/task_0/cpu.max`]: '20000 100000' }],
    [4, { ...version1, [`${job1}/cpu.cfs_quota_us`]: 200_000, [`${job1}/cpu.cfs_period_us`]: 50_000 }],
  ])('leaves %i cores, and as many workers by default', (cores, files) => {
    expect(usableCores(treeOf(files))).toBe(cores);
    expect(
      setupOf({ ...large, Nrtotal: 1920, Nztotal: 1920, Nt: 1e4, ...rarelyWritten }, {}, machineOf(files)).workers,
    ).toBe(cores);
  });

  it('limits the jobs of a study', async () => {
    const root = treeOf({ ...version2, 'sys/fs/cgroup/slurm/cpu.max': '600000 100000' });
    vi.doMock('../../src/run/resources/machine.js', () => ({ usableCores: () => usableCores(root) }));
    const { jobsToFillCores } = await import('../../src/study/case-pool.js');
    expect([1, 2, 8].map(jobsToFillCores)).toEqual([6, 3, 1]);
  });
});
