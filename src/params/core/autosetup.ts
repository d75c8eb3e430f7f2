import { choice } from '../entry.js';

export const automaticSetup = {
  autosetup: choice(['none', 'draft', 'standard', 'fine'], {
    default: 'none',
    isNew: true,
    help:
      'Choose whatever the file leaves out, from the masses and lengths of the initial data: symmetries, grids, ' +
      'gauge, time step, measurements, output and the end time. Each grade has 1.5 times the resolution of the one before.',
  }),
};
