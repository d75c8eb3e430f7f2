import { is } from '../condition.js';
import { choice, integer, logical, text } from '../entry.js';
import { fromCheckpoint } from './selectors.js';

export const output = {
  directory: text({
    default: 'output',
    help: 'Where the results go. A directory already there is moved aside under a numbered name.',
  }),
  Ninfo: integer({ default: 10, min: 1, help: 'Steps between progress lines in a log.' }),
  commenttype: choice(['xgraph', 'gnuplot'], {
    default: 'gnuplot',
    help: 'The plotting program whose comment style the headers of the data files follow.',
  }),
};

export const checkpoints = {
  checkpoint: logical({ default: false, help: 'Save the whole state at intervals, so that the run can be continued.' }),
  Ncheckpoint: integer({ default: 1000, min: 1, needs: [is('checkpoint', true)], help: 'Steps between checkpoints.' }),
  checkpointkeep: integer({ default: 0, min: 0, help: 'Keep only this many of the newest checkpoints. 0 keeps all.' }),
  checkpointinitial: logical({ default: true, help: 'Save the initial data as a checkpoint.' }),
  checkpointfile: text({
    default: 'checkpoint',
    needs: [fromCheckpoint],
    help: 'The checkpoint directory to start from, of ollinaxis or of OllinAxis-BiB. Nt then counts further steps.',
  }),
};
