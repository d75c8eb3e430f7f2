import { Failure } from '../../failure.js';

export const earlyInterruption = (): Failure =>
  new Failure('interrupted', 'Interrupted before the run began. Nothing was written.');
