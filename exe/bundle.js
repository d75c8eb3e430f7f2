/**
 * Loads a script from dist/bundle/. The build leaves V8's bytecode beside each, which saves parsing it. Any other
 * version of Node finds none that is meant for it, and parses the script.
 */
const { isAscii } = require('node:buffer');
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const pathOf = (name) => join(__dirname, '..', 'dist', 'bundle', `${name}.js`);

exports.bytecodePath = (name) => pathOf(name).replace(/js$/, `${process.version}-${process.arch}.bytecode`);

exports.compileBundle = function (name) {
  const bytecode = exports.bytecodePath(name);
  const cachedData = existsSync(bytecode) ? readFileSync(bytecode) : undefined;
  const source = readFileSync(pathOf(name));
  // Latin-1 is quicker to decode, and gives the same text if that is ASCII.
  return new Script(source.toString(isAscii(source) ? 'latin1' : 'utf8'), { filename: pathOf(name), cachedData });
};

/** Gives the script's default export. scripts/bundle.ts has made the script one function of these arguments. */
exports.loadBundle = function (name) {
  const module = {};
  const importPackage = (specifier) => import(specifier);
  exports.compileBundle(name).runInThisContext()(module, require, importPackage, pathToFileURL(pathOf(name)).href);
  return module.exports.default;
};
