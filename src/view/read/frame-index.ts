/** Where the frames of a file are. Finding them parses no data, so only those that are shown cost time and memory. */
import { basename } from 'node:path';
import { DataFile } from '../../io/data-file.js';
import type { Span } from '../../io/data-file.js';
import { isSameTime, nearestIndex } from '../times.js';
import { isPlaneFile, parseName } from './file-names.js';

export interface FrameSpan extends Span {
  readonly time: number;
}

export interface IndexedFile {
  readonly file: DataFile;
  /** In order of time. A time series has none. */
  readonly frames: readonly FrameSpan[];
  readonly times: readonly number[];
  readonly hasHeadings: boolean;
  readonly notes: readonly string[];
}

function headingsOf(file: DataFile): { time: number; start: number }[] {
  // Outside the 1D and 2D files of a run, "# time = 12.5" is more likely a comment than a frame.
  const hasFrames = /\.(rl|zl|d\d?l|2D)$/i.test(file.path);
  const heading = hasFrames
    ? /^[\s,;"#]*(Time[\s,;"]*=|(time|TIME)[\s,;"]*=[\s,;"]*[-+.\d])/
    : /^[\s,;"#]*Time[\s,;"]*=/;
  const headings: { time: number; start: number }[] = [];
  file.eachLineWith('=', file.whole, (line, start) => {
    if (heading.test(line)) headings.push({ time: file.numberAfter('Time', line, start), start });
  });
  return headings;
}

const isLastClosed = (file: DataFile): boolean => file.closingBlanks >= (isPlaneFile(file.path) ? 2 : 1);

/**
 * A finished frame ends with blank lines. Other programs may omit those, so one as long as the frame before counts too.
 */
function isLastUnfinished(file: DataFile, frames: readonly FrameSpan[]): boolean {
  if (frames.length === 0 || isLastClosed(file)) return false;
  // A finer grid may grow, so the length of one frame says nothing of the next.
  if (parseName(file.path).level > 0) return true;
  const counts = frames.slice(-2).map((frame) => {
    let count = 0;
    file.rows(frame, () => count++);
    return count;
  });
  return counts.at(-1)! < Math.max(1, counts[0]);
}

function noteOnEnding(file: DataFile, frameCount: number, isUnfinished: boolean): string | undefined {
  const name = basename(file.path);
  if (isUnfinished) return `${name} ends in an unfinished frame, which is left out.`;
  // One frame has no other to be compared with.
  if (frameCount === 1 && !isLastClosed(file) && !file.unfinishedLine)
    return `${name}: its only frame lacks the blank lines that end one, so it may be unfinished.`;
  return file.unfinishedLine;
}

export function indexFile(path: string): IndexedFile {
  const file = new DataFile(path);
  const headings = headingsOf(file);
  if (headings.length > 0)
    file.rows({ start: 0, end: headings[0].start }, (_, offset) => {
      throw file.malformed(offset, 'these numbers come before the first "Time =" line');
    });
  const found = headings.map((heading, n) => ({ ...heading, end: headings[n + 1]?.start ?? file.whole.end }));
  const isUnfinished = isLastUnfinished(file, found);
  if (isUnfinished) found.pop();
  // After a restart of the original, a time may come twice. The later frame is the one that counts.
  const frames = [...new Map(found.map((frame) => [frame.time, frame])).values()].sort((a, b) => a.time - b.time);
  const ending = noteOnEnding(file, found.length, isUnfinished);
  const notes = ending ? [...file.doubts, ending] : file.doubts;
  return { file, frames, times: frames.map(({ time }) => time), hasHeadings: headings.length > 0, notes };
}

export function frameAt({ frames, times }: IndexedFile, time: number, isSame = isSameTime): FrameSpan | undefined {
  const frame = frames.at(nearestIndex(times, time));
  return frame && isSame(frame.time, time) ? frame : undefined;
}
