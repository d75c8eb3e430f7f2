/** A film as MP4, which the system's ffmpeg encodes. */
import { spawn, spawnSync } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Failure, messageOf, systemCode } from '../../failure.js';
import { bestEffort } from '../../io/best-effort.js';
import { writeFailure } from '../../io/write-failure.js';
import { pixelsOf } from '../png.js';
import type { Pixels } from '../png.js';
import type { Film } from './film.js';

/** Players blur the colours of neighbouring pixels, so the frames are larger than those of a GIF. */
const ZOOM = 1.5;
const draftName = 'film.mp4';
const otherWay = 'or write a .gif, which needs no other program.';

export function requireFfmpeg(out: string): void {
  const { error } = spawnSync('ffmpeg', ['-version'], { stdio: 'ignore' });
  if (!error) return;
  const why = systemCode(error) === 'ENOENT' ? 'which is not on the PATH' : `which cannot start (${messageOf(error)})`;
  const remedy = `Install it, as with "apt install ffmpeg" or "brew install ffmpeg", ${otherWay}`;
  throw new Failure('input', `--out ${out}: an .mp4 film needs ffmpeg, ${why}. ${remedy}`);
}

/** No codec is named, since not every ffmpeg has H.264. It takes that if it can, and otherwise MPEG-4 at this -q:v. */
const ffmpegArguments = ({ width, height }: Pixels, framesPerSecond: number): string[] => [
  ...['-loglevel', 'error', '-f', 'rawvideo', '-pixel_format', 'rgba', '-video_size', `${width}x${height}`],
  ...['-framerate', `${framesPerSecond}`, '-i', 'pipe:0'],
  // The pixel format that all players know needs an even width and height.
  ...['-vf', 'pad=ceil(iw/2)*2:ceil(ih/2)*2:color=white,scale=out_color_matrix=bt709', '-pix_fmt', 'yuv420p'],
  ...['-colorspace', 'bt709', '-q:v', '2', '-movflags', '+faststart', draftName],
];

/** Why ffmpeg failed, once it has ended. It is undefined if all went well. */
function failureOf(ffmpeg: ChildProcess): Promise<string | undefined> {
  let complaints = '';
  ffmpeg.stderr!.on('data', (text: Buffer) => (complaints += text.toString()));
  return new Promise((resolve) => {
    ffmpeg.on('error', (error) => resolve(messageOf(error)));
    ffmpeg.on('close', (code, signal) =>
      resolve(code === 0 ? undefined : complaints.trim().split('\n')[0] || `it ended with ${signal ?? `code ${code}`}`),
    );
  });
}

function draftFolder(out: string): string {
  try {
    return mkdtempSync(join(dirname(out), '.ollingraph-'));
  } catch (error) {
    throw writeFailure(out, error);
  }
}

/** ffmpeg works in a folder of its own beside `out`, which is removed however that ends. It never sees the name. */
export async function mp4Of(film: Film, framesPerSecond: number, out: string): Promise<Uint8Array> {
  const first = await pixelsOf(film.svg(0, ZOOM), ZOOM);
  const folder = draftFolder(out);
  const ffmpeg = spawn('ffmpeg', ffmpegArguments(first, framesPerSecond), {
    cwd: folder,
    stdio: ['pipe', 'ignore', 'pipe'],
  });
  const failure = failureOf(ffmpeg);
  // A write that fails is seen below, and ffmpeg's own message says more.
  ffmpeg.stdin.on('error', () => undefined);

  // Under nohup the command already listens for SIGHUP, in order to ignore it.
  const signals = ['SIGINT', 'SIGTERM', ...(process.listenerCount('SIGHUP') ? [] : ['SIGHUP'])];
  const cleanUp = (): void => {
    for (const signal of signals) process.off(signal, stop);
    ffmpeg.kill('SIGKILL');
    bestEffort(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  };
  const stop = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of signals) process.on(signal, stop);

  try {
    let isTaken = true;
    for (let frame = 0; frame < film.length && isTaken; frame++) {
      const { data } = frame === 0 ? first : await pixelsOf(film.svg(frame, ZOOM), ZOOM);
      isTaken = await new Promise((resolve) => ffmpeg.stdin.write(data, (error) => resolve(!error)));
    }
    ffmpeg.stdin.end();
    const reason = await failure;
    const bytes = reason === undefined && isTaken && bestEffort(() => readFileSync(join(folder, draftName)));
    if (bytes) return bytes;
    const remedy = `Check ffmpeg and the free space on the disk, ${otherWay}`;
    throw new Failure('output', `Cannot write "${out}": ffmpeg failed (${reason ?? 'it ended early'}). ${remedy}`);
  } finally {
    cleanUp();
  }
}
