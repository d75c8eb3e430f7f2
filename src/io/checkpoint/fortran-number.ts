/**
 * A finite real as Fortran writes it, and NaN for anything else. Fortran may write D for E, and drops the E before an
 * exponent of three digits. Nobody edits a checkpoint, so any other form means that the file is damaged.
 */
export function fortranNumber(text: string): number {
  const match = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[ED]([+-]?\d+)|([+-]\d{3}))?$/i.exec(text);
  return match ? Number(`${match[1]}e${match[2] ?? match[3] ?? 0}`) : NaN;
}
