/** The workers of one run, as each of them sees the rest. Everything that they share goes through `exchange`. */

export interface Message {
  readonly peer: number;
  readonly data: Float64Array;
}

/** An exchange that is under way. */
export interface Delivery {
  /** Without waiting. Many networks move a long message only while their library is being called. */
  advance(): void;
  finish(): void;
}

export interface Team {
  readonly rank: number;
  readonly size: number;
  /** The MPI ranks, if there are several. Each has an equal run of the workers. */
  readonly processes?: number;
  /**
   * Every worker calls this at the same point in the run. Messages between two workers are matched in order and
   * agree in length. A worker may be its own peer.
   */
  exchange(outgoing: readonly Message[], incoming: readonly Message[]): void;
  /**
   * `exchange` in two halves, on teams whose mail travels while they work. In between there is no other exchange,
   * and the outgoing values stay as they are.
   */
  post?(outgoing: readonly Message[], incoming: readonly Message[]): Delivery;
}

export interface Mail {
  readonly outgoing: readonly Message[];
  readonly incoming: readonly Message[];
}

export const noMail: Mail = { outgoing: [], incoming: [] };

function bundle(mails: readonly Mail[]): [Message[], Message[]] {
  const outgoing: Message[] = [];
  const incoming: Message[] = [];
  for (const mail of mails) {
    outgoing.push(...mail.outgoing);
    incoming.push(...mail.incoming);
  }
  return [outgoing, incoming];
}

/** One exchange for several jobs' messages. */
export const deliver = (team: Team, mails: readonly Mail[]): void => team.exchange(...bundle(mails));

/** Starts to `deliver`. A team that cannot do so early does it all at the finish. */
export const dispatch = (team: Team, mails: readonly Mail[]): Delivery =>
  team.post?.(...bundle(mails)) ?? { advance: () => undefined, finish: () => deliver(team, mails) };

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
