/**
 * Runs commands one after another in a process that stays. A new process spends about a second on loading and
 * optimising code, which is several times what a small run takes.
 */
import { fork } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Ending } from '../command.js';

/** A run leaves its grids for the end of the process to free, so a process that has grown past this is replaced. */
const mostBytes = 1.5e9;

const beside = (name: string) => fileURLToPath(new URL(name, import.meta.url));

let resident: ChildProcess | undefined;
let queue: Promise<unknown> = Promise.resolve();

function startResident(): ChildProcess {
  const child = fork(beside('main.js'), {
    execArgv: ['--require', beside('keep-threads.cjs')],
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  child.unref();
  child.channel?.unref();
  return child;
}

function ask(folder: string, args: string[], signal: AbortSignal): Promise<Ending> {
  signal.throwIfAborted();
  if (!resident?.connected || resident.killed) resident = startResident();
  const child = resident;
  return new Promise((resolve) => {
    const kill = () => child.kill('SIGKILL');
    function finish(ending: Ending) {
      child.removeAllListeners('message').removeAllListeners('exit');
      signal.removeEventListener('abort', kill);
      resolve(ending);
    }
    signal.addEventListener('abort', kill);
    child.on('exit', (code, signal) => finish({ code, signal, stdout: '', stderr: 'The resident process died.' }));
    child.on('message', ({ ending, bytes }: { ending: Ending; bytes: number }) => {
      if (bytes > mostBytes) kill();
      finish(ending);
    });
    child.send({ folder, args });
  });
}

/** `signal` kills the process, if the command is still running. */
export function commandInResident(folder: string, args: string[], signal: AbortSignal): Promise<Ending> {
  const ended = queue.then(() => ask(folder, args, signal));
  queue = ended.catch(() => undefined);
  return ended;
}
