/** Shares out a limit on address space (`ulimit -v`) among threads. With no limit, every share is infinite. */
import { readFileSync } from 'node:fs';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import type { ResourceLimits } from 'node:worker_threads';
import { Failure } from './failure.js';

/** By default V8 reserves 512 MB for the machine code of each thread. */
const codeMegabytes = 32;
/** A new thread was measured to take 47 MB with that. The rest is for its objects. */
const threadBytes = 100e6;
/** For the main thread's objects, and libraries that it has yet to load. */
const marginBytes = 250e6;
/** A small run with HDF5 output fits in this, beside its threads. */
const leastRunBytes = 200e6;
/** The parts of a run's room for grids, and for HDF5 or PNG. The rest is for arrays on their way to files. */
const gridPart = 0.7;
const libraryPart = 0.15;

const flag = '--disable-wasm-trap-handler';

/** The bytes that the threads of one pool have between them. */
interface Room {
  readonly bytes: number;
  readonly threads: number;
}

const roomKey = 'ollinaxis address space';
const givenRoom = getEnvironmentData(roomKey) as Room | undefined;

function numberIn(path: string, pattern: RegExp): number | undefined {
  try {
    const found = pattern.exec(readFileSync(path, 'utf8'));
    return found ? Number(found[1]) : undefined;
  } catch {
    return undefined;
  }
}

const limit = numberIn('/proc/self/limits', /^Max address space +(\d+)/m) ?? Infinity;
export const isLimited = limit < Infinity;

function room(): Room {
  if (!isLimited) return { bytes: Infinity, threads: 1 };
  if (givenRoom) return givenRoom;
  const used = 1024 * (numberIn('/proc/self/status', /^VmSize:\s+(\d+)/m) ?? 0);
  return { bytes: limit - used - marginBytes, threads: 1 };
}

function ownBytes(): number {
  const { bytes, threads } = room();
  return bytes / threads;
}

/** Without the flag, Node reserves this much for each WebAssembly memory, whatever its size. */
export const guardedBytes = [...process.execArgv, process.env.NODE_OPTIONS].join(' ').includes(flag) ? 0 : 10 * 2 ** 30;

/** What this thread may reserve for its grids. */
export const gridBytes = (): number => gridPart * ownBytes();
/** What this thread may reserve for the HDF5 or the PNG library. */
export const libraryBytes = (): number => libraryPart * room().bytes;

/** For the default number of workers: threads take at most half of the room. */
export const workersThatFit = (): number => Math.max(1, Math.floor(ownBytes() / 2 / threadBytes));
const leastJobBytes = (workers: number): number => workers * threadBytes + leastRunBytes;
/** For the default number of a study's jobs, each with a thread that supervises its workers. */
export const jobsThatFit = (workers: number): number =>
  Math.max(1, Math.floor(ownBytes() / 2 / (threadBytes + leastJobBytes(workers))));

function shortage(what: string, remedy: string): Failure {
  const cause = `the limit on address space (ulimit -v ${Math.round(limit / 1024)})`;
  return new Failure('input', `There is no room for ${what} under ${cause}. ${remedy}`);
}

/** The error for a WebAssembly memory that could not be had under a limit. `otherwise` is a way to need less. */
export function memoryShortage(what: string, otherwise = ''): Failure {
  if (guardedBytes === 0) return shortage(what, `Raise the limit${otherwise}.`);
  const hasFlag = process.allowedNodeEnvironmentFlags.has(flag);
  const node = hasFlag ? 'Node' : 'a newer Node (20.15, 22.2 or later)';
  return shortage(what, `Lift the limit, or start ${node} with NODE_OPTIONS=${flag}, which makes it reserve less.`);
}

/** Call this before starting a pool's threads, and give them the result as their `resourceLimits`. */
export function shareRoom(threads: number, kind: 'workers' | 'jobs'): ResourceLimits {
  if (!isLimited) return {};
  const bytes = ownBytes() - threads * threadBytes;
  if (bytes < (kind === 'jobs' ? threads * leastJobBytes(1) : leastRunBytes)) {
    if (threads === 1) throw shortage('a run', `Raise the limit${givenRoom ? ', or use fewer jobs' : ''}.`);
    throw shortage(`${threads} ${kind}`, `Raise the limit, or use fewer ${givenRoom ? 'jobs or workers' : kind}.`);
  }
  setEnvironmentData(roomKey, { bytes, threads } satisfies Room);
  return { codeRangeSizeMb: codeMegabytes };
}
