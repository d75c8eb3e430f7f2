/** What the system shows of other processes on this machine. */
import { readFileSync, readlinkSync } from 'node:fs';
import { systemCode } from '../failure.js';

/** The arguments of a process, or the environment that it started with. Undefined where there is no /proc. */
export function readProcess(pid: number, list: 'cmdline' | 'environ'): string[] | undefined {
  try {
    return readFileSync(`/proc/${pid}/${list}`, 'utf8').split('\0').filter(Boolean);
  } catch {
    return undefined;
  }
}

/** This process's pid namespace. Containers on one machine may each number their processes in their own way. */
export function pidNamespace(): string | undefined {
  try {
    return readlinkSync('/proc/self/ns/pid');
  } catch {
    return undefined;
  }
}

/** `startTime` is in clock ticks since boot. Undefined if there is no such process, or no /proc. */
export function processStatus(pid: number): { hasEnded: boolean; startTime: string } | undefined {
  let line: string;
  try {
    line = readFileSync(`/proc/${pid}/stat`, 'latin1');
  } catch {
    return undefined;
  }
  if (!line) return undefined;
  // Fields 3 and 22 of proc(5). Field 2, the name in brackets, may itself hold spaces and brackets.
  const fields = line.slice(line.lastIndexOf(')') + 2).split(' ');
  // A process that has ended keeps its id until its parent collects it.
  return { hasEnded: fields[0] === 'Z' || fields[0] === 'X', startTime: fields[19] };
}

/** With a `startTime` from `processStatus`, a later process that was given the same id does not count. */
export function isAlive(pid: number, startTime?: string): boolean {
  const status = processStatus(pid);
  if (status) return !status.hasEnded && (startTime === undefined || startTime === status.startTime);
  try {
    // Signal 0 only asks whether the process exists.
    return process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}
