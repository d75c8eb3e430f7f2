/** The memory, cores and disk that this process may use. */
import { existsSync, statfsSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { bestEffort } from '../../io/best-effort.js';
import { physicalPath, withAncestors } from '../../io/physical-path.js';
import { processorIdentity } from '../machine-identity.js';
import { cgroupsOf, ranksIn, textOf } from './cgroups.js';
import type { Cgroup } from './cgroups.js';

export interface MemoryLimit {
  readonly bytes: number;
  /** Where the limit comes from, in words for a message. */
  readonly origin: string;
  /** How many ranks share it, the first included. */
  readonly ranks: number;
}

export interface FreeSpace {
  readonly bytes: number;
  readonly files: number;
}

export interface Machine {
  readonly cores: number;
  /** Whether the processor has AVX-512. */
  readonly hasWideVectors: boolean;
  /** Every limit on the first rank, given the number of ranks on its machine. */
  readonly memoryLimits: (ranks: number) => MemoryLimit[];
  /** The space on the disk where a directory is, or will be. Infinite if the system does not say. */
  readonly freeSpace: (directory: string) => FreeSpace;
}

/** A cgroup's file says "max" or -1 if there is no limit. */
const limitIn = (text: string | undefined): number => (Number(text) > 0 ? Number(text) : Infinity);

/** The limits of a group by their names: two of version 2, and two of version 1. */
function memorySettings({ folder }: Cgroup, isOwn: boolean, isTop: boolean): [string, number][] {
  // Old kernels let a group of version 1 exempt the groups in it.
  if (!isOwn && textOf(folder, 'memory.use_hierarchy').trim() === '0') return [];
  const files = ['memory.max', 'memory.high', 'memory.limit_in_bytes'];
  const settings = files.map((file): [string, number] => [file, limitIn(textOf(folder, file))]);
  // This value includes the limits of groups above the top one, which are hidden.
  const inherited = /^hierarchical_memory_limit (\d+)$/m.exec(isTop ? textOf(folder, 'memory.stat') : '');
  return [...settings, ['hierarchical_memory_limit', limitIn(inherited?.[1])]];
}

function memoryLimits(root: string, ranks: number): MemoryLimit[] {
  const whole = { bytes: totalmem(), origin: 'all that the machine has', ranks };
  const ofGroups = cgroupsOf(root, 'memory').flatMap((group, n, groups) => {
    const settings = memorySettings(group, n === 0, n === groups.length - 1).filter(([, bytes]) => bytes < whole.bytes);
    if (settings.length === 0) return [];
    // A launcher may give each rank a group of its own.
    const sharing = ranks === 1 ? 1 : Math.max(1, Math.min(ranks, ranksIn(root, group)));
    return settings.map(([name, bytes]) => ({ bytes, origin: `${name} of the cgroup ${group.name}`, ranks: sharing }));
  });
  return [whole, ...ofGroups];
}

/** A quota is so many microseconds of CPU time in each period, so the ratio is a number of cores. */
function quotaOf({ folder }: Cgroup): number {
  const both =
    textOf(folder, 'cpu.max') || `${textOf(folder, 'cpu.cfs_quota_us')} ${textOf(folder, 'cpu.cfs_period_us')}`;
  const [quota, period] = both.split(/\s+/).map(Number);
  return quota > 0 && period > 0 ? quota / period : Infinity;
}

/** The cores that the process is bound to, or fewer under a CPU quota, which Node 20 does not look at. */
export const usableCores = (root = '/'): number =>
  Math.max(1, Math.floor(Math.min(availableParallelism(), ...cgroupsOf(root, 'cpu').map(quotaOf))));

function freeSpace(directory: string): FreeSpace {
  const disk = bestEffort(() => statfsSync(withAncestors(physicalPath(directory)).find(existsSync) ?? directory));
  // File systems that keep no count give a total of zero, or as some clients of Ceph do, no free files.
  return {
    bytes: disk && disk.blocks > 0 ? disk.bavail * disk.bsize : Infinity,
    files: disk && disk.files > 0 && disk.ffree > 0 ? disk.ffree : Infinity,
  };
}

/** `root` is the folder that holds /proc and /sys. */
export const thisMachine = (root = '/'): Machine => ({
  cores: usableCores(root),
  hasWideVectors: /\bavx512f\b/.test(processorIdentity() ?? ''),
  memoryLimits: (ranks) => memoryLimits(root, ranks),
  freeSpace,
});
