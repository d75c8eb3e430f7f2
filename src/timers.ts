/** Measures where a thread's time goes, for `--timers`. Each moment counts toward one part: the innermost. */

/** The parts of the engine. */
export const engineParts = [
  'stages',
  'transfers',
  'waiting',
  'initial data',
  'new grids',
  'symptoms',
  'checkpoints',
] as const;

const callbackPrefix = 'callback ';
export type Part = (typeof engineParts)[number] | `${typeof callbackPrefix}${string}`;

/** The part of the callbacks of a module. */
export const callbackPart = (module: string): Part => `${callbackPrefix}${module}`;

let seconds: Map<Part, number> | undefined;
let present: Part | undefined;
let since = 0;

function switchTo(part: Part | undefined, totals: Map<Part, number>): Part | undefined {
  const outer = present;
  const now = performance.now() / 1000;
  if (outer) totals.set(outer, (totals.get(outer) ?? 0) + now - since);
  present = part;
  since = now;
  return outer;
}

/** Does the work. If the timers are on, its time counts toward `part`. */
export function timed<Result>(part: Part, work: () => Result): Result {
  const totals = seconds;
  if (!totals) return work();
  const outer = switchTo(part, totals);
  try {
    return work();
  } finally {
    switchTo(outer, totals);
  }
}

/** Does the work with the timers on, and gives the seconds of each part. */
export function withTimers<Result>(work: () => Result): { result: Result; seconds: ReadonlyMap<Part, number> } {
  const totals = (seconds = new Map<Part, number>());
  try {
    return { result: work(), seconds: totals };
  } finally {
    seconds = undefined;
  }
}
