/** Prepares the process, and loads a command. */
const { holdSignals, surviveHangUp } = require('./signals.js');

module.exports = function launch(entry) {
  holdSignals();
  surviveHangUp();
  require('./restart.js').restartUnderLimit();
  import(entry);
};
