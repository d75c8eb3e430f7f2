/**
 * The folder in the cache for one library, and how the processes that want it agree on who builds it.
 *
 * The builder is whoever makes the folder `building.0` in it. There it keeps rewriting a file, its pulse. If the pulse
 * stops, the others compete for `building.1`, and so on. Should two ever build at once, only time is lost.
 */
import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { systemCode } from '../failure.js';
import { cacheFolder, digest, refuseNoexec } from './cache-folder.js';

const pulseMilliseconds = 500;
/** A builder whose pulse has not changed for this long has been killed or suspended. */
const silenceMilliseconds = 5000;
const workshopPrefix = 'building.';

const uniqueWord = (): string => randomBytes(6).toString('hex');

/** A library's name starts with a digest of its bytes, so that one damaged by a crash or a full disk is never loaded. */
export const isSoundLibrary = (path: string): boolean => basename(path).startsWith(digest(readFileSync(path)));

function remove(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true, maxRetries: 3, retryDelay: 20 });
  } catch {
    // What is left takes a little room, and does no other harm.
  }
}

/** Undefined if another process has just removed what is read. */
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
  private lapses = 0;
  /** Timed by this process, since the clocks of machines differ. */
  private lastPulse?: { readonly text?: string; readonly seenAt: number };

  constructor(key: string) {
    this.path = cacheFolder(key);
  }

  /** The path of a sound library, if there is one. */
  find(): string | undefined {
    const libraries = readdirSync(this.path).filter((name) => name.endsWith('.so'));
    for (const library of libraries.map((name) => join(this.path, name))) {
      const isSound = unlessGone(() => isSoundLibrary(library));
      if (isSound === false) remove(library);
      if (!isSound) continue;
      refuseNoexec(library);
      return library;
    }
    return undefined;
  }

  /** An empty folder to build in, or undefined while another process or thread is building. */
  claim(): string | undefined {
    const workshop = join(this.path, `${workshopPrefix}${this.lapses}`);
    try {
      mkdirSync(workshop, { mode: 0o700 });
      return workshop;
    } catch (error) {
      if (systemCode(error) !== 'EEXIST') throw error;
    }
    const text = unlessGone(() => readFileSync(join(workshop, 'pulse'), 'utf8'));
    if (!this.lastPulse || this.lastPulse.text !== text) this.lastPulse = { text, seenAt: performance.now() };
    if (performance.now() - this.lastPulse.seenAt < silenceMilliseconds) return undefined;
    this.lapses++;
    this.lastPulse = undefined;
    return this.claim();
  }

  /** Has `write` make the library at the path that it is given, and then gives up the claim. */
  async build(workshop: string, write: (path: string) => Promise<unknown>): Promise<string> {
    const pulse = join(workshop, 'pulse');
    const beat = (): void => writeFileSync(pulse, uniqueWord(), { mode: 0o700 });
    const timer = setInterval(() => {
      try {
        beat();
      } catch {
        // The compiler meets the same trouble, and reports it.
      }
    }, pulseMilliseconds);
    try {
      // Another builder may have finished just before the claim.
      const found = this.find();
      if (found) return found;
      beat();
      refuseNoexec(pulse);
      const draft = join(workshop, 'library');
      await write(draft);
      return this.find() ?? this.publish(draft);
    } catch (error) {
      // A builder that took over from this one has cleared this workshop away, but left a library.
      const found = this.find();
      if (!found) throw error;
      return found;
    } finally {
      clearInterval(timer);
      remove(workshop);
    }
  }

  /** The name is new, so no file is ever replaced. On NFS that would crash the processes that have it loaded. */
  private publish(draft: string): string {
    const library = join(this.path, `${digest(readFileSync(draft))}-${uniqueWord()}.so`);
    renameSync(draft, library);
    for (let number = 0; number < this.lapses; number++) remove(join(this.path, `${workshopPrefix}${number}`));
    return library;
  }
}
