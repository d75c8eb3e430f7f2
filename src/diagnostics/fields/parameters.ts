import type { ParamsWith } from '../../model/module.js';
import { choice, integer, list, logical } from '../../params/entry.js';
import type { NumberEntry } from '../../params/entry.js';

const outputInterval = (what: string): NumberEntry =>
  integer({ default: 10, min: 0, help: `Steps between outputs of ${what}. 0 writes at every step of every level.` });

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
    help: 'The formats of 2D output: .2D text files, and HDF5 files for kuibit with XDMF files for ParaView and VisIt.',
  }),
  outparallel: choice(['singlefile', 'fileperproc'], {
    default: 'fileperproc',
    help: 'On several MPI ranks, whether 1D and 2D text files cover the whole grid or the rows of one rank each.',
  }),
  curvInv: logical({
    default: false,
    unused: 'the Weyl tensor and its invariants are computed whenever an output list names them',
    help: 'In OllinAxis-BiB, compute the invariants of the Weyl tensor.',
  }),
};

export type OutputParams = ParamsWith<typeof outputParameters>;
