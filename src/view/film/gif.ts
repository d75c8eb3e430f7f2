/** A film as an animated GIF, which loops. */
import gifenc from 'gifenc';
import type { Rgb } from '../colour-scale.js';
import { pixelsOf } from '../png.js';
import type { Film } from './film.js';

/** A GIF has 256 colours. The last is transparent, and marks a pixel that is as it was in the frame before. */
const UNCHANGED = 255;
/** The GIF disposal method that leaves a frame in place under the next. */
const KEEP = 1;

/** The film's own colours, and greys from black to white in the places that are left. */
function paletteOf({ colours }: Film): Rgb[] {
  const count = UNCHANGED - colours.length;
  const greys = Array.from({ length: count }, (_, n) => Math.round((255 * n) / (count - 1)));
  return [...colours, ...greys.map((grey) => [grey, grey, grey])];
}

/**
 * Makes a function from RGBA pixels to the indices of their nearest colours. gifenc's `applyPalette` treats similar
 * colours as the first of them that it meets in each frame, which would flicker.
 */
function indexer(palette: readonly Rgb[]): (pixels: Uint8Array) => Uint8Array {
  // For each colour, its index plus 1, or 0 if it has not been met.
  const known = new Uint8Array(1 << 24);
  return (pixels) => {
    const indices = new Uint8Array(pixels.length / 4);
    for (let n = 0; n < indices.length; n++) {
      const colour = (pixels[4 * n] << 16) | (pixels[4 * n + 1] << 8) | pixels[4 * n + 2];
      known[colour] ||= 1 + gifenc.nearestColorIndex(palette, [...pixels.subarray(4 * n, 4 * n + 3)]);
      indices[n] = known[colour] - 1;
    }
    return indices;
  };
}

export async function gifOf(film: Film, framesPerSecond: number): Promise<Uint8Array> {
  const palette = paletteOf(film);
  const indicesOf = indexer(palette);
  const gif = gifenc.GIFEncoder();
  // Rounding the start of each frame, and not its length, keeps the mean rate.
  const startOf = (frame: number): number => 10 * Math.round((100 * frame) / framesPerSecond);
  let before: Uint8Array | undefined;
  for (let frame = 0; frame < film.length; frame++) {
    const { width, height, data } = await pixelsOf(film.svg(frame, 1), 1);
    const indices = indicesOf(data);
    const changes = indices.slice();
    if (before) for (let n = 0; n < changes.length; n++) if (indices[n] === before[n]) changes[n] = UNCHANGED;
    gif.writeFrame(changes, width, height, {
      ...(before ? { transparent: true, transparentIndex: UNCHANGED } : { palette }),
      delay: startOf(frame + 1) - startOf(frame),
      dispose: KEEP,
    });
    before = indices;
  }
  gif.finish();
  return gif.bytesView();
}
