/**
 * What every worker thread loads first. Piscina would load an ES module with require(), and Node aborts the whole
 * process if a thread is ended in the middle of that, as when a run is stopped while it starts. import() is safe.
 */
const { workerData } = require('node:worker_threads');

const failingWith = (error) => () => Promise.reject(error);

async function load(entry) {
  const bundle = /\/dist\/bundle\/([\w-]+)\.js$/.exec(entry)?.[1];
  return bundle ? require('./bundle.js').loadBundle(bundle) : (await import(entry)).default;
}

// Piscina waits for a promise before it gives the thread a task.
module.exports = load(workerData.entry).catch(failingWith);
