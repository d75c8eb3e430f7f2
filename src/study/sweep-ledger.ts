/**
 * Caches the outcome of each case of a sweep, so that one job of an array need not read every other case's run.json.
 *
 * A job creates an empty file, a mark, when it begins a case, and replaces it by one with a new name when it ends. The
 * ledger stores each outcome with a stamp: the marks that the case had just before it was read. An entry is trusted
 * only while its stamp is unchanged. So jobs need no lock. If one overwrites the ledger with an older copy, that only
 * means more reading.
 */
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../io/atomic-file.js';
import { bestEffort } from '../io/best-effort.js';
import { digest } from '../kernel/cache-folder.js';
import { version } from '../run/installation.js';
import { uniqueWord } from '../unique-word.js';
import { isLive, makeStudyFolder, outcomeOf, refusalSuffix } from './case.js';
import type { Outcome } from './case.js';
import type { Sweep } from './sweep-plan.js';

interface Entry {
  readonly stamp: string;
  readonly outcome: Outcome;
}

interface LedgerFile {
  /** A digest of everything, besides its name, that decides the parameters of a case. */
  readonly digest: string;
  readonly entries: [name: string, Entry][];
}

/** No case has this character in its name. */
const separator = '@';
const begun = `${separator}begun`;

export class SweepLedger {
  private readonly folder: string;
  private readonly path: string;
  private readonly digest: string;
  private readonly entries = new Map<string, Entry>();

  /** `own` names this job's cases. It never takes their outcomes from another job's ledger. */
  constructor(
    private readonly sweep: Sweep,
    private readonly own: ReadonlySet<string>,
  ) {
    this.folder = join(sweep.folder, '.ledger');
    this.path = join(this.folder, 'outcomes.json');
    const { source, overrides, plugins = [] } = sweep.base;
    const code = plugins.map((plugin) => plugin.digest);
    this.digest = digest(JSON.stringify([version, sweep.folder, source.text, overrides, code]));
  }

  /** Loads what other jobs have read. If the ledger is missing or damaged, the outcomes are just read again. */
  load(): void {
    bestEffort(() => {
      const file = JSON.parse(readFileSync(this.path, 'utf8')) as LedgerFile;
      if (file.digest !== this.digest) return;
      for (const [name, entry] of file.entries) if (!this.own.has(name)) this.entries.set(name, entry);
    });
  }

  save(): void {
    makeStudyFolder(this.folder);
    const file: LedgerFile = { digest: this.digest, entries: [...this.entries] };
    bestEffort(() => writeFileAtomically(this.path, JSON.stringify(file)));
  }

  /** Marks the case while `work` may be changing its outcome. */
  async marking<Result>(name: string, work: () => Promise<Result>): Promise<Result> {
    const mark = (suffix: string): string => join(this.folder, name + suffix);
    bestEffort(() => writeFileSync(mark(begun), ''));
    try {
      return await work();
    } finally {
      this.entries.delete(name);
      bestEffort(() => {
        writeFileSync(mark(separator + uniqueWord()), '');
        rmSync(mark(begun), { force: true });
      });
    }
  }

  /** For each case, text that changes when its outcome may have. It is empty for a case that has left no trace. */
  stamps(): string[] {
    const namesIn = (folder: string): string[] => bestEffort(() => readdirSync(folder)) ?? [];
    const marks = new Map<string, string>();
    for (const mark of namesIn(this.folder).sort()) {
      const [name] = mark.split(separator);
      marks.set(name, (marks.get(name) ?? '') + mark.slice(name.length));
    }
    const present = new Set(namesIn(this.sweep.folder));
    return this.sweep.combinations.map(
      ({ name }) =>
        (present.has(name) ? 'directory' : '') +
        (present.has(name + refusalSuffix) ? 'refusal' : '') +
        (marks.get(name) ?? ''),
    );
  }

  /** The outcome of each case. Take the stamps first, so that a change during the reading shows up next time. */
  outcomes(stamps: readonly string[]): Outcome[] {
    return this.sweep.combinations.map(({ name, index }): Outcome => {
      const stamp = stamps[index];
      if (stamp === '') return { status: 'pending' };
      const known = this.entries.get(name);
      if (known?.stamp === stamp) return known.outcome;
      const isBegun = stamp.includes(begun);
      if (isBegun && isLive({ directory: join(this.sweep.folder, name) })) return { status: 'running' };
      const { status, outcome, error, steps, time, results, health } = outcomeOf(this.sweep.caseAt(index));
      const entry = { stamp, outcome: { status, outcome, error, steps, time, results, health } };
      // Do not cache a case that is under way: if its job is killed, no mark will change.
      if (status !== 'running' && !isBegun) this.entries.set(name, entry);
      return entry.outcome;
    });
  }
}
