/**
 * Records a piece of work as a list of calls, to do it again without the code that decided on them. On a small grid that
 * code is slow beside the kernels, because each kernel pushes it out of the processor's cache.
 */
import { AllocationScope } from './allocation-scope.js';

type Call = () => void;

let recording: Call[] | undefined;

export const isRecording = (): boolean => recording !== undefined;

/** Makes a call that a replay must make too. Running a kernel counts as one by itself. */
export function perform(call: Call): void {
  const calls = recording;
  calls?.push(call);
  // Whatever the call does is repeated with it.
  recording = undefined;
  try {
    call();
  } finally {
    recording = calls;
  }
}

export class Replay {
  readonly #scope = new AllocationScope();
  #calls?: readonly Call[];

  /** Does the work the first time. After that it repeats just the kernels and the calls that went through `perform`. */
  run(work: () => void): void {
    if (this.#calls) {
      for (const call of this.#calls) call();
      return;
    }
    const calls = (recording = []);
    try {
      this.#scope.use(work);
      this.#calls = calls;
    } finally {
      recording = undefined;
    }
  }

  /** Call this whenever the work would no longer make the same calls. */
  forget(): void {
    this.#calls = undefined;
    this.#scope.release();
  }
}
