/** What ollingraph and ollingraph2D share: flags, output and exit codes. */
import { Command, InvalidArgumentError } from 'commander';
import { Failure } from '../failure.js';
import { version } from '../run/installation.js';
import { shown } from '../view/svg.js';
import type { Range } from '../view/svg.js';
import { isSameTime, nearestIndex } from '../view/times.js';
import type { TimeChoice } from '../view/times.js';
import { reportError } from './errors.js';
import { finiteNumber } from './flags.js';
import { watchStandardOutput } from './standard-output.js';
import { filmFormats, frameCount, frameRate, prepareFilm, usualFrames } from './view-film.js';
import type { FilmFlags } from './view-film.js';
import { checkOutput, deliver } from './view-output.js';
import type { OutputFlags } from './view-output.js';

export interface ViewerFlags extends OutputFlags, FilmFlags {
  readonly title?: string;
  readonly only?: boolean;
  readonly log?: boolean;
}

export function limits(text: string): Range {
  const [low, high, ...more] = text.split(':').map((end) => (end.trim() === '' ? NaN : Number(end)));
  if (more.length > 0 || !Number.isFinite(high - low) || low >= high)
    throw new InvalidArgumentError('Give two numbers, the lower first, as in -2:5.');
  return [low, high];
}

export function checkLogLimits(flag: string, range: Range | undefined, isLog: boolean | undefined): void {
  if (isLog && range && range[0] <= 0)
    throw new Failure('input', `${flag}: a log scale cannot reach ${range[0]}. Give positive limits.`);
}

export const viewerCommand = (name: string): Command =>
  new Command(name)
    .version(version)
    .exitOverride()
    .showHelpAfterError(`Run "${name} --help" for the usage.`)
    .option('--title <text>', 'the title of the plot')
    .option('--out <file>', 'write a .png, .svg or .html file, or a .gif or .mp4 film, and open no browser')
    .option('--force', 'replace that file if it exists')
    .option(
      '--time <t>',
      'show the frame nearest to this time (default: the last in a picture, the first in a page)',
      finiteNumber,
    )
    .option('--fps <rate>', 'the frames a second of a film (default: 5 to 25, by its length)', frameRate)
    .option('--frames <count>', `the most frames in a film (default: ${usualFrames})`, frameCount)
    .option('--log', 'show absolute values on a log scale');

/** What to make, and which frames to read for it. Call this before reading, which may take long. */
export async function planOutput(
  flags: ViewerFlags,
): Promise<{ kind: 'page' | 'picture' | 'film'; choice: TimeChoice }> {
  const format = checkOutput(flags, ['.png', '.svg', '.html', ...filmFormats]);
  if (filmFormats.includes(format)) return { kind: 'film', choice: await prepareFilm(flags) };
  for (const name of ['fps', 'frames'] as const)
    if (flags[name] !== undefined)
      throw new Failure(
        'input',
        `--${name} is for a film. Add --out with a name that ends in ${filmFormats.join(' or ')}.`,
      );
  return format === '.html' ? { kind: 'page', choice: {} } : { kind: 'picture', choice: { single: !flags.allTimes } };
}

/** The frame to show first. */
export function frameFor(times: readonly number[], { time }: ViewerFlags): number {
  if (time === undefined) return 0;
  const frame = nearestIndex(times, time);
  if (times.length === 0) console.error('note: these files have no frames, so --time does nothing.');
  else if (!isSameTime(times[frame], time))
    console.error(`note: the frame nearest to t = ${time} is at t = ${shown(times[frame])}.`);
  return frame;
}

export async function show(content: string, notes: readonly string[], { out }: ViewerFlags): Promise<void> {
  for (const note of notes) console.error(`note: ${note}`);
  deliver(out?.toLowerCase().endsWith('.png') ? await (await import('../view/png.js')).pngOf(content) : content, out);
}

export async function runViewer(program: Command): Promise<void> {
  watchStandardOutput(() => 'result');
  await program.parseAsync().catch((error: unknown) => {
    process.exitCode = reportError(error, program.name());
  });
}
