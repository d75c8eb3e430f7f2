/** Films from ollingraph and ollingraph2D. The encoders are loaded only when one is asked for. */
import { dirname } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { Failure } from '../failure.js';
import { foreseenWriteFailure } from '../io/write-failure.js';
import type { Film } from '../view/film/film.js';
import type { TimeChoice } from '../view/times.js';
import { deliver } from './view-output.js';

export interface FilmFlags {
  readonly out?: string;
  readonly time?: number;
  readonly allTimes?: boolean;
  readonly fps?: number;
  readonly frames?: number;
}

export const filmFormats = ['.gif', '.mp4'];
export const usualFrames = 300;
/** The most numbers to read, which take 8 bytes each. */
const BUDGET = 30_000_000;

export function frameRate(text: string): number {
  // Browsers slow down a GIF that asks for more than 50.
  if (!(Number(text) >= 0.1 && Number(text) <= 50)) throw new InvalidArgumentError('Give a number from 0.1 to 50.');
  return Number(text);
}

export function frameCount(text: string): number {
  if (!Number.isInteger(Number(text)) || Number(text) < 2 || Number(text) > 10_000)
    throw new InvalidArgumentError('Give a whole number from 2 to 10000.');
  return Number(text);
}

const isMp4 = (out: string): boolean => out.toLowerCase().endsWith('.mp4');

/** Checks what it can before the data are read, and says how much of them to read. */
export async function prepareFilm({ out = '', time, allTimes, frames }: FilmFlags): Promise<TimeChoice> {
  const misfit = time !== undefined ? '--time' : allTimes ? '--all-times' : undefined;
  if (misfit)
    throw new Failure('input', `${misfit}: a film shows the times one after another. Leave this out, or write a .png.`);
  const failure = foreseenWriteFailure(dirname(out));
  if (failure) throw failure;
  if (isMp4(out)) (await import('../view/film/mp4.js')).requireFfmpeg(out);
  return { mostFrames: frames ?? usualFrames, budget: BUDGET };
}

/** A long film takes a minute, so a terminal is shown how far it has come. */
function withProgress(film: Film): Film {
  if (!process.stderr.isTTY) return film;
  return {
    ...film,
    svg(frame, zoom) {
      const line = frame < film.length - 1 ? `Drawing frame ${frame + 1} of ${film.length}` : '';
      process.stderr.write(`\x1b[K${line}\r`);
      return film.svg(frame, zoom);
    },
  };
}

export async function deliverFilm(film: Film, notes: readonly string[], { out = '', fps }: FilmFlags): Promise<void> {
  if (film.length === 0)
    throw new Failure('input', `--out ${out}: a time series has no frames to make a film of. Write a .png or .svg.`);
  for (const note of notes) console.error(`note: ${note}`);
  if (film.length === 1) console.error('note: there is only one frame, so the film stands still.');
  // About ten seconds, if that is neither jerky nor hurried.
  const rate = fps ?? Math.max(5, Math.min(25, Math.round(film.length / 10)));
  const bytes = isMp4(out)
    ? await (await import('../view/film/mp4.js')).mp4Of(withProgress(film), rate, out)
    : await (await import('../view/film/gif.js')).gifOf(withProgress(film), rate);
  deliver(bytes, out);
}
