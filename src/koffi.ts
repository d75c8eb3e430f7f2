import { createRequire } from 'node:module';
import type * as Koffi from 'koffi';
import { Failure, messageOf } from './failure.js';

/** The foreign-function library. It is optional, so it is loaded only when needed, and this throws without it. */
export function loadKoffi(): typeof Koffi {
  try {
    return createRequire(import.meta.url)('koffi') as typeof Koffi;
  } catch (error) {
    const [reason] = messageOf(error).split('\n');
    const remedy = 'install ollinaxis again on this machine, with its optional dependencies';
    throw new Failure('input', `the package koffi cannot be loaded (${reason}); ${remedy}`);
  }
}
