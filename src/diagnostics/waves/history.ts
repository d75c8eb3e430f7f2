/** The energy and momentum that had crossed a sphere, against retarded time. */

export interface Totals {
  readonly energy: number;
  /** Along z. */
  readonly momentum: number;
}

/** The newest last. */
export type History = readonly (Totals & { readonly retardedTime: number })[];

/** Adds an entry, and drops those that are not needed to look back by `span` of retarded time. */
export function withEntry(before: History, entry: History[number], span: number): History {
  const oldest = before.findLastIndex(({ retardedTime }) => retardedTime <= entry.retardedTime - span);
  return [...before.slice(Math.max(0, oldest)), entry];
}

/** Interpolates linearly. Before the first entry or after the last, it gives that entry. */
export function totalsAt(history: History, retardedTime: number): Totals {
  const next = history.findIndex((entry) => entry.retardedTime > retardedTime);
  if (next <= 0) return history[next < 0 ? history.length - 1 : 0];
  const [before, after] = [history[next - 1], history[next]];
  const share = (retardedTime - before.retardedTime) / (after.retardedTime - before.retardedTime);
  const between = (name: keyof Totals): number => before[name] + share * (after[name] - before[name]);
  return { energy: between('energy'), momentum: between('momentum') };
}
