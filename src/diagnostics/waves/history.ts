/** The energy and momentum that had crossed a sphere, against retarded time. */

export interface Totals {
  readonly energy: number;
  /** Along z. */
  readonly momentum: number;
}

/** The newest last. */
export type History = readonly (Totals & { readonly retardedTime: number })[];

/** Adds an entry, and forgets those that a look back by `span` no longer needs. */
export function historyAfter(before: History, entry: History[number], span: number): History {
  const oldest = before.findLastIndex(({ retardedTime }) => retardedTime <= entry.retardedTime - span);
  return [...before.slice(Math.max(0, oldest)), entry];
}

/** The first and last entries stand for any time beyond them. */
export function totalsAt(history: History, retardedTime: number): Totals {
  const next = history.findIndex((entry) => entry.retardedTime > retardedTime);
  if (next <= 0) return history[next < 0 ? history.length - 1 : 0];
  const [before, after] = [history[next - 1], history[next]];
  const share = (retardedTime - before.retardedTime) / (after.retardedTime - before.retardedTime);
  const between = (name: keyof Totals): number => before[name] + share * (after[name] - before[name]);
  return { energy: between('energy'), momentum: between('momentum') };
}
