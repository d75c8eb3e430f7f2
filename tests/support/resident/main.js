/** The resident process. It runs the built command line anew for each message, and answers with how that ended. */
import { loadBundle } from '../../../exe/bundle.js';

const commandLine = loadBundle('main');
const emitters = [process, process.stdout, process.stderr];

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
    await commandLine();
  } finally {
    for (const name of ['stdout', 'stderr']) delete process[name].write;
    for (const undo of undoings) undo();
  }
  process.send({ ending: { code: process.exitCode, signal: null, ...heard }, bytes: process.memoryUsage.rss() });
}

process.on('message', runCommand);
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
