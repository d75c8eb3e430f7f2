/** Turns the signals that a process gets into a request to stop. */
import { launchOf } from '../parallel/launch.js';

/** If one of these comes twice, the process ends at once. */
const urgentSignals = ['SIGINT', 'SIGTERM'] as const;
/** These never end the process. SIGXCPU comes again every second, and a closing terminal may send SIGHUP twice. */
const gentleSignals = ['SIGUSR1', 'SIGUSR2', 'SIGXCPU', 'SIGHUP'] as const;
/**
 * A repeat within this time does not count: `timeout` and npm pass on signals that the process has also had directly.
 */
const echoMilliseconds = 1000;

/** Prints a line, on the first rank only. */
function acknowledge(line: string): void {
  if ((launchOf(process.env)?.rank ?? 0) > 0) return;
  const clearProgressBar = process.stderr.isTTY ? '\r\x1b[K' : '';
  console.error(clearProgressBar + line);
}

/** Aborts at the first signal. After an urgent one its listeners are removed, so that the next ends the process. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  let isAcknowledged = false;
  function stop(name: NodeJS.Signals): void {
    // exe/signals.js looked for a terminal at the start. Under nohup there is none.
    if (name === 'SIGHUP' && process.env.OLLINAXIS_ON_TERMINAL === 'no')
      return acknowledge('note: going on after SIGHUP, as under nohup. SIGUSR1 stops the run with a checkpoint.');
    if (!isAcknowledged) acknowledge(`Stopping on ${name}.`);
    isAcknowledged = true;
    controller.abort();
  }
  function stopUrgently(name: NodeJS.Signals): void {
    stop(name);
    setTimeout(() => urgentSignals.forEach((urgent) => process.off(urgent, stopUrgently)), echoMilliseconds).unref();
  }
  for (const name of urgentSignals) process.on(name, stopUrgently);
  for (const name of gentleSignals) process.on(name, stop);
  return controller.signal;
}
