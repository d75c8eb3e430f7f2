import type { ParamsWith } from '../../model/module.js';
import { is } from '../../params/condition.js';
import { choice, integer, logical, real } from '../../params/entry.js';

const extracting = [is('wave_extract', true)];

export const waveParameters = {
  wave_extract: logical({
    default: false,
    help: 'Extract gravitational and electromagnetic waves, and the energy that matter carries out, on coordinate spheres.',
  }),
  wavextract_method: choice(['none', 'moncrief', 'weyl', 'both'], {
    default: 'none',
    needs: extracting,
    help:
      'How gravitational waves are measured: by the Zerilli-Moncrief function (moncrief), by the Weyl scalar ' +
      'Psi4 (weyl), or by both. With none, only matter is measured.',
  }),
  wavextract_every: integer({
    default: 5,
    min: 0,
    needs: extracting,
    help:
      'Steps of the coarsest grid between rows of the wave files. ' +
      'With 0, there is a row at every step of the coarsest level that a sphere is read from. ' +
      'This changes only the rows, and not the accuracy of the radiated energy.',
  }),
  rad1: real({
    default: 0,
    min: 0,
    needs: extracting,
    help: 'Coordinate radius of the first sphere. With 0, that sphere is not used.',
  }),
  rad2: real({
    default: 0,
    min: 0,
    needs: extracting,
    help: 'Coordinate radius of the second sphere. With 0, that sphere is not used.',
  }),
  rad3: real({
    default: 0,
    min: 0,
    needs: extracting,
    help: 'Coordinate radius of the third sphere. With 0, that sphere is not used.',
  }),
};

export type WaveParams = ParamsWith<typeof waveParameters>;
