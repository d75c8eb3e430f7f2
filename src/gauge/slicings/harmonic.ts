/** Harmonic slicing: f = gauge_f. With f = 1 the time coordinate solves the wave equation. */
import { scalar } from '../../symbolic/notation.js';
import { bonaMassoPair, gaugeF } from './bona-masso.js';

export const harmonicSlicings = bonaMassoPair({
  name: 'harmonic',
  f: 'gauge_f',
  alpha2f: (alpha) => scalar`${gaugeF} ${alpha} ${alpha}`,
  alternative: 'shockavoid',
});
