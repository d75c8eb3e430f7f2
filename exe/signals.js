/** Signals that cannot wait until the command has loaded. src/cli/stop-signal.ts does the stopping. */
const { closeSync } = require('node:fs');

/** Queues warn with these. A command with nothing to save just finishes. */
const warnings = ['SIGUSR1', 'SIGUSR2', 'SIGXCPU'];

/** Node opens its debugger if SIGUSR1 comes before any script has run. This closes it, and passes the signal on. */
function closeDebugger() {
  const isWanted = /--inspect/.test([...process.execArgv, process.env.NODE_OPTIONS].join(' '));
  if (isWanted || !process.features.inspector) return;
  const inspector = require('node:inspector');
  if (inspector.url() === undefined) return;
  inspector.close();
  process.emit('SIGUSR1', 'SIGUSR1');
}

/** Keeps a warning until the command listens for it. The listeners stay, since SIGUSR1 needs one to the end. */
exports.holdSignals = function () {
  let held;
  for (const name of warnings) process.on(name, () => (held = name));
  process.on('newListener', (name, listener) => {
    if (name === held) process.nextTick(listener, name);
  });
  // The request to open it comes from another thread, so it may still be on its way.
  closeDebugger();
  setImmediate(closeDebugger);
  setTimeout(closeDebugger, 200).unref();
  // Left to end by itself, Node drops its listeners first, and a late signal would take the place of the exit code.
  process.on('beforeExit', () => process.exit());
};

/**
 * Node forgets that nohup has told it to ignore SIGHUP. But nohup also takes the standard streams off the terminal,
 * and that can be seen. Outside Linux it leaves the input alone.
 */
exports.surviveHangUp = function () {
  const { isatty } = require('node:tty');
  const terminals = [0, 1, 2].filter((descriptor) => isatty(descriptor));
  const isOnTerminal = terminals.some((descriptor) => descriptor > 0 || process.platform === 'linux');
  process.env.OLLINAXIS_ON_TERMINAL = isOnTerminal ? 'yes' : 'no';
  if (!isOnTerminal) process.on('SIGHUP', () => undefined);
  // At exit Node restores the settings of each terminal that is still open, and aborts if that has hung up.
  process.on('exit', () => terminals.filter((descriptor) => !isatty(descriptor)).forEach((dead) => closeSync(dead)));
};
