import type { ParamsWith } from '../model/module.js';
import { atLeast } from '../params/condition.js';
import { logical, real } from '../params/entry.js';

export const refinementParameters = {
  refineinside: logical({
    default: true,
    needs: [atLeast('Nl0max', 1)],
    isNew: true,
    help:
      'Add levels for the inside of a black hole too, which asks for all of them. ' +
      'If false, once the lapse has collapsed, only places where it is above 0.3 count.',
  }),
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
