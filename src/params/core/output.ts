import { is } from '../condition.js';
import { choice, integer, logical, text } from '../entry.js';
import { fromCheckpoint } from './selectors.js';

export const output = {
  directory: text({
    default: 'output',
    help: 'The directory for the results. If it exists already, the old one is renamed with a number at the end.',
  }),
  Ninfo: integer({ default: 10, min: 1, help: 'Steps between progress lines in a log.' }),
  commenttype: choice(['xgraph', 'gnuplot'], {
    default: 'gnuplot',
    help: 'Write the titles of the data files as comments for this plotting program.',
  }),
};

export const checkpoints = {
  checkpoint: logical({ default: false, help: 'Save the whole state at intervals, so that the run can be continued.' }),
  Ncheckpoint: integer({ default: 1000, min: 1, needs: [is('checkpoint', true)], help: 'Steps between checkpoints.' }),
  checkpointkeep: integer({
    default: 0,
    min: 0,
    isNew: true,
    help: 'Keep only this many of the newest checkpoints. With 0, all are kept.',
  }),
  checkpointinitial: logical({ default: true, help: 'Save the initial data as a checkpoint.' }),
  checkpointfile: text({
    default: 'checkpoint',
    needs: [fromCheckpoint],
    help:
      'The checkpoint directory to start from, written by ollinaxis or by OllinAxis-BiB. ' +
      'Nt then counts the steps after it.',
  }),
};
