import { bosonStar } from './boson-star.js';
import { complexScalar } from './equations.js';
import { complexPulse, holeWithComplexPulse } from './pulse.js';
import { rotatingStar } from './rotating-star.js';

export const complexModules = [complexScalar, complexPulse, holeWithComplexPulse, bosonStar, rotatingStar] as const;
