/** Calls the C functions of mpi-source.ts, from any thread. */
import { loadKoffi } from '../koffi.js';

export interface Mpi {
  /** Begins to start MPI, without waiting. Returns 0 unless that failed. */
  start(): number;
  hasStarted(world: Int32Array): number;
  watch(processIds: Int32Array): void;
  /** Ends the process without the libraries' clean-up, which is unsafe while MPI is still starting. */
  quit(code: number): void;
  end(): void;
  shareLengths(length: number, lengths: Int32Array): void;
  share(mine: Uint8Array, all: Uint8Array, lengths: Int32Array, starts: Int32Array): void;
  open(threads: number): void;
  /** Gives the thread a new buffer for its messages. Undefined if there is no memory for it. */
  reserve(thread: number, doubles: number): Float64Array | undefined;
  post(thread: number, messages: Int32Array, receives: number, sends: number): void;
  poll(thread: number): number;
  wait(thread: number): number;
  close(hasFailed: number): number;
}

export function bindMpi(path: string): Mpi {
  const koffi = loadKoffi();
  // The plug-ins of Open MPI look for its symbols among the global ones.
  const library = koffi.load(path, { global: true });
  const reserve = library.func('void *oa_reserve(int, double)') as (thread: number, doubles: number) => unknown;
  return {
    start: library.func('int oa_start()'),
    hasStarted: library.func('int oa_has_started(void *)'),
    watch: library.func('void oa_watch(void *)'),
    quit: library.func('void oa_quit(int)'),
    end: library.func('void oa_end()'),
    shareLengths: library.func('void oa_share_lengths(int, void *)'),
    share: library.func('void oa_share(void *, void *, void *, void *)'),
    open: library.func('void oa_open(int)'),
    reserve(thread, doubles) {
      const address = reserve(thread, doubles);
      return address ? new Float64Array(koffi.view(address, 8 * doubles)) : undefined;
    },
    post: library.func('void oa_post(int, void *, int, int)'),
    poll: library.func('int oa_poll(int)'),
    wait: library.func('int oa_wait(int)'),
    close: library.func('double oa_close(int)'),
  };
}
