/** A team is all the workers of one run. They share nothing but the messages that go through `exchange`. */
import { copy } from '../copy.js';

/** Thrown in the workers that were waiting when another one failed. */
export class TeamAborted extends Error {
  override readonly name = 'TeamAborted';
}

/** Data to send to the worker `peer`, or the place to put data that comes from it. */
export interface Message {
  readonly peer: number;
  readonly data: Float64Array;
}

/** An exchange that is under way. */
export interface Delivery {
  /** Moves the messages along, without waiting. Many networks move a long message only while MPI is being called. */
  advance(): void;
  /** Waits until all have arrived. */
  finish(): void;
}

export interface Team {
  /** This worker's number, from 0 to `size` - 1. */
  readonly rank: number;
  readonly size: number;
  /** The number of MPI ranks, if there are several. Each has the same number of workers, numbered in a row. */
  readonly processes?: number;
  /**
   * Every worker calls this at the same point in the run. Messages between two workers are matched in order and
   * agree in length. A worker may be its own peer. It waits only for those that it has messages with.
   */
  exchange(outgoing: readonly Message[], incoming: readonly Message[]): void;
  /**
   * Starts an exchange and returns at once, so that the worker can compute while messages travel. Those to itself have
   * arrived by then. Until it is finished, no other exchange may start, and the outgoing data must not change.
   */
  post(outgoing: readonly Message[], incoming: readonly Message[]): Delivery;
}

export interface Messages {
  readonly outgoing: readonly Message[];
  readonly incoming: readonly Message[];
}

export const noMessages: Messages = { outgoing: [], incoming: [] };

/** Several lists of messages as one. */
export function bundled(lists: readonly Messages[]): Messages {
  const outgoing: Message[] = [];
  const incoming: Message[] = [];
  for (const messages of lists) {
    outgoing.push(...messages.outgoing);
    incoming.push(...messages.incoming);
  }
  return { outgoing, incoming };
}

/** Exchanges several lists of messages at once. */
export function deliver(team: Team, lists: readonly Messages[]): void {
  const { outgoing, incoming } = bundled(lists);
  team.exchange(outgoing, incoming);
}

export function deliverToSelf(rank: number, outgoing: readonly Message[], incoming: readonly Message[]): void {
  let next = 0;
  for (const { peer, data } of outgoing) {
    if (peer !== rank) continue;
    while (incoming[next].peer !== rank) next++;
    copy(data, incoming[next++].data);
  }
}

const delivered: Delivery = { advance: () => undefined, finish: () => undefined };

export const soloTeam: Team = {
  rank: 0,
  size: 1,
  exchange: (outgoing, incoming) => deliverToSelf(0, outgoing, incoming),
  post(outgoing, incoming) {
    deliverToSelf(0, outgoing, incoming);
    return delivered;
  },
};

/** Every other worker sends `data` to the first, which puts each one's in its place. Only the first waits. */
export function sendToFirst(team: Team, data: Float64Array, placeFor: (peer: number) => Float64Array): void {
  if (team.rank > 0) return team.exchange([{ peer: 0, data }], []);
  const incoming: Message[] = [];
  for (let peer = 1; peer < team.size; peer++) incoming.push({ peer, data: placeFor(peer) });
  team.exchange([], incoming);
}

/** Replaces every other worker's `data` by the first one's. */
export function broadcast(team: Team, data: Float64Array): void {
  if (team.rank > 0) return team.exchange([], [{ peer: 0, data }]);
  const outgoing: Message[] = [];
  for (let peer = 1; peer < team.size; peer++) outgoing.push({ peer, data });
  team.exchange(outgoing, []);
}

const token = new Float64Array(1);

/** The first worker goes on only once all the others have called this too. */
export const reportToFirst = (team: Team): void => sendToFirst(team, token, () => token);

/** The largest of the workers' values, known to all of them. */
export function maximum(team: Team, value: number): number {
  if (team.size === 1) return value;
  const mine = Float64Array.of(value);
  const all = new Float64Array(team.size);
  team.exchange(
    Array.from(all, (_, peer) => ({ peer, data: mine })),
    Array.from(all, (_, peer) => ({ peer, data: all.subarray(peer, peer + 1) })),
  );
  return Math.max(...all);
}
