/** What every command does first. Old versions of Node must be able to read this file, so `import()` is elsewhere. */

module.exports = function start(entry) {
  const unmet = require('./requirements.js').unmetRequirement();
  if (unmet) {
    console.error(unmet);
    process.exitCode = 2;
    return;
  }
  require('./launch.js')(entry);
};
