/** Times one run, from launch to exit. */
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Case } from './cases.js';

export interface Timing {
  readonly seconds: number;
  readonly peakMemoryBytes: number;
}

/** Each run has a new folder, since the original deletes its output directory. */
function inNewFolder<Result>({ path }: Case, work: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), 'ollinaxis-bench-'));
  try {
    copyFileSync(path, join(folder, 'case.par'));
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function launch(words: readonly string[], cwd: string, env = process.env, lastWords = ''): number {
  const start = performance.now();
  const done = spawnSync(words[0], words.slice(1), { cwd, env, encoding: 'utf8', maxBuffer: 1 << 28 });
  const seconds = (performance.now() - start) / 1000;
  if (done.status === 0 && done.stdout.includes(lastWords)) return seconds;
  throw new Error(`${words.join(' ')} failed: ${done.error?.message ?? (done.stderr || done.stdout)}`);
}

/** The original exits with 0 even when it gives up, so its last words are checked. */
export const timeOriginal = (executable: string, chosen: Case): number =>
  inNewFolder(chosen, (folder) => launch([executable, 'case.par'], folder, process.env, 'HAS FINISHED'));

/** `command` ends with the launcher of ollinaxis. */
export function timeOllinaxis(command: readonly string[], chosen: Case, flags: readonly string[]): Timing {
  return inNewFolder(chosen, (folder) => {
    const overrides = [...(chosen.overrides?.() ?? []), 'directory=output'].flatMap((text) => ['--set', text]);
    const env = { ...process.env, ...(chosen.isCacheEmpty && { OLLINAXIS_CACHE: join(folder, 'cache') }) };
    const seconds = launch([...command, 'case.par', ...overrides, ...flags], folder, env);
    const { peakMemoryBytes } = JSON.parse(readFileSync(join(folder, 'output', 'run.json'), 'utf8')) as Timing;
    return { seconds, peakMemoryBytes };
  });
}
