import type { ParamsWith } from '../../model/module.js';
import { is } from '../../params/condition.js';
import { real } from '../../params/entry.js';

export const extremaParameters = {
  stoplapse: real({
    default: 0.01,
    needs: [is('stopwhen', 'collapse')],
    isNew: true,
    help: 'The lapse counts as collapsed once it is below this value anywhere.',
  }),
  stopfraction: real({
    default: 0.001,
    above: 0,
    max: 1,
    needs: [is('stopwhen', 'dispersal')],
    isNew: true,
    help:
      'The field counts as dispersed once its largest density is below this fraction of its peak. ' +
      'In vacuum, the curvature takes the place of the density.',
  }),
};

export type ExtremaParams = ParamsWith<typeof extremaParameters>;
