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
    help:
      'Rescale the initial conformal metric so that its determinant, hdet, is 1. ' +
      'The conformal factor psi takes up the difference.',
  }),
};

export const fromCheckpoint = is('idata', 'checkpoint');

export const lapse = {
  slicing: selector({
    choices: [],
    needs: [dynamic],
    help: 'How the lapse alpha evolves. A Bona-Masso slicing is d(alpha)/dt = -alpha^2 f trK, for some function f of alpha.',
  }),
};

export const shift = {
  shift: selector({
    choices: [],
    help: 'How the shift beta evolves. A Gamma driver makes it respond to Delta, the conformal connection vector.',
  }),
  shiftafter: real({
    default: 0,
    needs: [dynamic],
    neededFor: 'a Gamma-driver shift',
    help: 'Hold the shift and its time derivative, dtbeta, fixed until this time.',
  }),
};

export const matter = {
  mattertype: list({
    default: ['vacuum'],
    choices: ['vacuum'],
    restart: 'refused',
    help: 'The kinds of matter in the run. If there are several, their stress-energy tensors are added.',
  }),
};

export const isVacuum = ({ mattertype }: { readonly mattertype: readonly string[] }): boolean =>
  mattertype.every((name) => name === 'vacuum');
