/** Turns the signals that a process gets into a request to stop. */

const stopSignals = ['SIGINT', 'SIGTERM'] as const;
/** `timeout` and npm pass on a signal that the process has also had directly. */
const echoMilliseconds = 1000;

/** The first signal lets the step finish. With no listener left, a later one ends the process at once. */
export function stopSignal(gentleSignal?: NodeJS.Signals): AbortSignal {
  const controller = new AbortController();
  function stop(): void {
    controller.abort();
    setTimeout(() => stopSignals.forEach((name) => process.off(name, stop)), echoMilliseconds).unref();
  }
  for (const name of stopSignals) process.on(name, stop);
  if (gentleSignal) process.on(gentleSignal, () => controller.abort());
  return controller.signal;
}
