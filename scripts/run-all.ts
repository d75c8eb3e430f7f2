/** Runs every parameter file of a folder, unchanged, and prints a table of what each took. */
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';

const launcher = fileURLToPath(new URL('../exe/ollinaxis', import.meta.url));

const program = new Command('npm run run-all --')
  .argument('<folder>', 'holds the .par files')
  .option('--scratch <folder>', 'where each run writes; its output is deleted afterwards', tmpdir())
  .option('--workers <count>', 'threads for each run')
  .parse();
const [source] = program.args;
const { scratch, workers } = program.opts<{ scratch: string; workers?: string }>();
for (const folder of [source, scratch]) if (!existsSync(folder)) program.error(`There is no folder "${folder}".`);
const names = readdirSync(source).filter((name) => name.endsWith('.par'));
if (names.length === 0) program.error(`"${source}" holds no .par files.`);

/** Returns whether the run reached its end. */
function runOne(name: string): boolean {
  const folder = mkdtempSync(join(scratch, 'ollinaxis-run-'));
  try {
    copyFileSync(join(source, name), join(folder, name));
    const start = performance.now();
    const flags = workers ? ['--workers', workers] : [];
    const { status, stderr } = spawnSync(launcher, [`./${name}`, ...flags], {
      cwd: folder,
      encoding: 'utf8',
      maxBuffer: 1 << 28,
    });
    const seconds = (performance.now() - start) / 1000;
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file));
    const megabytes = files.reduce((sum, file) => sum + statSync(file).size, 0) / 1e6;
    const record = files.find((file) => file.endsWith('run.json'));
    const { steps = 0, time = 0 } = (record ? JSON.parse(readFileSync(record, 'utf8')) : {}) as Record<string, number>;
    const outcome = status === 0 ? 'finished' : `exit code ${status}`;
    console.log(
      `| ${name} | ${outcome} | ${steps} | ${Number(time.toPrecision(5))} | ${seconds.toFixed(1)} | ${megabytes.toFixed(0)} |`,
    );
    if (status !== 0) console.error(stderr.trimEnd());
    return status === 0;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

console.log('| File | Outcome | Steps | Final time | Seconds | MB written |\n| --- | --- | --- | --- | --- | --- |');
process.exitCode = names.sort().map(runOne).every(Boolean) ? 0 : 1;
