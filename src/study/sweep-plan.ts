/** The cases of a sweep, and their directories. */
import { registryWith } from '../plugins/load.js';
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { Failure } from '../failure.js';
import { spellValue } from '../params/wording.js';
import type { Request } from '../run/setup.js';
import { caseOf, resolveRequest, studyFolder } from './case.js';
import type { Case } from './case.js';
import { combinationsOf } from './variation.js';
import type { Setting } from './variation.js';

export interface Combination {
  readonly index: number;
  readonly name: string;
  readonly settings: readonly Setting[];
}

export interface SweepCase extends Case, Combination {}

export interface Sweep {
  readonly base: Request;
  readonly folder: string;
  readonly combinations: readonly Combination[];
  /** Whether any case has a `stopwhen`. */
  readonly mayStop: boolean;
  /** Works out the parameters of one case. That is done on demand, since it is too slow to do for thousands. */
  readonly caseAt: (index: number) => SweepCase;
}

const longestName = 120;

/**
 * A case is named by its values, so that a later sweep over a longer range finds it already done. If the name had to be
 * shortened or cleaned for the file system, a hash keeps it distinct.
 */
function nameOf(settings: readonly Setting[]): string {
  const spelled = (tidy: (text: string) => string): string =>
    settings.map(({ name, value }) => `${tidy(name)}=${tidy(spellValue(value))}`).join(',');
  const full = spelled((text) => text);
  const safe = spelled((text) => text.replace(/[^\w.+-]/g, '_')).slice(0, longestName);
  return safe === full ? full : `${safe}-${createHash('sha256').update(full).digest('hex').slice(0, 12)}`;
}

function mistakeIn({ request }: Case): Failure | undefined {
  try {
    resolveRequest(request).problems.throwIfErrors();
    return undefined;
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
}

/** At most `size` of the items, evenly spaced from the first to the last. */
export function evenSample<Item>(items: readonly Item[], size: number): readonly Item[] {
  if (items.length <= size) return items;
  return Array.from({ length: size }, (_, n) => items[Math.round((n * (items.length - 1)) / (size - 1))]);
}

/** Checking a case takes milliseconds, so one job of a large array checks only this many others. */
const sampleSize = 20;

/** A mistake that every case has. It must be in the parameter file, so it is reported just once. */
function commonMistake({ combinations, caseAt }: Sweep, only?: number): Failure | undefined {
  const mistakeAt = (index: number): Failure | undefined => mistakeIn(caseAt(index));
  const mistake = mistakeAt(only ?? 0);
  if (!mistake) return undefined;
  if (only === undefined || combinations.length <= sampleSize)
    return combinations.every(({ index }) => mistakeAt(index)) ? mistake : undefined;
  const sample = evenSample(combinations, sampleSize);
  return sample.every(({ index }) => mistakeAt(index)?.message === mistake.message) ? mistake : undefined;
}

/** `only` is the index of the one case that will be run, if there is just one. */
export function planSweep(base: Request, flags: readonly string[], only?: number): Sweep {
  const { params } = resolveRequest(base);
  const folder = studyFolder(params, 'sweep');
  const combinations = combinationsOf(flags, registryWith(base.plugins).table).map((settings, index) => ({
    index,
    name: nameOf(settings),
    settings,
  }));
  const last = combinations.length - 1;
  if (only !== undefined && only > last)
    throw new Failure('input', `--index ${only} is past the last case. Give a number from 0 to ${last}.`);

  const cases = new Map<number, SweepCase>();
  function caseAt(index: number): SweepCase {
    const { name, settings } = combinations[index];
    const overrides = settings.map((setting) => `${setting.name}=${setting.typed}`);
    const run = cases.get(index) ?? { ...caseOf(base, overrides, join(folder, name)), index, name, settings };
    cases.set(index, run);
    return run;
  }
  const mayStop = combinations.some(({ settings }) => {
    const events = settings.find(({ name }) => name === 'stopwhen')?.value ?? params.stopwhen;
    return Array.isArray(events) && events.length > 0;
  });
  const sweep = { base, folder, combinations, mayStop, caseAt };
  const mistake = commonMistake(sweep, only);
  if (mistake) throw mistake;
  return sweep;
}
