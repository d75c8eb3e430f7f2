/** A real as Fortran writes it, which drops the E before a three-digit exponent. NaN for anything else. */
export function fortranNumber(text: string): number {
  const match = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[ED]([+-]?\d+)|([+-]\d+))?$/i.exec(text);
  return match ? Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`) : NaN;
}
