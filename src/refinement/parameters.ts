import type { ParamsWith } from '../model/module.js';
import { atLeast } from '../params/condition.js';
import { real } from '../params/entry.js';

export const refinementParameters = {
  refinecells: real({
    default: 12,
    min: 1,
    needs: [atLeast('Nl0max', 1)],
    help: 'A level is added when the shortest length of curvature near the origin spans fewer cells than this.',
  }),
};

export type RefinementParams = ParamsWith<typeof refinementParameters>;
