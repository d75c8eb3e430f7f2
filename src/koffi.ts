import { createRequire } from 'node:module';
import type * as Koffi from 'koffi';

/** The foreign-function library. It is optional, so it is loaded only when needed, and this throws without it. */
export const loadKoffi = (): typeof Koffi => createRequire(import.meta.url)('koffi') as typeof Koffi;
