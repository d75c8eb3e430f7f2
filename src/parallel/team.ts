/** The workers of one run, as each of them sees the rest. Everything that they share goes through `exchange`. */

export interface Message {
  readonly peer: number;
  readonly data: Float64Array;
}

export interface Team {
  readonly rank: number;
  readonly size: number;
  /**
   * Every worker calls this at the same point in the run. Messages between two workers are matched in order and
   * agree in length. A worker may be its own peer.
   */
  exchange(outgoing: readonly Message[], incoming: readonly Message[]): void;
}

export interface Mail {
  readonly outgoing: readonly Message[];
  readonly incoming: readonly Message[];
}

export const noMail: Mail = { outgoing: [], incoming: [] };

/** One exchange for several jobs' messages. */
export function deliver(team: Team, mails: readonly Mail[]): void {
  const outgoing: Message[] = [];
  const incoming: Message[] = [];
  for (const mail of mails) {
    outgoing.push(...mail.outgoing);
    incoming.push(...mail.incoming);
  }
  team.exchange(outgoing, incoming);
}

export function deliverToSelf(rank: number, outgoing: readonly Message[], incoming: readonly Message[]): void {
  let next = 0;
  for (const { peer, data } of outgoing) {
    if (peer !== rank) continue;
    while (incoming[next].peer !== rank) next++;
    incoming[next++].data.set(data);
  }
}

export const soloTeam: Team = {
  rank: 0,
  size: 1,
  exchange: (outgoing, incoming) => deliverToSelf(0, outgoing, incoming),
};

/** The largest of the workers' values, known to all of them. */
export function maximum(team: Team, value: number): number {
  if (team.size === 1) return value;
  const [mine, all] = [Float64Array.of(value), new Float64Array(team.size)];
  team.exchange(
    Array.from(all, (_, peer) => ({ peer, data: mine })),
    Array.from(all, (_, peer) => ({ peer, data: all.subarray(peer, peer + 1) })),
  );
  return Math.max(...all);
}
