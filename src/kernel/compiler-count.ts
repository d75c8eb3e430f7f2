/**
 * Counts the compilers that this process is running. Each case of a study has a thread, so all threads share the count.
 */
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const key = 'ollinaxis compilers';
// A thread inherits the environment data of the one that starts it.
const running = (getEnvironmentData(key) as Int32Array | undefined) ?? new Int32Array(new SharedArrayBuffer(4));
setEnvironmentData(key, running);

export const endCompiler = (): void => void Atomics.sub(running, 0, 1);

/** Counts one more compiler and returns true, unless `most` are running already. */
export function beginCompiler(most: number): boolean {
  if (Atomics.add(running, 0, 1) < most) return true;
  endCompiler();
  return false;
}
