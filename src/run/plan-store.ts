/** Keeps compiled plans between runs, which saves deriving the equations again. Any failure here only costs time. */
import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { bestEffort } from '../io/best-effort.js';
import { loadNative } from '../kernel/load.js';
import { cacheDirectory, digest, isSoundLibrary, privateDirectory } from '../kernel/native-compiler.js';

const mostEntries = 100;
const digestLength = digest('').length;

/** The build writes this digest of the program into its bundle. Code that runs unbundled stores nothing. */
declare const BUILD_DIGEST: string | undefined;

/** Nodes of a cluster share a home folder, and need not share an instruction set. */
function processor(): string {
  const [first] = readFileSync('/proc/cpuinfo', 'utf8').split('\n\n');
  return first.match(/^(model name|flags|Features|CPU (implementer|part)|isa|cpu)\s*:.*/gm)?.join() ?? randomUUID();
}

function loadLibraries(tree: unknown): void {
  if (typeof tree !== 'object' || tree === null || ArrayBuffer.isView(tree)) return;
  if ('code' in tree && typeof tree.code === 'string') {
    if (!isSoundLibrary(tree.code)) throw new Error('The library is damaged.');
    loadNative(tree.code);
  } else Object.values(tree).forEach(loadLibraries);
}

function read<Tree>(path: string): Tree {
  const file = readFileSync(path);
  const body = file.subarray(digestLength);
  if (file.toString('latin1', 0, digestLength) !== digest(body)) throw new Error('The entry is damaged.');
  const tree = deserialize(body) as Tree;
  loadLibraries(tree);
  utimesSync(path, new Date(), new Date());
  return tree;
}

function write(folder: string, path: string, tree: unknown): void {
  const [body, temporary] = [serialize(tree), join(folder, randomUUID())];
  writeFileSync(temporary, Buffer.concat([Buffer.from(digest(body)), body]));
  renameSync(temporary, path);
  const entries = readdirSync(folder).map((name) => ({ name, used: statSync(join(folder, name)).mtimeMs }));
  for (const { name } of entries.sort((a, b) => b.used - a.used).slice(mostEntries)) rmSync(join(folder, name));
}

/** `inputs` is everything, beside the program and the machine, that `build` depends on. */
export async function stored<Tree>(
  inputs: unknown,
  build: () => Promise<Tree>,
  isWorthKeeping: (tree: Tree) => boolean,
): Promise<Tree> {
  if (typeof BUILD_DIGEST === 'undefined') return build();
  const place = bestEffort(() => {
    const folder = privateDirectory(join(privateDirectory(cacheDirectory()), 'plans'));
    const key = JSON.stringify([BUILD_DIGEST, process.version, processor(), process.env.OLLINAXIS_CC, inputs]);
    return { folder, path: join(folder, digest(key)) };
  });
  const found = place && bestEffort(() => read<Tree>(place.path));
  if (found) return found;
  const tree = await build();
  if (place && isWorthKeeping(tree)) bestEffort(() => write(place.folder, place.path, tree));
  return tree;
}
