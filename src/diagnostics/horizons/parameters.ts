import type { ParamsWith } from '../../model/module.js';
import { is } from '../../params/condition.js';
import { choice, integer, logical, real } from '../../params/entry.js';

const needs = [is('ahfind', true)];

export const horizonParameters = {
  ahfind: logical({ default: false, help: 'Search for apparent horizons during the run.' }),
  ahmethod: choice(['shoot', 'spectral', 'both'], {
    default: 'shoot',
    needs,
    help:
      'How horizons are found. shoot integrates their shape from the axis. ' +
      'spectral moves a trial surface, written as a sum of Legendre polynomials, toward them. ' +
      'both uses each method to check the other.',
  }),
  ahfind_every: integer({ default: 1, min: 1, needs, help: 'Steps between horizon searches.' }),
  ahafter: real({ default: 0, needs, help: 'Time of the first horizon search.' }),
  N_ah: integer({
    default: 1,
    min: 1,
    max: 3,
    needs,
    help: 'Number of horizons to search for. With 3, these are one around each of two holes and a common one around both.',
  }),
  z_ah1: real({ default: 0, needs, help: 'Height z about which the first horizon is sought.' }),
  z_ah2: real({ default: 0, needs, help: 'Height z about which the second horizon is sought.' }),
  ahmove: logical({ default: false, needs, help: 'Let the centre of each search follow its horizon along the axis.' }),
  ahrmax: real({
    default: 0.9,
    above: 0,
    needs,
    help: 'How far out to search for a horizon, as a fraction of the size of the grid.',
  }),
  ahzinit: real({
    default: 0,
    needs,
    help: 'Radius of the first trial surface of the spectral method. With 0, the method chooses it.',
  }),
  ahshootfirst: logical({
    default: false,
    needs,
    help: 'If the spectral method has no earlier horizon to start from, find one by shooting first.',
  }),
  ahepsilon_shoot: real({ default: 1e-8, above: 0, needs, help: 'Tolerance of the shooting method.' }),
  ahepsilon_spectral: real({ default: 1e-6, above: 0, needs, help: 'Tolerance of the spectral method.' }),
  ahNmodes: integer({
    default: 10,
    min: 0,
    needs,
    help: 'The spectral method starts with Legendre polynomials up to at least this degree, and adds more as it needs them.',
  }),
  ahmaxiter: integer({
    default: 1500,
    min: 1,
    needs,
    help: 'A spectral search gives up after moving its trial surface this many times.',
  }),
  ahAA: real({
    default: 0.1,
    above: 0,
    needs,
    help: "Step size of Gundlach's fast flow, which moves the trial surface of the spectral method.",
  }),
  ahBB: real({
    default: 0.5,
    min: 0,
    needs,
    help: 'How much the fast flow slows the fine details of the surface. The step of mode l is ahAA / (1 + ahBB l (l + 1)).',
  }),
  aheccentric: real({ default: 0, needs, help: 'Eccentricity of the first trial surface. With 0, it is a sphere.' }),
  ahverbose: logical({ default: false, needs, help: 'Report the outcome of each horizon search.' }),
  ahsaveiter: logical({ default: false, needs, help: 'Write every trial surface of the spectral method.' }),
};

export type HorizonParams = ParamsWith<typeof horizonParameters>;
