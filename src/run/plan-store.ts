/** Keeps compiled plans between runs, which saves deriving the equations again. Any failure here only costs time. */
import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { bestEffort } from '../io/best-effort.js';
import { cacheFolder, digest } from '../kernel/cache-folder.js';
import { isIntactLibrary } from '../kernel/library-folder.js';
import { loadNative } from '../kernel/load.js';
import { processorIdentity } from './machine-identity.js';

const mostEntries = 100;
const digestLength = digest('').length;

/** The build writes this digest of the program into its bundle. Code that runs unbundled stores nothing. */
declare const BUILD_DIGEST: string | undefined;

function loadLibraries(tree: unknown): void {
  if (typeof tree !== 'object' || tree === null || ArrayBuffer.isView(tree)) return;
  if ('code' in tree && typeof tree.code === 'string') {
    if (!isIntactLibrary(tree.code)) throw new Error('The library is damaged.');
    loadNative(tree.code);
  } else Object.values(tree).forEach(loadLibraries);
}

function read<Tree>(path: string): Tree {
  const file = readFileSync(path);
  const body = file.subarray(digestLength);
  if (file.toString('latin1', 0, digestLength) !== digest(body)) throw new Error('The entry is damaged.');
  const tree = deserialize(body) as Tree;
  loadLibraries(tree);
  // This marks the entry as lately used, unless the cache is read-only.
  bestEffort(() => utimesSync(path, new Date(), new Date()));
  return tree;
}

function write(folder: string, path: string, tree: unknown): void {
  const body = serialize(tree);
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

/** `inputs` is everything, beside the program and the processor, that `build` depends on. */
export async function stored<Tree>(
  inputs: unknown,
  build: () => Promise<Tree>,
  isWorthKeeping: (tree: Tree) => boolean,
): Promise<Tree> {
  if (typeof BUILD_DIGEST === 'undefined') return build();
  const place = bestEffort(() => {
    const processor = processorIdentity();
    if (processor === undefined) return undefined;
    const folder = cacheFolder('plans');
    const key = JSON.stringify([BUILD_DIGEST, process.version, processor, inputs]);
    return { folder, path: join(folder, digest(key)) };
  });
  const found = place && bestEffort(() => read<Tree>(place.path));
  if (found) return found;
  const tree = await build();
  if (place && isWorthKeeping(tree)) bestEffort(() => write(place.folder, place.path, tree));
  return tree;
}
