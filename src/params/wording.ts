import type { Condition, Value } from './condition.js';
import type { Range } from './entry.js';

/** The user's text with control and invisible characters spelled out, so that it cannot drive a terminal. */
export const printable = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);

const longestQuote = 60;

export const quoted = (text: string): string =>
  `"${printable(text.length > longestQuote ? `${text.slice(0, longestQuote)}...` : text)}"`;

/** A number for a message, without the noise of rounding. */
export const brief = (value: number, digits = 7): number => Number(value.toPrecision(digits));

/** The decimals, and the significant digits, that reach to the second digit of an error. */
export const decimalsFor = (error: number): number => 1 - Math.floor(Math.log10(error));
export const digitsFor = (value: number, error: number): number =>
  Math.floor(Math.log10(Math.abs(value))) + 1 + decimalsFor(error);

/** "a, b and c", or "a, b or c". */
export const series = (words: readonly string[], conjunction: 'and' | 'or'): string =>
  words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;

/** A value as it is written in a parameter file. */
export function spellValue(value: Value): string {
  if (typeof value === 'boolean') return value ? '.true.' : '.false.';
  return typeof value === 'object' ? value.join(',') : String(value);
}

export function spellCondition(condition: Condition): string {
  switch (condition.kind) {
    case 'is':
      return `${condition.name} = ${series(condition.values.map(spellValue), 'or')}`;
    case 'atLeast':
      return `${condition.name} >= ${condition.least}`;
    case 'either':
      return condition.summary ?? condition.options.map(spellCondition).join(', or ');
  }
}

/** Completes "must be ...". Empty when any number will do. */
export function spellRange({ min, above, max }: Range): string {
  if (min !== undefined && max !== undefined) return `from ${min} to ${max}`;
  return [
    ...(min === undefined ? [] : [`at least ${min}`]),
    ...(above === undefined ? [] : [`greater than ${above}`]),
    ...(max === undefined ? [] : [`at most ${max}`]),
  ].join(' and ');
}
