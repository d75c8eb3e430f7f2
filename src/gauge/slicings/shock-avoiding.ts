/** Shock-avoiding slicing: f = 1 + (gauge_f - 1) / α², for which slicing waves do not steepen. */
import { scalar } from '../../symbolic/notation.js';
import { bonaMassoPair, gaugeF } from './bona-masso.js';

export const shockAvoidingSlicings = bonaMassoPair({
  name: 'shockavoid',
  f: '1 + (gauge_f - 1)/alpha^2',
  alpha2f: (alpha) => scalar`${alpha} ${alpha} + (${gaugeF} - 1)`,
  alternative: 'maximal',
});
