/** Times the cases in scripts/bench/ from launch to exit, and beside OllinAxis-BiB when given its executable. */
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';

const casesFolder = fileURLToPath(new URL('bench', import.meta.url));
const launcher = fileURLToPath(new URL('../exe/ollinaxis', import.meta.url));
const known = readdirSync(casesFolder).map((file) => file.replace(/\.par$/, ''));

const program = new Command('npm run bench --')
  .argument('[cases...]', `of ${known.join(', ')}`, known)
  .option('--original <path>', 'the executable of OllinAxis-BiB, run on one rank')
  .option('--backends <list>', 'separated by commas', 'native,wasm')
  .option('--workers <list>', 'separated by commas', '1')
  .option('--ranks <list>', 'MPI ranks, separated by commas; each has that many workers', '1')
  .option('--mpirun <path>', 'the launcher for more than one rank', 'mpirun')
  .option('--repeat <count>', 'runs of ours, of which the median counts', '3')
  .parse();
const options = program.opts<{
  original?: string;
  backends: string;
  workers: string;
  ranks: string;
  mpirun: string;
  repeat: string;
}>();
const cases = program.processedArgs[0] as string[];
for (const name of cases) if (!known.includes(name)) program.error(`There is no case "${name}".`);

interface Timing {
  seconds: number;
  peakMemoryBytes?: number;
}

/** In a new folder each time, since the original deletes its output directory. */
function timed(command: string, name: string, flags: string[] = [], ranks = '1'): Timing {
  const folder = mkdtempSync(join(tmpdir(), 'ollinaxis-bench-'));
  try {
    copyFileSync(join(casesFolder, `${name}.par`), join(folder, `${name}.par`));
    const [first, ...args] = [
      ...(ranks === '1' ? [] : [options.mpirun, '-np', ranks]),
      command,
      `${name}.par`,
      ...flags,
    ];
    const start = performance.now();
    const done = spawnSync(first, args, { cwd: folder, encoding: 'utf8', maxBuffer: 1 << 28 });
    const seconds = (performance.now() - start) / 1000;
    // The original exits with 0 even when it gives up.
    const hasFinished = done.status === 0 && (command === launcher || done.stdout.includes('HAS FINISHED'));
    if (!hasFinished)
      throw new Error(`${command} failed on ${name}: ${done.error?.message ?? (done.stderr || done.stdout)}`);
    if (command !== launcher) return { seconds };
    return {
      seconds,
      peakMemoryBytes: JSON.parse(readFileSync(join(folder, name, 'run.json'), 'utf8')).peakMemoryBytes,
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function benchmark(name: string): void {
  const original = options.original ? timed(resolve(options.original), name) : undefined;
  if (original) console.log(`| ${name} | OllinAxis-BiB | 1 | ${original.seconds.toFixed(2)} | | |`);
  for (const backend of options.backends.split(',')) {
    const teams = options.ranks
      .split(',')
      .flatMap((ranks) => options.workers.split(',').map((workers) => [ranks, workers]));
    for (const [ranks, workers] of teams) {
      // Fills the kernel cache.
      timed(launcher, name, ['--backend', backend, '--set', 'Nt=1'], ranks);
      const runs = Array.from({ length: Number(options.repeat) }, () =>
        timed(launcher, name, ['--backend', backend, '--workers', workers], ranks),
      );
      const { seconds, peakMemoryBytes = NaN } = runs.sort((a, b) => a.seconds - b.seconds)[runs.length >> 1];
      const ratio = original ? (original.seconds / seconds).toFixed(1) : '';
      console.log(
        `| ${name} | ${backend} | ${ranks === '1' ? workers : `${ranks} ranks × ${workers}`} | ${seconds.toFixed(2)} | ${ratio} | ${(peakMemoryBytes / 1e6).toFixed(0)} |`,
      );
    }
  }
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}\n`);
console.log('| Case | Code | Workers | Seconds | Times faster | Peak MB |\n| --- | --- | --- | --- | --- | --- |');
try {
  cases.forEach(benchmark);
} catch (error) {
  program.error((error as Error).message);
}
