/** The cases of a sweep, and their directories. */
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { Failure } from '../failure.js';
import { resolveParameters } from '../params/resolve.js';
import { spellValue } from '../params/wording.js';
import type { Request } from '../run/setup.js';
import { caseOf, studyFolder } from './case.js';
import type { Case } from './case.js';
import { combinationsOf } from './variation.js';
import type { Setting } from './variation.js';

export interface SweepCase extends Case {
  readonly index: number;
  readonly name: string;
  readonly settings: readonly Setting[];
}

export interface Sweep {
  readonly folder: string;
  readonly cases: readonly SweepCase[];
}

const longestName = 120;

/** Named by its values, so that a longer range finds the cases already done. A hash keeps tidied names apart. */
function nameOf(settings: readonly Setting[]): string {
  const spelled = (tidy: (text: string) => string): string =>
    settings.map(({ name, value }) => `${name}=${tidy(spellValue(value))}`).join(',');
  const full = spelled((text) => text);
  const safe = spelled((text) => text.replace(/[^\w.+-]/g, '_')).slice(0, longestName);
  return safe === full ? full : `${safe}-${createHash('sha256').update(full).digest('hex').slice(0, 12)}`;
}

function mistakeIn({ request }: Case): Failure | undefined {
  try {
    resolveParameters(request.source, request.overrides).findings.throwIfErrors();
    return undefined;
  } catch (error) {
    if (error instanceof Failure) return error;
    throw error;
  }
}

export function planSweep(base: Request, flags: readonly string[]): Sweep {
  const folder = studyFolder(resolveParameters(base.source, base.overrides).params, 'sweep');
  const cases = combinationsOf(flags).map((settings, index) => {
    const name = nameOf(settings);
    const overrides = settings.map((setting) => `${setting.name}=${setting.typed}`);
    return { ...caseOf(base, overrides, join(folder, name)), index, name, settings };
  });
  // A mistake that spoils every case is the file's, and is better told once.
  const mistake = mistakeIn(cases[0]);
  if (mistake && cases.every(mistakeIn)) throw mistake;
  return { folder, cases };
}
