import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, renameSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { newestCheckpoint, openCheckpoint, readRows, setAside } from '../../../src/io/checkpoint/open.js';
import { failureOf, temporaryFolder } from '../support.js';
import { edit, headerAt, save } from './support.js';

let folder: string;
let path: string;
beforeEach(() => {
  folder = temporaryFolder();
  path = save(folder, headerAt(8));
});

type Damage = (file: string) => void;
const replacing =
  (from: string, to: string): Damage =>
  (file) =>
    edit(file, (text) => text.replace(from, to));

/** Changes the manifest and gives it a right checksum, by the documented rule. */
function resealed(from: string, to: string): Damage {
  const zeros = '0'.repeat(64);
  return (file) =>
    edit(file, (text) => {
      const draft = text.replace(from, to).replace(/(?<="checksum": ")\w+/, zeros);
      return draft.replace(zeros, createHash('sha256').update(draft, 'latin1').digest('hex'));
    });
}

describe('openCheckpoint', () => {
  it.each<[string, string, Damage]>([
    ['b1l1.f64', 'missing. Restore', rmSync],
    ['b1l1.f64', 'truncated (152 bytes instead of 160)', (file) => truncateSync(file, 152)],
    ['b1l1.f64', 'altered (168 bytes', (file) => truncateSync(file, 168)],
    ['b0l0.f64', 'checksum differs', replacing('\0', '\x01')],
    ['manifest.json', 'missing', rmSync],
    ['manifest.json', 'truncated', (file) => truncateSync(file, 300)],
    ['manifest.json', 'checksum differs', replacing('"steps": 8', '"steps": 9')],
    ['manifest.json', 'not the manifest', (file) => writeFileSync(file, '{}')],
    ['manifest.json', 'Use a newer release', replacing('"formatVersion": 1', '"formatVersion": 2')],
    ['manifest.json', '"clock" is malformed', resealed('"steps": 8', '"steps": "8"')],
    ['manifest.json', '"grids" is malformed', resealed('"b0l0"', '"../b0l0"')],
    ['manifest.json', '"outputLengths" is malformed', resealed('alpha_b0l0.rl', '../alpha_b0l0.rl')],
    ['manifest.json', '"files" are not', resealed('b0l0.f64', '../b0l0.f64')],
  ])('refuses %s: %s', (name, problem, damage) => {
    damage(join(path, name));
    const failure = failureOf(() => openCheckpoint(path));
    expect(failure.kind).toBe('input');
    expect(failure.message).toContain(`"${join(path, name)}"`);
    expect(failure.message).toContain(problem);
  });

  it('refuses a path that is no directory', () => {
    expect(failureOf(() => openCheckpoint(join(folder, 'none'))).message).toContain('none": it does not exist');
    expect(failureOf(() => openCheckpoint(join(path, 'b0l0.f64'))).message).toContain('not a directory');
  });

  it('checks a large file to its last byte', () => {
    const line = { count: 300, spacing: 1, first: 0.5 };
    const large = save(folder, { ...headerAt(9), grids: [{ name: 'b0l0', r: line, z: line }] });
    expect(openCheckpoint(large).clock.steps).toBe(9);
    edit(join(large, 'b0l0.f64'), (text) => `${text.slice(0, -1)}x`);
    expect(() => openCheckpoint(large)).toThrow('checksum differs');
  });
});

describe('readRows', () => {
  it('reads some rows through a copy whose directory has moved', () => {
    const moved = { ...structuredClone(openCheckpoint(path)), path: join(folder, 'moved') };
    renameSync(path, moved.path);
    expect([...readRows(moved, 'b1l1', 'A-1', 1, 3)]).toEqual([36, 37, 38, 39]);
  });

  it('refuses what is not there', () => {
    const checkpoint = openCheckpoint(path);
    expect(() => readRows(checkpoint, 'b0l0', 'B', 0, 1)).toThrow('no B on b0l0');
    expect(() => readRows(checkpoint, 'b0l0', 'alpha', 2, 4)).toThrow('no rows 2 to 4');
    truncateSync(join(path, 'b0l0.f64'), 8);
    expect(failureOf(() => readRows(checkpoint, 'b0l0', 'alpha', 0, 1)).message).toContain('truncated');
  });
});

describe('newestCheckpoint', () => {
  it('falls back past unsound checkpoints, newest first, changing nothing', () => {
    const [sound, noData, noManifest] = [16, 72, 80].map((steps) => save(folder, headerAt(steps)));
    rmSync(join(noData, 'b0l0.f64'));
    truncateSync(join(noManifest, 'manifest.json'));
    const before = readdirSync(folder, { recursive: true });
    const { checkpoint, rejected } = newestCheckpoint(folder);
    expect(checkpoint?.path).toBe(sound);
    expect(rejected).toEqual([
      { path: noManifest, reason: expect.stringContaining('manifest.json') },
      { path: noData, reason: expect.stringContaining('b0l0.f64') },
    ]);
    expect(readdirSync(folder, { recursive: true })).toEqual(before);
  });

  it("trusts a manifest's time over the name", () => {
    renameSync(save(folder, headerAt(1)), join(folder, 'checkpoint_t=5.0000'));
    expect(newestCheckpoint(folder).checkpoint?.path).toBe(path);
  });

  it('finds nothing in a missing directory', () => {
    expect(newestCheckpoint(join(folder, 'none'))).toEqual({ rejected: [] });
  });
});

describe('setAside', () => {
  it('keeps each checkpoint under a free name, where it is not found', () => {
    const first = setAside(path);
    mkdirSync(path);
    const names = [first, setAside(path)].map((place) => basename(place));
    expect(names).toEqual(['unusable-checkpoint_t=1.0000', 'unusable-2-checkpoint_t=1.0000']);
    expect(openCheckpoint(first).clock.steps).toBe(8);
    expect(newestCheckpoint(folder)).toEqual({ rejected: [] });
  });
});
