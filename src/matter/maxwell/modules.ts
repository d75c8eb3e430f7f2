import { maxwell } from './equations.js';
import { electricPulse, holeWithElectricPulse, reissnerNordstrom } from './initial-data.js';

export const maxwellModules = [maxwell, reissnerNordstrom, electricPulse, holeWithElectricPulse] as const;
