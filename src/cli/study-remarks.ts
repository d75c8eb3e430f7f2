/** The runs of a study mostly make the same notes and warnings. */
import { printable } from '../params/wording.js';

/** Prints each remark once, under the label of the first run that made it. */
export function remarkPrinter(): (label: string, remarks: readonly string[]) => void {
  const made = new Set<string>();
  return (label, remarks) => {
    for (const remark of remarks) {
      if (!made.has(remark)) console.error(`${label}: ${printable(remark)}`);
      made.add(remark);
    }
  };
}
