import type { ParamsWith } from '../../model/module.js';
import { choice, integer, list, logical } from '../../params/entry.js';
import type { NumberEntry } from '../../params/entry.js';

const outputInterval = (what: string): NumberEntry =>
  integer({
    default: 10,
    min: 0,
    help: `Steps of the coarsest grid between outputs of ${what}. With 0, they are written at every step of every level.`,
  });

export const outputParameters = {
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
    isNew: true,
    help:
      'The formats of 2D output. ascii writes .2D text files. ' +
      'hdf5 writes HDF5 files for kuibit, with an XDMF index for ParaView and VisIt.',
  }),
  outparallel: choice(['singlefile', 'fileperproc'], {
    default: 'fileperproc',
    help:
      'How several MPI ranks write 1D and 2D text files: one file for the whole grid (singlefile), or one for ' +
      'the rows of each rank (fileperproc).',
  }),
  curvInv: logical({
    default: false,
    unused: 'the Weyl tensor and its invariants are computed whenever an output list names them',
    help: 'In OllinAxis-BiB, compute the invariants of the Weyl tensor.',
  }),
};

export type OutputParams = ParamsWith<typeof outputParameters>;
