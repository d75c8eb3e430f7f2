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
    help: 'Read gravitational waves from the Zerilli-Moncrief function, from the Weyl scalar Psi4, or from both. With none, only matter is measured.',
  }),
  wavextract_every: integer({
    default: 5,
    min: 0,
    needs: extracting,
    help: 'Steps between rows of the wave files; 0 means every step of the coarsest level that a sphere is read from. It does not change how often the spheres are read.',
  }),
  rad1: real({
    default: 0,
    min: 0,
    needs: extracting,
    help: 'Coordinate radius of the first sphere; 0 leaves it out.',
  }),
  rad2: real({
    default: 0,
    min: 0,
    needs: extracting,
    help: 'Coordinate radius of the second sphere; 0 leaves it out.',
  }),
  rad3: real({
    default: 0,
    min: 0,
    needs: extracting,
    help: 'Coordinate radius of the third sphere; 0 leaves it out.',
  }),
};

export type WaveParams = ParamsWith<typeof waveParameters>;
