import { complexScalar } from './complex-scalar.js';
import { maxwell } from './maxwell.js';
import { realScalar } from './real-scalar.js';

/** Every kind of matter. Listing a model here is all that the rest of the code needs. */
export const matterModels = [realScalar, complexScalar, maxwell] as const;
