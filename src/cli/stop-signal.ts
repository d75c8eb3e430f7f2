/** Turns the signals that a process gets into a request to stop. */
import { launchOf } from '../parallel/launch.js';

/** A user who repeats one of these wants the process gone. */
const urgentSignals = ['SIGINT', 'SIGTERM'] as const;
/** These never end the process. SIGXCPU comes again every second, and a closing terminal may send SIGHUP twice. */
const gentleSignals = ['SIGUSR1', 'SIGUSR2', 'SIGXCPU', 'SIGHUP'] as const;
/** `timeout` and npm pass on a signal that the process has also had directly. */
const echoMilliseconds = 1000;

/** Of several ranks, only the first speaks. */
function acknowledge(line: string): void {
  if ((launchOf(process.env)?.rank ?? 0) > 0) return;
  const clearProgressBar = process.stderr.isTTY ? '\r\x1b[K' : '';
  console.error(clearProgressBar + line);
}

/** The first signal asks for a stop. An urgent one leaves no listener for its kind, so the next ends the process. */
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
