import { hostname } from 'node:os';
import { pidNamespace as ownPidNamespace, processStatus } from '../parallel/processes.js';
import { bestEffort } from './best-effort.js';

/** Enough to tell later whether a process still runs. The optional parts come from /proc, where there is one. */
export interface ProcessIdentity {
  readonly host: string;
  readonly pid: number;
  /** Clock ticks since boot. Tells the process from a later one that was given its pid. */
  readonly startTime?: string;
  /** Containers can share a host name without seeing each other's processes. */
  readonly pidNamespace?: string;
}

export function thisProcess(): ProcessIdentity {
  const { pid } = process;
  return { host: hostname(), pid, startTime: processStatus(pid)?.startTime, pidNamespace: ownPidNamespace() };
}

/** Undefined for text that is not a whole identity in JSON. */
export function parseIdentity(text: string): ProcessIdentity | undefined {
  const parsed = bestEffort((): unknown => JSON.parse(text));
  if (typeof parsed !== 'object' || parsed === null) return undefined;
  const { host, pid, startTime, pidNamespace } = parsed as Record<string, unknown>;
  if (typeof host !== 'string' || typeof pid !== 'number' || !Number.isInteger(pid) || pid <= 0) return undefined;
  return {
    host,
    pid,
    startTime: typeof startTime === 'string' ? startTime : undefined,
    pidNamespace: typeof pidNamespace === 'string' ? pidNamespace : undefined,
  };
}

/** Whether the pid means here what it meant to its owner, so that `isAlive` can be asked. */
export function isLocal({ host, pidNamespace }: ProcessIdentity): boolean {
  return host === hostname() && (pidNamespace === undefined || pidNamespace === ownPidNamespace());
}
