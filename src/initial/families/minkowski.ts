/** Flat space. A pulse in the lapse or the shift makes it a test of the gauge. */
import { exactData } from '../family.js';

export const minkowski = exactData({
  name: 'minkowski',
  title: 'Initial data',
  summary: 'Flat space.',
  parameters: {},
  data: () => ({}),
});
