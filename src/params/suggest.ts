import { distance } from 'fastest-levenshtein';
import { series } from './wording.js';

/** Edits between two words. Letters that were only typed out of order count for less, and so does a missing last digit. */
function typingDistance(typed: string, candidate: string): number {
  if (candidate.replace(/\d$/, '') === typed && candidate !== typed) return 0.5;
  const edits = distance(typed, candidate);
  const letters = (word: string): string => [...word].sort().join('');
  return edits === 2 && letters(typed) === letters(candidate) ? 0.9 : edits;
}

/** The candidates that are fewest edits from the word, if that is few enough to be a slip. */
export function closest(word: string, candidates: Iterable<string>): string[] {
  const typed = word.toLowerCase();
  let best: string[] = [];
  let shortest = Math.min(3, Math.max(1, Math.floor(typed.length / 3)));
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - typed.length) > Math.ceil(shortest)) continue;
    const edits = typingDistance(typed, candidate.toLowerCase());
    if (edits < shortest) [best, shortest] = [[], edits];
    if (edits === shortest) best.push(candidate);
  }
  return best;
}

export const isClose = (word: string, candidate: string): boolean => closest(word, [candidate]).length > 0;

/** A sentence to append to a message, with its leading space, or nothing when there are no words. */
export function suggestionOf(words: readonly string[]): string {
  const marked = words.map((word) => `"${word}"`);
  return words.length === 0 ? '' : ` Did you mean ${series(marked, 'or')}?`;
}

export const didYouMean = (word: string, candidates: Iterable<string>): string =>
  suggestionOf(closest(word, candidates).slice(0, 1));
