import { readFileSync, readlinkSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, sep } from 'node:path';
import { bestEffort } from './best-effort.js';

const MOST_LINKS = 40;

/**
 * The absolute place that a path leads to, without links or `..`. Unlike `realpath` it need not exist yet, and unlike
 * `path.resolve` it takes `link/..` as the system does: to the parent of the link's target.
 */
export function physicalPath(path: string): string {
  const pending = path.split(sep);
  let current = isAbsolute(path) ? sep : process.cwd();
  let links = 0;
  for (let part = pending.shift(); part !== undefined; part = pending.shift()) {
    const next = join(current, part);
    const target = bestEffort(() => readlinkSync(next));
    if (target === undefined) {
      current = next;
      continue;
    }
    if (++links > MOST_LINKS) throw new Error('its symbolic links form a loop');
    if (isAbsolute(target)) current = sep;
    pending.unshift(...target.split(sep));
  }
  return current;
}

/** An absolute path, then each folder above it up to the root. */
export function withAncestors(path: string): string[] {
  const parent = dirname(path);
  return parent === path ? [path] : [path, ...withAncestors(parent)];
}

/** Whether two paths lead to one file or folder, even through a bind mount or in another letter case. */
export function isSamePlace(first: string, second: string): boolean {
  if (first === second) return true;
  const [a, b] = [first, second].map((path) => bestEffort(() => statSync(path, { bigint: true })));
  return a !== undefined && b !== undefined && a.ino !== 0n && a.ino === b.ino && a.dev === b.dev;
}

/** Whether `inner` is the physical path `folder`, or lies at any depth in it. */
export function isOrHolds(folder: string, inner: string): boolean {
  const place = bestEffort(() => physicalPath(inner));
  return place !== undefined && withAncestors(place).some((ancestor) => isSamePlace(folder, ancestor));
}

export function isMountPoint(folder: string): boolean {
  // A bind mount can have its parent's device number, so the kernel's table is asked where there is one.
  const table = bestEffort(() => readFileSync('/proc/self/mountinfo', 'utf8'));
  if (table === undefined) return bestEffort(() => statSync(folder).dev !== statSync(dirname(folder)).dev) ?? false;
  const escaped = folder.replace(/[ \t\n\\]/g, (mark) => `\\${mark.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return table.split('\n').some((line) => line.split(' ')[4] === escaped);
}
