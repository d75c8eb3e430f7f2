import { is } from '../condition.js';
import { choice, integer, list, logical, real, text, type NumberEntry } from '../entry.js';

const outputInterval = (what: string): NumberEntry =>
  integer({ default: 10, min: 0, help: `Steps between outputs of ${what}. 0 writes at every step of every level.` });

export const output = {
  directory: text({
    default: 'output',
    help: 'Where the results go. A directory already there is moved aside under a numbered name.',
  }),
  outvars0D: list({
    default: ['alpha'],
    help: 'Arrays whose extrema, norms and central value are written against time.',
  }),
  outvars1D: list({ default: ['alpha'], help: 'Arrays written along the r axis, the z axis and the diagonal.' }),
  outvars2D: list({ default: ['alpha'], help: 'Arrays written over the whole (r, z) plane.' }),
  Noutput0D: outputInterval('outvars0D'),
  Noutput1D: outputInterval('outvars1D'),
  Noutput2D: outputInterval('outvars2D'),
  outformat: list({
    default: ['ascii'],
    choices: ['ascii', 'hdf5'],
    help: 'The formats of 2D output: .2D text files, and HDF5 files for kuibit with XDMF files for ParaView and VisIt.',
  }),
  Ninfo: integer({ default: 10, min: 1, help: 'Steps between progress lines in a log.' }),
  commenttype: choice(['xgraph', 'gnuplot'], {
    default: 'gnuplot',
    help: 'The plotting program whose comment style the headers of the data files follow.',
  }),
  outparallel: choice(['singlefile', 'fileperproc'], {
    default: 'fileperproc',
    help: 'On several MPI ranks, whether 1D and 2D text files cover the whole grid or the rows of one rank each.',
  }),
};

export const checkpoints = {
  checkpoint: logical({ default: false, help: 'Save the whole state at intervals, so that the run can be continued.' }),
  Ncheckpoint: integer({ default: 1000, min: 1, needs: [is('checkpoint', true)], help: 'Steps between checkpoints.' }),
  checkpointkeep: integer({ default: 0, min: 0, help: 'Keep only this many of the newest checkpoints. 0 keeps all.' }),
  checkpointinitial: logical({ default: true, help: 'Save the initial data as a checkpoint.' }),
  checkpointfile: text({
    default: 'checkpoint',
    needs: [is('idata', 'checkpoint')],
    help: 'The checkpoint directory to start from, of ollinaxis or of OllinAxis-BiB. Nt then counts further steps.',
  }),
};

const needs = [is('convert_to_3D', true)];

export const cartesianExport = {
  convert_to_3D: logical({ default: false, help: 'Write the initial psi on a Cartesian grid, to psi.3D.' }),
  dxx: real({ default: 0, min: 0, needs, help: 'Spacing of the Cartesian grid along x; 0 means dr0.' }),
  dyy: real({ default: 0, min: 0, needs, help: 'Spacing of the Cartesian grid along y; 0 means dr0.' }),
  Nxx: integer({ default: 100, min: 1, needs, help: 'Cells of the Cartesian grid along positive x.' }),
  Nyy: integer({ default: 100, min: 1, needs, help: 'Cells of the Cartesian grid along positive y.' }),
  Nzz: integer({ default: 100, min: 1, needs, help: 'Cells of the Cartesian grid along positive z.' }),
  sgrid: logical({ default: false, needs, help: 'Offset the Cartesian grid by half a cell, to avoid the origin.' }),
};
