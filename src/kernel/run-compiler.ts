/** Runs a C compiler so that it can always be ended, along with the programs that it starts. */
import { spawn } from 'node:child_process';

export const compileSeconds = 300;

/**
 * The compiler runs in a process group of its own, so that a hang-up meant for ollinaxis does not reach it. This shell
 * script starts the group, and kills it when pipe 3 closes. So no compiler outlives ollinaxis, even after a SIGKILL.
 */
const guard = `
{ read -r line <&3; kill -s KILL 0; } >/dev/null 2>&1 &
"$@" 3<&-
status=$?
{ kill $!; wait; } 2>/dev/null
exit $status`;
const notFoundStatus = 127;

/** A compiler gives no error codes, so a full disk is recognised from its messages. */
const diskErrors = { ENOSPC: /No space left on device/, EDQUOT: /Dis[ck] quota exceeded/ };

export class MissingCompiler extends Error {
  constructor(command: string) {
    super(`there is no C compiler "${command}"; install GCC or Clang, or name one in OLLINAXIS_CC`);
  }
}

export interface CompilerOptions {
  readonly input?: string;
  /** The folder for the compiler's temporary files. */
  readonly scratch?: string;
  readonly signal?: AbortSignal;
}

function failureOf(command: string, status: number | string | null, complaints: string): Error {
  if (status === notFoundStatus && complaints.startsWith('ollinaxis-guard:')) return new MissingCompiler(command);
  const lines = complaints.split('\n');
  const reason = lines.find((line) => /error/.test(line)) ?? (lines[0] || `it ended with ${status}`);
  const [code] = Object.entries(diskErrors).find(([, words]) => words.test(complaints)) ?? [];
  return Object.assign(new Error(`${command} failed: ${reason}`), { code });
}

/** Resolves to what the compiler printed on standard output. */
export function runCompiler(command: string, args: readonly string[], options: CompilerOptions = {}): Promise<string> {
  const { input = '', scratch, signal } = options;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const env = { ...process.env, LC_ALL: 'C', TMPDIR: scratch ?? process.env.TMPDIR };
    const child = spawn('/bin/sh', ['-c', guard, 'ollinaxis-guard', command, ...args], {
      env,
      detached: true,
      stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
    });

    function end(error?: Error): void {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
      if (error) reject(error);
      else resolve(printed);
    }
    /** Does not wait for the compiler to end, since one that is stuck on a dead file server never would. */
    function kill(reason: Error): void {
      try {
        if (child.pid) process.kill(-child.pid, 'SIGKILL');
      } catch {
        // It has just ended by itself.
      }
      for (const pipe of child.stdio) pipe?.destroy();
      child.unref();
      end(reason);
    }
    const abort = (): void => kill(new Error(`${command} was stopped`));
    const giveUp = (): void => kill(new Error(`${command} did not finish in ${compileSeconds} s`));
    const timer = setTimeout(giveUp, 1000 * compileSeconds);
    signal?.addEventListener('abort', abort);

    let printed = '';
    let complaints = '';
    child.on('error', (error) => end(new Error(`${command} cannot be started: ${error.message}`)));
    child.on('close', (status, killer) =>
      end(status === 0 ? undefined : failureOf(command, status ?? killer, complaints)),
    );
    child.stdout?.setEncoding('utf8').on('data', (text: string) => (printed += text));
    child.stderr?.setEncoding('utf8').on('data', (text: string) => (complaints += text));
    // If only the script was killed, closing the pipe ends the compiler too.
    child.on('exit', () => child.stdio[3]?.destroy());
    // A compiler that stops reading is reported by its exit status.
    child.stdin?.on('error', () => undefined).end(input);
  });
}
