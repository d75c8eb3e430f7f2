/**
 * The number that a word of a data file stands for, if any. Fortran may write D for E, drop the E before a long
 * exponent, or print stars for a number that does not fit, which is read as NaN.
 */
export function numberOf(word: string): number | undefined {
  const plain = Number(word);
  if (!Number.isNaN(plain)) return word === '' ? undefined : plain;
  // The minus sign of typeset text.
  if (word.includes('\u2212')) return numberOf(word.replaceAll('\u2212', '-'));
  if (/^([+-]?nan|\*+)$/i.test(word)) return NaN;
  if (/^[+-]?inf(inity)?$/i.test(word)) return word.startsWith('-') ? -Infinity : Infinity;
  const parts = /^([+-]?(?:\d+\.?\d*|\.\d+))d([+-]?\d+)$/i.exec(word) ?? /^([+-]?\d*\.\d+)([+-]\d{3})$/.exec(word);
  return parts ? Number(`${parts[1]}e${parts[2]}`) : undefined;
}
