import type { ParamsWith } from '../../model/module.js';
import { is } from '../../params/condition.js';
import { real } from '../../params/entry.js';

export const extremaParameters = {
  stoplapse: real({
    default: 0.01,
    needs: [is('stopwhen', 'collapse')],
    help: 'The lapse has collapsed once it is below this anywhere.',
  }),
  stopfraction: real({
    default: 0.001,
    above: 0,
    max: 1,
    needs: [is('stopwhen', 'dispersal')],
    help: 'The field has dispersed once the largest density, or in vacuum curvature, is below this fraction of its peak.',
  }),
};

export type ExtremaParams = ParamsWith<typeof extremaParameters>;
