/**
 * Reads Linux's control groups, by which queues and containers limit a process. A group's limit applies to its
 * subgroups.
 */
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { bestEffort } from '../../io/best-effort.js';

type Controller = 'memory' | 'cpu';

export interface Cgroup {
  /** As /proc/self/cgroup spells it. */
  readonly name: string;
  readonly folder: string;
}

/** A file's text, or an empty string if it is missing, as all of these are on systems other than Linux. */
export const textOf = (...path: string[]): string => bestEffort(() => readFileSync(posix.join(...path), 'utf8')) ?? '';

const isWithin = (outer: string, inner: string): boolean => outer === '/' || `${inner}/`.startsWith(`${outer}/`);

/**
 * A process's group for one controller. Each line of its file is `number:controllers:name`. The line of version 2 lists
 * no controllers, and stands for all that no line of version 1 has.
 */
function membershipOf(root: string, pid: string, controller: Controller): { name: string; version: 1 | 2 } | undefined {
  const lines = [...textOf(root, 'proc', pid, 'cgroup').matchAll(/^\d+:([^:\n]*):(.*)$/gm)];
  const first = lines.find(([, controllers]) => controllers.split(',').includes(controller));
  if (first) return { name: first[2], version: 1 };
  const second = lines.find(([, controllers]) => controllers === '');
  return second && { name: second[2], version: 2 };
}

/** The table of mounts writes a space as \040. */
const unescaped = (path: string): string =>
  path.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));

/** The group at the top of each mount. In a container that is the container's own, and those above it are hidden. */
function mountedGroups(root: string, version: 1 | 2, controller: Controller): Cgroup[] {
  return textOf(root, 'proc/self/mountinfo')
    .split('\n')
    .flatMap((line) => {
      const [mount, fileSystem = ''] = line.split(' - ');
      const [type, , options = ''] = fileSystem.split(' ');
      const isWanted =
        version === 2 ? type === 'cgroup2' : type === 'cgroup' && options.split(',').includes(controller);
      if (!isWanted) return [];
      const [name, folder] = mount.split(' ').slice(3, 5).map(unescaped);
      return [{ name, folder: posix.join(root, folder) }];
    });
}

/** This process's group, then each one above it. `root` is the folder that holds /proc and /sys. */
export function cgroupsOf(root: string, controller: Controller): Cgroup[] {
  const own = membershipOf(root, 'self', controller);
  // A name with ".." lies outside the part of the tree that this process can see.
  if (!own || own.name.split('/').includes('..')) return [];
  const top = mountedGroups(root, own.version, controller).find(({ name }) => isWithin(name, own.name));
  if (!top) return [];
  const steps = own.name.slice(top.name.length).split('/').filter(Boolean);
  const below = steps.map((_, n) => steps.slice(0, n + 1).join('/'));
  const groups = below.map((path) => ({ name: posix.join(top.name, path), folder: posix.join(top.folder, path) }));
  return [top, ...groups].reverse();
}

/** The processes in a memory group that have the command line of this one, as the ranks of one run do. */
export function ranksIn(root: string, { name }: Cgroup): number {
  const command = textOf(root, 'proc/self/cmdline');
  const pids = (bestEffort(() => readdirSync(posix.join(root, 'proc'))) ?? []).filter((entry) => /^\d+$/.test(entry));
  return pids.filter((pid) => {
    const group = membershipOf(root, pid, 'memory');
    return group !== undefined && isWithin(name, group.name) && textOf(root, 'proc', pid, 'cmdline') === command;
  }).length;
}
