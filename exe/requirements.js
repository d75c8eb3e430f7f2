/** What the program needs of its system. Old versions of Node must be able to read this file. */

const leastNode = 20;

/** Why the program cannot run here, if it cannot. */
exports.unmetRequirement = function () {
  if (process.platform === 'win32') {
    return 'ollinaxis does not run on Windows itself. Install WSL ("wsl --install"), then Node and ollinaxis inside it.';
  }
  if (parseInt(process.versions.node, 10) < leastNode) {
    return `ollinaxis needs Node ${leastNode} or later, and ${process.execPath} is Node ${process.versions.node}. Install a newer one from nodejs.org, or load its module on a cluster.`;
  }
  return undefined;
};
