/** Times the cases of scripts/bench/cases.ts from launch to exit, and compares them with other releases and codes. */
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { wholeFrom } from '../src/cli/flags.js';
import { cases } from './bench/cases.js';
import type { Case } from './bench/cases.js';
import { timeOllinaxis, timeOriginal } from './bench/launch.js';
import type { Timing } from './bench/launch.js';

const counts = (list: string): number[] => list.split(',').map(wholeFrom(1));

const known = Object.keys(cases);
const program = new Command('npm run bench --')
  .argument('[cases...]', `of ${known.join(', ')} (default: all)`)
  .option('--release <folder>', 'a built checkout of another release, whose runs alternate with ours')
  .option('--original <path>', 'the executable of OllinAxis-BiB, run once on one rank')
  .option('--backends <list>', 'separated by commas (default: those that suit the case)', (list) => list.split(','))
  .option('--workers <list>', 'separated by commas', counts, [1])
  .option('--ranks <list>', 'MPI ranks, separated by commas; several ranks have one worker each', counts, [1])
  .option('--mpirun <path>', 'the launcher for more than one rank', 'mpirun')
  .option('--repeat <count>', 'runs of each kind, of which the median counts', wholeFrom(1), 3)
  .parse();
const options = program.opts<{
  release?: string;
  original?: string;
  backends?: string[];
  workers: number[];
  ranks: number[];
  mpirun: string;
  repeat: number;
}>();
const names = program.args.length > 0 ? program.args : known;
for (const name of names) if (!known.includes(name)) program.error(`There is no case "${name}".`);

const ours = fileURLToPath(new URL('..', import.meta.url));
const release = options.release && resolve(options.release);
const checkouts = release ? [ours, release] : [ours];
for (const folder of checkouts)
  if (!existsSync(join(folder, 'dist', 'bundle')))
    program.error(`${folder} is not a built checkout of ollinaxis. Run "npm ci" there.`);

/** One way to run a case. */
interface Variant {
  readonly checkout: string;
  readonly backend: string;
  readonly ranks: number;
  readonly workers: number;
}

function variantsOf(chosen: Case): Variant[] {
  const teams = options.ranks.flatMap((ranks) =>
    (ranks === 1 ? options.workers : [1]).map((workers) => ({ ranks, workers })),
  );
  return (options.backends ?? chosen.backends).flatMap((backend) =>
    teams.flatMap((team) => checkouts.map((checkout) => ({ checkout, backend, ...team }))),
  );
}

function time(chosen: Case, { checkout, backend, ranks, workers }: Variant, moreFlags: string[] = []): Timing {
  const launcher = join(checkout, 'exe', 'ollinaxis');
  const command = ranks === 1 ? [launcher] : [options.mpirun, '-np', String(ranks), launcher];
  return timeOllinaxis(command, chosen, ['--backend', backend, '--workers', String(workers), ...moreFlags]);
}

/** The variants take turns, so that a busy spell of the machine slows them all alike. */
function medians(chosen: Case, variants: readonly Variant[]): Timing[] {
  // These short runs fill the kernel cache.
  for (const variant of variants) time(chosen, variant, ['--set', 'Nt=1']);
  const rounds = Array.from({ length: options.repeat }, () => variants.map((variant) => time(chosen, variant)));
  return variants.map((_, n) => {
    const sorted = rounds.map((round) => round[n]).sort((a, b) => a.seconds - b.seconds);
    return sorted[sorted.length >> 1];
  });
}

const printRow = (cells: readonly string[]): void => console.log(`| ${cells.join(' | ')} |`);

function benchmark(name: string): void {
  const chosen = cases[name];
  const original =
    options.original && chosen.suitsOriginal ? timeOriginal(resolve(options.original), chosen) : undefined;
  const variants = variantsOf(chosen);
  const timings = medians(chosen, variants);
  variants.forEach((variant, n) => {
    if (n % checkouts.length > 0) return;
    const { backend, ranks, workers } = variant;
    const { seconds, peakMemoryBytes } = timings[n];
    const secondsWith = (changes: Partial<Variant>): number | undefined => {
      const wanted = JSON.stringify({ ...variant, ...changes });
      return timings.find((_, other) => other !== n && JSON.stringify(variants[other]) === wanted)?.seconds;
    };
    const against = (other?: number): string =>
      other === undefined ? '' : `${(other / seconds).toFixed(2)}× (${other.toFixed(2)} s)`;
    printRow([
      name,
      backend,
      ranks === 1 ? String(workers) : `${ranks} ranks`,
      seconds.toFixed(2),
      against(release ? secondsWith({ checkout: release }) : undefined),
      against(secondsWith({ ranks: 1, workers: 1 })),
      against(secondsWith({ ranks: 1, workers: ranks * workers })),
      against(original),
      (peakMemoryBytes / 1e6).toFixed(0),
    ]);
  });
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
console.log('Each ratio says how many times faster the row is than that other run, whose time is in brackets.\n');
const comparisons = ['Other release', 'One worker', 'As many threads', 'OllinAxis-BiB'];
const headings = ['Case', 'Back end', 'Workers', 'Seconds', ...comparisons, 'Peak MB'];
printRow(headings);
printRow(headings.map(() => '---'));
try {
  names.forEach(benchmark);
} catch (error) {
  program.error((error as Error).message);
}
