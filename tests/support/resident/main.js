/** The resident process. It runs the built command line anew for each message, and answers with how that ended. */
const commandLine = new URL('../../../dist/bundle/main.js', import.meta.url);
const emitters = [process, process.stdout, process.stderr];
let commandCount = 0;

/** Gives a function that removes the listeners added since. */
function noteListeners(emitter) {
  const before = new Map(emitter.eventNames().map((event) => [event, emitter.listeners(event)]));
  return () => {
    for (const event of emitter.eventNames()) {
      const added = emitter.listeners(event).filter((listener) => !before.get(event)?.includes(listener));
      for (const listener of added) emitter.off(event, listener);
    }
  };
}

async function runCommand({ folder, args }) {
  const heard = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) process[name].write = (text) => ((heard[name] += text), true);
  const undoings = emitters.map(noteListeners);
  process.chdir(folder);
  process.argv.splice(2, Infinity, ...args);
  process.exitCode = 0;
  try {
    // Under a new address the entry is evaluated again, while all that it imports stays loaded.
    await import(`${commandLine}?${commandCount++}`);
  } finally {
    for (const name of ['stdout', 'stderr']) delete process[name].write;
    for (const undo of undoings) undo();
  }
  process.send({ ending: { code: process.exitCode, signal: null, ...heard }, bytes: process.memoryUsage.rss() });
}

process.on('message', runCommand);
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
