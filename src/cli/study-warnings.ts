/** The runs of a study mostly make the same notes and warnings. */
import { printable } from '../params/wording.js';

/** Prints each warning once, under the label of the first run that made it. */
export function warningPrinter(): (label: string, warnings: readonly string[]) => void {
  const made = new Set<string>();
  return (label, warnings) => {
    for (const warning of warnings) {
      if (!made.has(warning)) console.error(`${label}: ${printable(warning)}`);
      made.add(warning);
    }
  };
}
