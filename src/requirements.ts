/** Importing this refuses a system that the launchers would refuse. */
import { createRequire } from 'node:module';
import { Failure } from './failure.js';

const { unmetRequirement } = createRequire(import.meta.url)('../exe/requirements.js') as {
  unmetRequirement: () => string | undefined;
};

const unmet = unmetRequirement();
if (unmet) throw new Failure('input', unmet);
