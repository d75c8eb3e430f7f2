/** Prints what the model of a run's duration expects of more cores. It runs nothing. */
import { Command } from 'commander';
import { collect, wholeFrom } from '../src/cli/flags.js';
import { readNamedFile } from '../src/cli/named-file.js';
import { partsOf, runSeconds } from '../src/run/resources/duration.js';
import { thisMachine } from '../src/run/resources/machine.js';
import { suitedWorkers } from '../src/run/resources/workers.js';
import { setUp } from '../src/run/setup.js';

const program = new Command('npm run bench:cores --')
  .argument('<file>', 'a parameter file')
  .option('--set <name=value>', 'override a parameter; may be repeated', collect)
  .option('--cores <list>', 'separated by commas', (list) => list.split(',').map(wholeFrom(1)), [1, 2, 8, 64])
  .parse();
const { set = [], cores } = program.opts<{ set?: string[]; cores: number[] }>();
const [path] = program.args;
const printRow = (cells: readonly string[]): void => console.log(`| ${cells.join(' | ')} |`);

try {
  const { work } = setUp({ source: readNamedFile(path), path, overrides: set, workers: 1 }, thisMachine());
  const headings = [
    'Cores',
    'Default workers',
    ...Object.keys(partsOf(work)),
    'Seconds',
    'Speed-up',
    'With every core',
  ];
  console.log('These are estimates. The parts are in seconds.\n');
  printRow(headings);
  printRow(headings.map(() => '---'));
  for (const count of cores) {
    const shared = { ...work, threads: suitedWorkers(work, count) };
    const seconds = [...Object.values(partsOf(shared)), runSeconds(shared)];
    const speedUps = [shared, { ...work, threads: count }].map((each) => runSeconds(work) / runSeconds(each));
    printRow([
      `${count}`,
      `${shared.threads}`,
      ...seconds.map((each) => each.toFixed(2)),
      ...speedUps.map((each) => `${each.toFixed(2)}×`),
    ]);
  }
} catch (error) {
  program.error((error as Error).message);
}
