import { numberOf } from '../data/number-word.js';

/** A real as Fortran writes it. NaN for anything else. */
export const fortranNumber = (text: string): number => numberOf(text) ?? NaN;
