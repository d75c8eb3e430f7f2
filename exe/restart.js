/**
 * Node reserves about 10 GB of address space around each WebAssembly memory, unless it was started with a flag that
 * makes WebAssembly slower. So under `ulimit -v`, and only there, the process replaces itself with one that has it.
 */
const { readdirSync, readFileSync } = require('node:fs');

const flag = '--disable-wasm-trap-handler';
const F_SETFD = 2;

function isLimited() {
  return /^Max address space +\d/m.test(readFileSync('/proc/self/limits', 'utf8'));
}

/** Keeps the process id, so that signals and MPI launchers still find it. */
function replaceProcess(args) {
  const libc = require('koffi').load(null);
  const fcntl = libc.func('int fcntl(int, int, ...)');
  const execv = libc.func('int execv(const char *, const char **)');
  // Node marks the files that it inherits to be closed here. They include the standard streams and MPI's socket.
  for (const descriptor of readdirSync('/proc/self/fd')) fcntl(Number(descriptor), F_SETFD, 'int', 0);
  // Otherwise malloc reserves 64 MB for each thread.
  process.env.MALLOC_ARENA_MAX ??= '2';
  execv(process.execPath, [process.execPath, ...args, null]);
}

exports.restartUnderLimit = function () {
  try {
    if (!isLimited() || process.execArgv.includes(flag) || !process.allowedNodeEnvironmentFlags.has(flag)) return;
    replaceProcess([flag, ...process.execArgv, ...process.argv.slice(1)]);
  } catch {
    // There is no /proc or no koffi. If memory cannot be had, src/address-space.ts gives the remedy.
  }
};
