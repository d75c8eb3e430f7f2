/** Starts MPI, which waits for every rank. If some are missing, this prints a note, and in the end gives up. */
import { spawn } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';
import { Failure } from '../failure.js';
import type { Launch } from './launch.js';
import type { Mpi } from './mpi-binding.js';

const defaultWaitSeconds = 120;
/** When the note is printed. The first rank is sooner, so that a slow start of many ranks gives only one. */
const noteSeconds = { first: 5, others: 20 };
/** After a signal to stop, ranks that are only a little late can still join and stop in order. */
const secondsAfterSignal = 2;

const remedy =
  'A run needs every rank to call ollinaxis, and MPI starts only once for each srun or mpirun. ' +
  'To run this process on its own, set OLLINAXIS_MPI=off.';

export class RanksAbsent extends Failure {}

/** How long a rank waits for the others, to start or to exit. */
export function waitSeconds(): number {
  const seconds = Number(process.env.OLLINAXIS_MPI_WAIT || defaultWaitSeconds);
  if (seconds > 0) return seconds;
  throw new Failure('input', 'OLLINAXIS_MPI_WAIT: give a number of seconds above 0, or leave it unset.');
}

/**
 * An MPI library that cannot start ends the whole process, with no chance to explain. So a helper shell waits on a
 * pipe, and prints the remedy if the pipe closes unused. Call the returned function to dismiss the shell.
 */
function explainSuddenEnd(): () => void {
  const message = `MPI could not start. ${remedy} With srun, check its --mpi flag.`;
  const script = 'read -r line || printf "%s\\n" "$1" >&2';
  const shell = spawn('/bin/sh', ['-c', script, 'sh', message], { stdio: ['pipe', 'ignore', 'inherit'] });
  shell.on('error', () => undefined);
  shell.stdin.on('error', () => undefined);
  return () => void shell.stdin.end('\n');
}

export async function startMpi(
  mpi: Pick<Mpi, 'start' | 'hasStarted' | 'quit'>,
  { rank, count, isFirstOnMachine }: Launch,
  seconds: number,
  signal?: AbortSignal,
): Promise<void> {
  const began = performance.now();
  const waited = (): number => (performance.now() - began) / 1000;
  let limit = seconds;
  let noteTime = rank === 0 ? noteSeconds.first : noteSeconds.others;
  const dismissShell = isFirstOnMachine ? explainSuddenEnd() : undefined;
  try {
    if (mpi.start() !== 0) throw new Error('no more threads can be started');
    while (!mpi.hasStarted(new Int32Array(3))) {
      if (signal?.aborted) limit = Math.min(limit, waited() + secondsAfterSignal);
      if (waited() > limit) {
        process.once('exit', (code) => mpi.quit(code));
        const news = `Rank ${rank} gave up waiting for the rest of the ${count} ranks after ${Math.round(waited())} s.`;
        throw new RanksAbsent('input', `${news} ${remedy} If they are only slow, raise OLLINAXIS_MPI_WAIT.`);
      }
      if (waited() > noteTime) {
        console.error(`note: rank ${rank} is waiting up to ${seconds} s for the rest of the ${count} ranks. ${remedy}`);
        noteTime = Infinity;
      }
      await setTimeout(2);
    }
  } finally {
    dismissShell?.();
  }
}
