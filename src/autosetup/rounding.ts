/** Round numbers for the choices. They are the same in all units that differ by a power of ten. */
import { brief } from '../params/wording.js';

/** To two digits. Rounding to ten first keeps an error in the last place from tipping the result. */
export const round = (value: number): number => brief(brief(value, 10) * (1 + 1e-12), 2);

/** The least whole number that is not below the value, but for rounding. */
export const atLeast = (value: number): number => Math.ceil(value - 1e-9);

/** How many times a spacing must be halved to reach another, or to come within 7% of it. */
export const halvings = (from: number, to: number): number => Math.max(0, atLeast(Math.log2(from / to) - 0.1));
