/**
 * Keeps compiled plans between runs, which saves deriving the equations again. Any failure here only costs time.
 *
 * An entry holds a checksum, a line that lists what was read to build the plan, and the plan. It serves any run whose
 * inputs give the same answers to those reads.
 */
import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { bestEffort } from '../io/best-effort.js';
import { cacheFolder, digest, refuseNoexec } from '../kernel/cache-folder.js';
import { isIntactLibrary } from '../kernel/library-folder.js';
import { loadNative } from '../kernel/load.js';
import { answersAlike, recording } from '../params/reads.js';
import type { Read } from '../params/reads.js';
import { processorIdentity } from './machine-identity.js';

const mostEntries = 100;
const digestLength = digest('').length;

/** The build writes this digest of the program into its bundle. Code that runs unbundled stores nothing. */
declare const BUILD_DIGEST: string | undefined;

/** The names of all the entries of one kind begin with the same prefix. */
interface Place {
  readonly folder: string;
  readonly prefix: string;
}

function usable(library: string): string {
  if (!isIntactLibrary(library)) throw new Error('The library is damaged.');
  refuseNoexec(library);
  return library;
}

/** Throws if a library cannot be used. A kernel names its library as `code`, and anything else as `library`. */
function checkLibraries(tree: unknown): void {
  if (typeof tree !== 'object' || tree === null || ArrayBuffer.isView(tree)) return;
  if ('code' in tree && typeof tree.code === 'string') loadNative(usable(tree.code));
  else if ('library' in tree && typeof tree.library === 'string') usable(tree.library);
  else Object.values(tree).forEach(checkLibraries);
}

/** Undefined if the plan does not fit the inputs. */
function read<Tree>(path: string, inputs: object): Tree | undefined {
  const file = readFileSync(path);
  const lineEnd = file.indexOf('\n');
  if (!answersAlike(inputs, JSON.parse(file.toString('utf8', digestLength, lineEnd)) as Read[])) return undefined;
  if (file.toString('latin1', 0, digestLength) !== digest(file.subarray(digestLength)))
    throw new Error('The entry is damaged.');
  const tree = deserialize(file.subarray(lineEnd + 1)) as Tree;
  checkLibraries(tree);
  // This marks the entry as lately used, unless the cache is read-only.
  bestEffort(() => utimesSync(path, new Date(), new Date()));
  return tree;
}

function write({ folder, prefix }: Place, tree: unknown, reads: () => Read[]): void {
  // This comes first, since the plan may hold a part of the inputs that is only read now.
  const plan = serialize(tree);
  const line = `${JSON.stringify(reads())}\n`;
  const body = Buffer.concat([Buffer.from(line), plan]);
  const path = join(folder, `${prefix}-${digest(line)}`);
  const temporary = join(folder, randomUUID());
  try {
    writeFileSync(temporary, Buffer.concat([Buffer.from(digest(body)), body]), { mode: 0o644 });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
  const entries = readdirSync(folder).map((name) => ({ name, used: statSync(join(folder, name)).mtimeMs }));
  for (const { name } of entries.sort((a, b) => b.used - a.used).slice(mostEntries)) rmSync(join(folder, name));
}

function placeOf(kind: unknown): Place | undefined {
  const processor = processorIdentity();
  if (processor === undefined || typeof BUILD_DIGEST === 'undefined') return undefined;
  const prefix = digest(JSON.stringify([BUILD_DIGEST, process.version, processor, kind]));
  return { folder: cacheFolder('plans'), prefix };
}

function find<Tree>({ folder, prefix }: Place, inputs: object): Tree | undefined {
  for (const name of readdirSync(folder)) {
    const tree = name.startsWith(prefix) && bestEffort(() => read<Tree>(join(folder, name), inputs));
    if (tree) return tree;
  }
  return undefined;
}

/** `build` may depend on the program, the processor, `kind`, and whatever it reads of its argument. */
export async function stored<Inputs extends object, Tree>(
  kind: unknown,
  inputs: Inputs,
  build: (inputs: Inputs) => Promise<Tree>,
  isWorthKeeping: (tree: Tree) => boolean,
): Promise<Tree> {
  const place = bestEffort(() => placeOf(kind));
  if (!place) return build(inputs);
  const found = bestEffort(() => find<Tree>(place, inputs));
  if (found) return found;
  const { copy, reads } = recording(inputs);
  const tree = await build(copy);
  if (isWorthKeeping(tree)) bestEffort(() => write(place, tree, reads));
  return tree;
}
