/** Where the frames of a file are. Finding them parses no data, so only those that are shown cost time and memory. */
import { basename } from 'node:path';
import { DataFile, numberOf } from '../../io/data-file.js';
import type { Span } from '../../io/data-file.js';
import { isSameTime, nearestIndex } from '../times.js';
import { parseName } from './file-names.js';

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
  const headings = [];
  for (const [bytes, offset] of file.chunks(file.whole))
    for (let at = bytes.indexOf('Time'); at >= 0; at = bytes.indexOf('Time', at + 4)) {
      const start = bytes.lastIndexOf('\n', at) + 1;
      const heading = /^\s*["#]\s*Time\s*=\s*(\S*)/.exec(bytes.toString('latin1', start, bytes.indexOf('\n', at)));
      if (!heading) continue;
      const time = numberOf(heading[1]) ?? NaN;
      if (!Number.isFinite(time)) throw file.malformed(offset + start, '"Time =" needs a number after it');
      headings.push({ time, start: offset + start });
    }
  return headings;
}

/** A frame ends with blank lines. Files from other programs may lack them, so a frame of full length counts too. */
function isLastUnfinished(file: DataFile, frames: readonly FrameSpan[]): boolean {
  const closing = file.path.endsWith('.2D') ? /\n\s*\n\s*\n$/ : /\n\s*\n$/;
  if (frames.length === 0 || closing.test(file.tail)) return false;
  // A finer grid may grow, so the length of one frame says nothing of the next.
  if (parseName(file.path).level > 0) return true;
  const counts = frames.slice(-2).map((frame) => {
    let count = 0;
    file.rows(frame, () => count++);
    return count;
  });
  return counts.at(-1)! < Math.max(1, counts[0]);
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
  const part = isUnfinished ? 'frame' : file.endsInMidLine ? 'line' : undefined;
  const notes = part ? [`${basename(path)} ends in an unfinished ${part}, which is left out.`] : [];
  return { file, frames, times: frames.map(({ time }) => time), hasHeadings: headings.length > 0, notes };
}

export function frameAt({ frames, times }: IndexedFile, time: number, isSame = isSameTime): FrameSpan | undefined {
  const frame = frames.at(nearestIndex(times, time));
  return frame && isSame(frame.time, time) ? frame : undefined;
}
