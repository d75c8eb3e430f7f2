import { realScalar } from './equations.js';
import { holeWithScalarPulse, scalarPulse } from './initial-data.js';

export const scalarModules = [realScalar, scalarPulse, holeWithScalarPulse] as const;
