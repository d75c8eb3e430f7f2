import { distance } from 'fastest-levenshtein';

/** Edits between two words, where letters that were only typed out of order count for less. */
function typingDistance(typed: string, candidate: string): number {
  const edits = distance(typed, candidate);
  const letters = (word: string): string => [...word].sort().join('');
  return edits === 2 && letters(typed) === letters(candidate) ? 0.9 : edits;
}

/** A sentence to append to a message, with its leading space, or nothing when no candidate is close. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let shortest = Math.min(3, Math.max(1, Math.floor(typed.length / 3))) + 0.5;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - typed.length) > shortest) continue;
    const edits = typingDistance(typed, candidate.toLowerCase());
    if (edits < shortest) [best, shortest] = [candidate, edits];
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}
