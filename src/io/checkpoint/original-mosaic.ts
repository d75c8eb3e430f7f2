// Joins the rectangles of several ranks into one grid.
import type { SavedGrid, SavedLine } from './checkpoint.js';
import type { Patch } from './original-patch.js';
import { refusal } from './refusal.js';

/** The line that spans all the parts, without the points below zero if those are mirror images. */
export function spanOf(parts: readonly SavedLine[], isMirrored: boolean): SavedLine {
  const lowest = Math.min(...parts.map(({ first }) => first));
  const end = Math.max(...parts.map(({ first, count }) => first + count));
  const first = isMirrored && lowest < 0 ? lowest - Math.floor(lowest) : lowest;
  return { count: Math.max(0, Math.ceil(end - first)), spacing: parts[0].spacing, first };
}

/**
 * Where patches overlap, a point is taken from the one that holds it deepest inside. In the others it is a ghost point.
 */
export function assemble(grid: SavedGrid, patches: readonly Patch[]): Float64Array {
  const width = grid.r.count;
  const values = new Float64Array(width * grid.z.count);
  if (values.length === 0) throw refusal(patches[0].file, 'it holds only mirrored points');
  const depths = new Int32Array(values.length);

  for (const { file, r, z, values: source } of patches) {
    const column = r.first - grid.r.first;
    const row = z.first - grid.z.first;
    if (!Number.isInteger(column) || !Number.isInteger(row)) throw refusal(file, 'its points are off the grid');
    for (let j = Math.max(0, -row); j < Math.min(z.count, grid.z.count - row); j++) {
      for (let i = Math.max(0, -column); i < Math.min(r.count, width - column); i++) {
        const at = (row + j) * width + column + i;
        const depth = Math.min(i + 1, r.count - i) + Math.min(j + 1, z.count - j);
        if (depth <= depths[at]) continue;
        depths[at] = depth;
        values[at] = source[j * r.count + i];
      }
    }
  }

  const gap = depths.indexOf(0);
  if (gap < 0) return values;
  const r = grid.r.first + (gap % width);
  const z = grid.z.first + Math.floor(gap / width);
  const distance = (patch: Patch): number => cellsOutside(patch.r, r) + cellsOutside(patch.z, z);
  const nearest = patches.reduce((best, patch) => (distance(patch) < distance(best) ? patch : best));
  const place = `r = ${r * grid.r.spacing}, z = ${z * grid.z.spacing}`;
  throw refusal(nearest.file, `it and the other ranks' files leave the point at ${place} uncovered`);
}

function cellsOutside({ first, count }: SavedLine, position: number): number {
  return Math.max(0, first - position, position - (first + count - 1));
}
