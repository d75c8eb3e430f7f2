/** 1+log slicing: f = gauge_f / α. With gauge_f = 2 it is the usual one for black holes. */
import { scalar } from '../../symbolic/notation.js';
import { bonaMassoPair, gaugeF } from './bona-masso.js';

export const onePlusLogSlicings = bonaMassoPair({
  name: '1+log',
  f: 'gauge_f/alpha',
  alpha2f: (alpha) => scalar`${gaugeF} ${alpha}`,
  alternative: 'shockavoid',
});
