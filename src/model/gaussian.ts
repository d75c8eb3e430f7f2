import type { Condition } from '../params/condition.js';
import { real, type NumberEntry } from '../params/entry.js';

type Gaussian<Prefix extends string> = Record<`${Prefix}_${'a0' | 'r0' | 'z0' | 'sr0' | 'sz0'}`, NumberEntry>;

/** The amplitude, centre and widths of a Gaussian pulse, named `prefix_a0` and so on. */
export function gaussian<Prefix extends string>(
  prefix: Prefix,
  subject: string,
  needs: readonly Condition[],
): Gaussian<Prefix> {
  return {
    [`${prefix}_a0`]: real({ default: 0, needs, help: `Amplitude of the Gaussian in ${subject}.` }),
    [`${prefix}_r0`]: real({ default: 0, needs, help: `Where the Gaussian in ${subject} peaks, along r.` }),
    [`${prefix}_z0`]: real({ default: 0, needs, help: `Where the Gaussian in ${subject} peaks, along z.` }),
    [`${prefix}_sr0`]: real({ default: 1, above: 0, needs, help: `Width along r of the Gaussian in ${subject}.` }),
    [`${prefix}_sz0`]: real({ default: 1, above: 0, needs, help: `Width along z of the Gaussian in ${subject}.` }),
  } as Gaussian<Prefix>;
}

export const gaussianNames = (prefix: string): string[] => Object.keys(gaussian(prefix, '', []));
