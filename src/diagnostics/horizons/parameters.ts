import type { ParamsWith } from '../../model/module.js';
import { is } from '../../params/condition.js';
import { choice, integer, logical, real } from '../../params/entry.js';

const needs = [is('ahfind', true)];

export const horizonParameters = {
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

export type HorizonParams = ParamsWith<typeof horizonParameters>;
