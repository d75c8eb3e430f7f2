/**
 * Loaded first by each thread of the run that scripts/bundle.ts makes. V8 compiles a function when it is first called,
 * so after the run it holds bytecode for just what a run needs. Bytecode for everything would take longer to load.
 */
const { writeFileSync } = module.require('node:fs');
const bundles = module.require('../exe/bundle.js');

const { compileBundle, loadBundle } = bundles;
let script;

bundles.compileBundle = (name) => (script = compileBundle(name));

bundles.loadBundle = function (name) {
  const entry = loadBundle(name);
  return (...args) =>
    entry(...args).finally(() => writeFileSync(bundles.bytecodePath(name), script.createCachedData()));
};
