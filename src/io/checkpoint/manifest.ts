import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { bestEffort } from '../best-effort.js';
import type { CheckpointHeader, SavedGrid } from './checkpoint.js';
import { fromExactJson, toExactJson } from './exact-json.js';
import { isRecord, malformedKey } from './manifest-shape.js';
import { reading, refusal } from './refusal.js';

export const MANIFEST_NAME = 'manifest.json';
const FORMAT = 'ollinaxis-checkpoint';
const FORMAT_VERSION = 1;
const LARGEST_MANIFEST_BYTES = 1 << 26;
/** Stands in for the manifest's own checksum while that is computed. */
const BLANK_CHECKSUM = '0'.repeat(64);

export interface Manifest {
  readonly header: CheckpointHeader;
  /** The SHA-256 of each of its `arrayFiles`, by file name. */
  readonly files: Readonly<Record<string, string>>;
}

export const gridFileName = (grid: SavedGrid): string => `${grid.name}.f64`;
export const stepStartFileName = (grid: SavedGrid): string => `${grid.name}.start.f64`;

export interface ArrayFile {
  readonly name: string;
  readonly valueCount: number;
}

/** In the order in which they are written. */
export function arrayFiles({ grids, fields, unfinishedStep }: CheckpointHeader): ArrayFile[] {
  const fileOf = (grid: SavedGrid, name: string): ArrayFile => ({
    name,
    valueCount: fields.length * grid.r.count * grid.z.count,
  });
  const withStepStart = grids.filter(({ name }) => unfinishedStep?.grids.includes(name));
  return [
    ...grids.map((grid) => fileOf(grid, gridFileName(grid))),
    ...withStepStart.map((grid) => fileOf(grid, stepStartFileName(grid))),
  ];
}

export function manifestText({ header, files }: Manifest): string {
  // The files of an unfinished step are listed apart, so that a reader of format 1 is free to ignore them.
  const checksums = Object.entries(files);
  const content = {
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    checksum: BLANK_CHECKSUM,
    files: Object.fromEntries(checksums.slice(0, header.grids.length)),
    ...headerOnly(header),
    ...(header.unfinishedStep && { stepStartFiles: Object.fromEntries(checksums.slice(header.grids.length)) }),
  };
  const draft = `${toExactJson(content)}\n`;
  return draft.replace(BLANK_CHECKSUM, sha256(Buffer.from(draft)));
}

/** Reads and verifies the manifest of the checkpoint at `path`, but not the files that it lists. */
export function readManifest(path: string): Manifest {
  const file = join(path, MANIFEST_NAME);
  const bytes = reading(file, () => {
    if (statSync(file).size > LARGEST_MANIFEST_BYTES) throw refusal(file, 'it is too large to be a manifest');
    return readFileSync(file);
  });
  const content = bestEffort(() => fromExactJson(bytes.toString()));
  if (!isRecord(content)) throw refusal(file, 'it is truncated or altered, and no longer a JSON object');
  if (content.format !== FORMAT) throw refusal(file, 'it is not the manifest of an ollinaxis checkpoint');

  // Before the checksum, which a later format may compute in another way.
  const { formatVersion, checksum } = content;
  if (typeof formatVersion === 'number' && formatVersion > FORMAT_VERSION) {
    const problem = `it has format ${formatVersion}, and this release reads up to format ${FORMAT_VERSION}`;
    throw refusal(file, problem, 'Use a newer release of ollinaxis.');
  }
  if (!matchesOwnChecksum(bytes, checksum)) throw refusal(file, 'it has been altered (its checksum differs)');

  const malformed = formatVersion === FORMAT_VERSION ? malformedKey(content) : 'formatVersion';
  if (malformed !== undefined) throw refusal(file, `its "${malformed}" is malformed`);
  const header = headerOnly(content as unknown as CheckpointHeader);
  const files = { ...(content.files as object), ...(content.stepStartFiles as object) };
  if (!listsArrayFiles(files, header)) throw refusal(file, 'its "files" are not those of its grids');
  return { header, files };
}

/** Leaves out whatever else the object carries, such as the path of an opened checkpoint. */
function headerOnly(header: CheckpointHeader): CheckpointHeader {
  const { version, clock, grids, fields, parameters, outputLengths, analysis, unfinishedStep } = header;
  const always = { version, clock, grids, fields, parameters, outputLengths, analysis };
  return unfinishedStep ? { ...always, unfinishedStep } : always;
}

function listsArrayFiles(files: Record<string, unknown>, header: CheckpointHeader): files is Record<string, string> {
  const expected = arrayFiles(header);
  return Object.keys(files).length === expected.length && expected.every(({ name }) => typeof files[name] === 'string');
}

function matchesOwnChecksum(bytes: Buffer, checksum: unknown): boolean {
  if (typeof checksum !== 'string') return false;
  // Latin-1 keeps every byte as it is.
  return sha256(Buffer.from(bytes.toString('latin1').replace(checksum, BLANK_CHECKSUM), 'latin1')) === checksum;
}

function sha256(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}
