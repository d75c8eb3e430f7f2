import type { ParamsWith } from '../model/module.js';
import { atLeast } from '../params/condition.js';
import { real } from '../params/entry.js';

export const refinementParameters = {
  refinecells: real({
    default: 12,
    min: 1,
    needs: [atLeast('Nl0max', 1)],
    isNew: true,
    help:
      'A level is added when the smallest feature near the origin, measured by its curvature, is fewer than this ' +
      'many cells wide.',
  }),
};

export type RefinementParams = ParamsWith<typeof refinementParameters>;
