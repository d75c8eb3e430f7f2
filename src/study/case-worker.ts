/** A thread of a study's pool. It supervises one case at a time, as the main thread does a plain run. */
import { Failure, messageOf } from '../failure.js';
import type { FailureKind } from '../failure.js';
import type { BackendChoice } from '../kernel/compile.js';
import { setUp } from '../run/setup.js';
import type { Request } from '../run/setup.js';
import { supervise } from '../run/processes/supervise.js';

export interface Task {
  readonly request: Request;
  readonly backend: BackendChoice;
  /** A flag in shared memory, which is set when the case is to stop. */
  readonly stopRequest: Int32Array;
  readonly walltime: number;
}

export interface Ending {
  readonly kind: FailureKind | 'finished';
  readonly error?: string;
  readonly warnings: readonly string[];
}

export default async function runCase({ request, backend, stopRequest, walltime }: Task): Promise<Ending> {
  const controller = new AbortController();
  const watch = setInterval(() => Atomics.load(stopRequest, 0) && controller.abort(), 20);
  const warnings: string[] = [];
  try {
    const onRemark = (line: string): void => void warnings.push(line);
    const { status } = await supervise(setUp(request), { backend, signal: controller.signal, walltime, onRemark });
    return { kind: status === 'finished' ? status : 'interrupted', warnings };
  } catch (error) {
    return { kind: error instanceof Failure ? error.kind : 'internal', error: messageOf(error), warnings };
  } finally {
    clearInterval(watch);
  }
}
