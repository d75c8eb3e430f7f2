/** Checks that a diagnostic reads only what the run has. */
import type { InputProblems } from '../../params/input-problems.js';
import type { System } from '../../spacetime/system.js';
import { unstoredRead } from './reads.js';
import type { Labelled } from './reads.js';

export function checkDiagnostic(
  name: string,
  items: readonly Labelled[],
  system: System,
  problems: InputProblems,
): void {
  const remedy =
    "add its matter to mattertype, or give the diagnostic a condition such as when: is('mattertype', 'mine').";
  const error = unstoredRead(items, system, remedy);
  if (error) problems.error('mattertype', `the diagnostic ${name}: ${error}`);
}
