/** The parameters that select modules. Each module adds its own name to the choices. */
import { is } from '../condition.js';
import { list, logical, real, selector } from '../entry.js';
import { dynamic } from './evolution.js';

export const initialData = {
  idata: selector({
    choices: ['checkpoint'],
    restart: 'ignored',
    help: 'The initial data. With checkpoint, the run starts from the one that checkpointfile names.',
  }),
  factorhdet: logical({
    default: true,
    help: 'Move the determinant of the initial conformal metric into psi, so that it starts at 1.',
  }),
};

export const fromCheckpoint = is('idata', 'checkpoint');

export const lapse = { slicing: selector({ choices: [], needs: [dynamic], help: 'How the lapse evolves.' }) };

export const shift = {
  shift: selector({ choices: [], help: 'How the shift evolves.' }),
  shiftafter: real({
    default: 0,
    needs: [dynamic],
    neededFor: 'a Gamma-driver shift',
    help: 'Hold the shift, and dtbeta with it, fixed until this time.',
  }),
};

export const matter = {
  mattertype: list({
    default: ['vacuum'],
    choices: ['vacuum'],
    restart: 'refused',
    help: 'The kinds of matter, whose stress-energy tensors add.',
  }),
};

export const isVacuum = ({ mattertype }: { readonly mattertype: readonly string[] }): boolean =>
  mattertype.every((name) => name === 'vacuum');
