import { complexScalar } from './complex/equations.js';
import { maxwell } from './maxwell/equations.js';
import { realScalar } from './scalar/equations.js';

/** Every kind of matter. Listing a model here is all that the rest of the code needs. */
export const matterModels = [realScalar, complexScalar, maxwell] as const;
