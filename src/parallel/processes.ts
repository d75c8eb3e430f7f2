/** What the system shows of other processes on this machine. */
import { readFileSync, readlinkSync } from 'node:fs';
import { systemCode } from '../failure.js';

/** The arguments of a process, or the environment that it started with. Nothing where there is no /proc. */
export function readProcess(pid: number, list: 'cmdline' | 'environ'): string[] | undefined {
  try {
    return readFileSync(`/proc/${pid}/${list}`, 'utf8').split('\0').filter(Boolean);
  } catch {
    return undefined;
  }
}

/** Containers on one machine may each number their processes in their own way. Those that agree have one name here. */
export function processIdSpace(): string {
  try {
    return readlinkSync('/proc/self/ns/pid');
  } catch {
    return '';
  }
}

export function isAlive(pid: number): boolean {
  // A process that has exited keeps its id until its parent collects it, but has no arguments left.
  if (readProcess(pid, 'cmdline')?.length === 0) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) !== 'ESRCH';
  }
}
