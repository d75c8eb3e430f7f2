/**
 * The folder in the cache for one library, and how the processes that want it agree on who builds it.
 *
 * The builder is whoever makes the folder `building.0` in it. There it keeps rewriting a heartbeat file, `pulse`. If
 * the heartbeat stops, the others compete for `building.1`, and so on. Should two ever build at once, only time is
 * lost.
 */
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { systemCode } from '../failure.js';
import { uniqueWord } from '../unique-word.js';
import { cacheFolder, digest, refuseNoexec } from './cache-folder.js';

const heartbeatMilliseconds = 500;
/** A builder whose heartbeat has not changed for this long has been killed or suspended. */
const silenceMilliseconds = 5000;
const buildFolderPrefix = 'building.';

/** A library's name starts with a digest of its bytes, so that one damaged by a crash or a full disk is never loaded. */
export const isIntactLibrary = (path: string): boolean => basename(path).startsWith(digest(readFileSync(path)));

function remove(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true, maxRetries: 3, retryDelay: 20 });
  } catch {
    // What is left takes a little room, and does no other harm.
  }
}

/** The result of `read`, or undefined if another process has just removed the file. */
function unlessGone<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (systemCode(error) === 'ENOENT' || systemCode(error) === 'ESTALE') return undefined;
    throw error;
  }
}

export class LibraryFolder {
  private readonly path: string;
  /** The number of builders that this process has seen fall silent. */
  private silentBuilders = 0;
  /** The heartbeat file's text, and when this process first saw it. File times would not do, since clocks differ. */
  private lastHeartbeat?: { readonly text?: string; readonly seenAt: number };

  constructor(key: string) {
    this.path = cacheFolder(key);
  }

  /** The path of an undamaged library, if there is one. */
  find(): string | undefined {
    const libraries = readdirSync(this.path).filter((name) => name.endsWith('.so'));
    for (const library of libraries.map((name) => join(this.path, name))) {
      const isIntact = unlessGone(() => isIntactLibrary(library));
      if (isIntact === false) remove(library);
      if (!isIntact) continue;
      refuseNoexec(library);
      return library;
    }
    return undefined;
  }

  /** An empty folder to build in, or undefined while another process or thread is building. */
  claim(): string | undefined {
    const buildFolder = join(this.path, `${buildFolderPrefix}${this.silentBuilders}`);
    try {
      mkdirSync(buildFolder, { mode: 0o700 });
      return buildFolder;
    } catch (error) {
      if (systemCode(error) !== 'EEXIST') throw error;
    }
    const text = unlessGone(() => readFileSync(join(buildFolder, 'pulse'), 'utf8'));
    if (!this.lastHeartbeat || this.lastHeartbeat.text !== text)
      this.lastHeartbeat = { text, seenAt: performance.now() };
    if (performance.now() - this.lastHeartbeat.seenAt < silenceMilliseconds) return undefined;
    this.silentBuilders++;
    this.lastHeartbeat = undefined;
    return this.claim();
  }

  /** Has `write` make the library at the path that it is given, and then gives up the claim. */
  async build(buildFolder: string, write: (path: string) => Promise<unknown>): Promise<string> {
    const heartbeat = join(buildFolder, 'pulse');
    const beat = (): void => writeFileSync(heartbeat, uniqueWord(), { mode: 0o700 });
    const timer = setInterval(() => {
      try {
        beat();
      } catch {
        // The compiler meets the same trouble, and reports it.
      }
    }, heartbeatMilliseconds);
    try {
      // Another builder may have finished just before the claim.
      const found = this.find();
      if (found) return found;
      beat();
      refuseNoexec(heartbeat);
      const draft = join(buildFolder, 'library');
      await write(draft);
      return this.find() ?? this.publish(draft);
    } catch (error) {
      // A builder that took over from this one has removed this folder, but left a library.
      const found = this.find();
      if (!found) throw error;
      return found;
    } finally {
      clearInterval(timer);
      remove(buildFolder);
    }
  }

  /**
   * Moves the library into place under a new name. Replacing a file on NFS would crash the processes that have it
   * loaded.
   */
  private publish(draft: string): string {
    const library = join(this.path, `${digest(readFileSync(draft))}-${uniqueWord()}.so`);
    renameSync(draft, library);
    for (let number = 0; number < this.silentBuilders; number++)
      remove(join(this.path, `${buildFolderPrefix}${number}`));
    return library;
  }
}
