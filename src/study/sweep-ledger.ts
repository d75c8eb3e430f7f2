/**
 * Remembers how the cases of a sweep stand, so that a job of an array need not read the records of all the others.
 *
 * A job leaves an empty file, a mark, when it begins a case, and swaps it for one with a new name when it ends. The
 * ledger holds each outcome with the marks that were there before it was read, and is believed only while they are the
 * same. So jobs may overwrite each other's ledgers with no lock: an older ledger only leaves more to be read again.
 */
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeFileAtomically } from '../io/atomic-file.js';
import { bestEffort } from '../io/best-effort.js';
import { digest } from '../kernel/cache-folder.js';
import { version } from '../run/installation.js';
import { isLive, makeStudyFolder, outcomeOf, refusalSuffix } from './case.js';
import type { Outcome } from './case.js';
import type { Sweep } from './sweep-plan.js';

interface Entry {
  readonly stamp: string;
  readonly outcome: Outcome;
}

interface LedgerFile {
  /** Of what, beside its name, decides the parameters of a case. */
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

  /** `own` names the cases of this job, which it always reads for itself. */
  constructor(
    private readonly sweep: Sweep,
    private readonly own: ReadonlySet<string>,
  ) {
    this.folder = join(sweep.folder, '.ledger');
    this.path = join(this.folder, 'outcomes.json');
    this.digest = digest(JSON.stringify([version, sweep.folder, sweep.base.source.text, sweep.base.overrides]));
  }

  /** Takes up what other jobs have read. A ledger that is missing or damaged only costs time. */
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
        writeFileSync(mark(separator + randomBytes(6).toString('hex')), '');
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

  /** The stamps must have been taken first. */
  outcomes(stamps: readonly string[]): Outcome[] {
    return this.sweep.combinations.map(({ name, index }): Outcome => {
      const stamp = stamps[index];
      if (stamp === '') return { status: 'pending' };
      const known = this.entries.get(name);
      if (known?.stamp === stamp) return known.outcome;
      const isBegun = stamp.includes(begun);
      if (isBegun && isLive({ directory: join(this.sweep.folder, name) })) return { status: 'running' };
      const { status, outcome, error, steps, time, results } = outcomeOf(this.sweep.caseAt(index));
      const entry = { stamp, outcome: { status, outcome, error, steps, time, results } };
      // A job that is killed leaves no mark of that, so a case under way is read every time.
      if (status !== 'running' && !isBegun) this.entries.set(name, entry);
      return entry.outcome;
    });
  }
}
