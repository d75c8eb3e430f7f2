/** The positions of a tensor's indices, and how they are written. */
import { NotationError } from './notation-error.js';

/** Up or down. An index of a tensor that is zero may be `any`. */
export type Position = '^' | '_' | 'any';

export interface Index {
  readonly letter: string;
  readonly position: Position;
}

/** Reads indices such as `^i_jk`. */
export function parseIndices(text: string): Index[] {
  if (!/^([_^][a-z]+)*$/.test(text))
    throw new NotationError(`"${text}" is not a list of indices. Write them as in '^i', '_ij' or '^i_jk'.`);
  const indices: Index[] = [];
  let position: Position = '^';
  for (const character of text) {
    if (character === '^' || character === '_') position = character;
    else indices.push({ letter: character, position });
  }
  return indices;
}

/** Writes indices as `^i_jk`. Those that may be anywhere are written down. */
export function formatIndices(positions: readonly Position[], letters: Iterable<string> = 'ijklmnpq'): string {
  const signs = positions.map((position) => (position === '^' ? '^' : '_'));
  const names = [...letters];
  return signs.map((sign, n) => (sign === signs[n - 1] ? '' : sign) + (names[n] ?? '?')).join('');
}

export const positionsAgree = (a: Position, b: Position): boolean => a === b || a === 'any' || b === 'any';

export const opposite = (position: Position): Position => (position === 'any' ? 'any' : position === '^' ? '_' : '^');
