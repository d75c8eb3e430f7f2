/** Prepares the process, and loads a command. */
const { holdSignals, surviveHangUp } = require('./signals.js');

/** `entry` names either a script in dist/bundle/, or a module that runs as it loads. */
module.exports = function launch(entry) {
  holdSignals();
  surviveHangUp();
  require('./restart.js').restartUnderLimit();
  if (entry.bundle) require('./bundle.js').loadBundle(entry.bundle)();
  else import(entry.module);
};
