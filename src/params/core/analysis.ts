import { is } from '../condition.js';
import { choice, integer, logical, real } from '../entry.js';

const needs = [is('ahfind', true)];

export const horizons = {
  ahfind: logical({ default: false, help: 'Search for apparent horizons during the run.' }),
  ahmethod: choice(['shoot', 'spectral', 'both'], {
    default: 'shoot',
    needs,
    help: 'Find horizons by shooting from the axis, by flowing a spectral surface, or both ways as a cross-check.',
  }),
  ahfind_every: integer({ default: 1, min: 1, needs, help: 'Steps between horizon searches.' }),
  ahafter: real({ default: 0, needs, help: 'Time of the first horizon search.' }),
  N_ah: integer({
    default: 1,
    min: 1,
    max: 3,
    needs,
    help: 'Horizons to search for; 3 means one around each hole and a common one.',
  }),
  z_ah1: real({ default: 0, needs, help: 'Height z about which the first horizon is sought.' }),
  z_ah2: real({ default: 0, needs, help: 'Height z about which the second horizon is sought.' }),
  ahmove: logical({ default: false, needs, help: 'Let the centre of each search follow its horizon along the axis.' }),
  ahrmax: real({
    default: 0.9,
    above: 0,
    needs,
    help: 'Largest trial surface, as a fraction of the extent of the grid.',
  }),
  ahzinit: real({
    default: 0,
    needs,
    help: 'Radius of the first trial surface of the spectral method; with 0 it chooses its own.',
  }),
  ahshootfirst: logical({
    default: false,
    needs,
    help: 'Start the spectral method from a shot surface when it has no earlier one.',
  }),
  ahepsilon_shoot: real({ default: 1e-8, above: 0, needs, help: 'Tolerance of the shooting method.' }),
  ahepsilon_spectral: real({ default: 1e-6, above: 0, needs, help: 'Tolerance of the spectral method.' }),
  ahNmodes: integer({
    default: 10,
    min: 0,
    needs,
    help: 'Least degree of a spectral surface, which gains modes as it needs them.',
  }),
  ahmaxiter: integer({ default: 1500, min: 1, needs, help: 'Flow steps after which a spectral search gives up.' }),
  ahAA: real({ default: 0.1, above: 0, needs, help: 'Step size of the fast flow.' }),
  ahBB: real({ default: 0.5, min: 0, needs, help: 'How strongly the fast flow slows its high modes.' }),
  aheccentric: real({ default: 0, needs, help: 'Eccentricity of the first trial surface; 0 is a sphere.' }),
  ahverbose: logical({ default: false, needs, help: 'Report the outcome of each horizon search.' }),
  ahsaveiter: logical({ default: false, needs, help: 'Write every trial surface of the flow.' }),
};

const extracting = [is('wave_extract', true)];

export const wavesAndMasses = {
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
  curvInv: logical({
    default: false,
    unused: 'the Weyl tensor and its invariants are computed whenever an output list names them',
    help: 'In OllinAxis-BiB, compute the invariants of the Weyl tensor.',
  }),
  mass_ADM_Vol: logical({ default: false, help: 'Integrate the ADM mass over the volume of the grid.' }),
  mass_ADM_Vol2: logical({ default: false, help: 'A second volume integral for the mass of conformally flat data.' }),
  mass_ADM_Vol3: logical({ default: false, help: 'A third volume integral for the mass of conformally flat data.' }),
};
