// The checkpoints of OllinAxis-BiB, from any number of ranks.
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Checkpoint, SavedGrid } from './checkpoint.js';
import { FIELD_LIST, PARAMETER_LIST, readFieldList, readParameterList } from './original-lists.js';
import { assemble, spanOf } from './original-mosaic.js';
import { readPatch, type Patch } from './original-patch.js';
import { refusal } from './refusal.js';

/** Each level adds up its own time steps, so that their times differ by rounding. */
const TIME_TOLERANCE = 1e-9;

type Source = Pick<Checkpoint, 'path' | 'parameters'>;
type Outline = Omit<Patch, 'values'>;

interface Level {
  readonly name: string;
  readonly dr: number;
  readonly dz: number;
}

export function hasOriginalFiles(path: string): boolean {
  return [PARAMETER_LIST, FIELD_LIST].some((name) => existsSync(join(path, name)));
}

/** There are no checksums, so every file is parsed. Only one array of one grid is held at a time. */
export function openOriginal(path: string): Checkpoint {
  const parameters = readParameterList(join(path, PARAMETER_LIST));
  const fields = readFieldList(join(path, FIELD_LIST));
  const source = { path, parameters };
  let reference: Outline | undefined;

  const grids = levelsOf(source).map((level) => {
    let previous: Patch[] | undefined;
    let patches: Patch[] = [];
    for (const field of fields) {
      patches = readPatches(source, level, field);
      for (const [rank, patch] of patches.entries()) {
        requireSameTime(patch, (reference ??= patch));
        if (previous) requireSamePoints(patch, previous[rank]);
      }
      previous = patches;
    }
    const r = spanOf(
      patches.map((patch) => patch.r),
      true,
    );
    const z = spanOf(
      patches.map((patch) => patch.z),
      parameters.eqsym === true,
    );
    const grid = { name: level.name, r, z };
    // All fields have the same points, so one shows whether the grid is covered.
    assemble(grid, patches);
    return grid;
  });

  const time = reference?.time ?? 0;
  const clock = { steps: 0, time, epoch: { steps: 0, time, dt: 0 } };
  const header = { version: 'unknown', clock, parameters, grids, fields, outputLengths: {}, analysis: {} };
  return { ...header, path, writtenBy: 'OllinAxis-BiB' };
}

export function readOriginalField(source: Source, grid: SavedGrid, field: string): Float64Array {
  return assemble(grid, readPatches(source, { name: grid.name, dr: grid.r.spacing, dz: grid.z.spacing }, field));
}

function levelsOf({ parameters }: Source): Level[] {
  const value = (name: string): number => Number(parameters[name]);
  const levels: Level[] = [];
  for (let box = 0; box <= value('Nb'); box++) {
    for (let level = box === 0 ? 0 : 1; level <= value(`Nl${box}`); level++) {
      levels.push({ name: `b${box}l${level}`, dr: value('dr0') / 2 ** level, dz: value('dz0') / 2 ** level });
    }
  }
  return levels;
}

function readPatches({ path, parameters }: Source, { name, dr, dz }: Level, field: string): Patch[] {
  const ranks = Number(parameters.nproctot);
  // The rank is padded with spaces to the width of the number of ranks.
  const width = Math.min(String(ranks).length, 3);
  return Array.from({ length: ranks }, (_, rank) => {
    const suffix = ranks === 1 ? '' : `p${String(rank).padStart(width)}`;
    return readPatch(join(path, `${field}_${name}${suffix}.2D`), dr, dz);
  });
}

function requireSameTime({ file, time }: Outline, reference: Outline): void {
  if (Math.abs(time - reference.time) <= TIME_TOLERANCE * Math.abs(reference.time)) return;
  throw refusal(file, `it is at t = ${time}, but ${basename(reference.file)} is at t = ${reference.time}`);
}

function requireSamePoints(a: Outline, b: Outline): void {
  const isSame = (['r', 'z'] as const).every(
    (axis) => a[axis].first === b[axis].first && a[axis].count === b[axis].count,
  );
  if (isSame) return;
  const [smaller, larger] = a.r.count * a.z.count <= b.r.count * b.z.count ? [a, b] : [b, a];
  throw refusal(smaller.file, `it leaves points of ${basename(larger.file)} uncovered`);
}
