/**
 * A team of threads. Each pair has a channel each way in shared memory, so a thread waits only for those that it needs
 * something from.
 */
import { timed } from '../timers.js';
import { Channel, channelBytes } from './channel.js';
import { lastExchange, Listener, ring, shareDoorbells } from './doorbells.js';
import type { Doorbells } from './doorbells.js';
import { deliverToSelf, TeamAborted } from './team.js';
import type { Delivery, Message, Team } from './team.js';

/** Can be sent to a worker thread. */
export interface SharedTeamMemory {
  readonly size: number;
  /** How many doubles a channel between neighbours holds. A longer message goes through in pieces. */
  readonly capacity: number;
  readonly bells: Doorbells;
  /** The channels from each thread. */
  readonly outboxes: readonly SharedArrayBuffer[];
}

/** Most of the traffic is between neighbours. The other channels shrink as the team grows, to bound its memory. */
function capacityBetween(from: number, to: number, size: number, capacity: number): number {
  if (from === to) return 0;
  return Math.abs(from - to) === 1 ? capacity : Math.max(8, capacity >> Math.max(0, Math.ceil(Math.log2(size)) - 2));
}

/** Where the channel to `to` starts in the outbox of `from`. */
function offsetOf(from: number, to: number, size: number, capacity: number): number {
  let offset = 0;
  for (let peer = 0; peer < to; peer++) offset += channelBytes(capacityBetween(from, peer, size, capacity));
  return offset;
}

export function shareTeamMemory(size: number, capacity = 1 << 14): SharedTeamMemory {
  const outboxOf = (from: number): SharedArrayBuffer => new SharedArrayBuffer(offsetOf(from, size, size, capacity));
  return { size, capacity, bells: shareDoorbells(size), outboxes: Array.from({ length: size }, (_, n) => outboxOf(n)) };
}

/** The messages of one exchange that go one way, and how far each has got. */
interface Traffic {
  readonly messages: readonly Message[];
  readonly positions: number[];
  readonly channels: readonly Channel[];
  readonly move: 'write' | 'read';
}

/** What one pass over the messages has done with a peer. */
const HAS_MOVED = 1;
const IS_HELD_UP = 2;

export class ThreadTeam implements Team {
  readonly size: number;
  /** How many exchanges it has finished. */
  exchanges = 0;
  readonly #bells: Doorbells;
  readonly #listener: Listener;
  readonly #to: readonly Channel[];
  readonly #from: readonly Channel[];
  readonly #peerStates: Uint8Array;

  constructor(
    { size, capacity, bells, outboxes }: SharedTeamMemory,
    readonly rank: number,
  ) {
    const channel = (from: number, to: number): Channel =>
      new Channel(outboxes[from], offsetOf(from, to, size, capacity), capacityBetween(from, to, size, capacity));
    this.size = size;
    this.#bells = bells;
    this.#listener = new Listener(bells, rank);
    this.#to = outboxes.map((_, peer) => channel(rank, peer));
    this.#from = outboxes.map((_, peer) => channel(peer, rank));
    this.#peerStates = new Uint8Array(size);
  }

  exchange(outgoing: readonly Message[], incoming: readonly Message[]): void {
    this.post(outgoing, incoming).finish();
  }

  post(outgoing: readonly Message[], incoming: readonly Message[]): Delivery {
    const sending: Traffic = {
      messages: outgoing,
      positions: outgoing.map(() => 0),
      channels: this.#to,
      move: 'write',
    };
    const receiving: Traffic = {
      messages: incoming,
      positions: incoming.map(() => 0),
      channels: this.#from,
      move: 'read',
    };
    this.#advance(sending);
    deliverToSelf(this.rank, outgoing, incoming);
    return { advance: () => void this.#advance(sending), finish: () => this.#finish(sending, receiving) };
  }

  #finish(sending: Traffic, receiving: Traffic): void {
    for (;;) {
      const { rings } = this.#listener;
      // Exchanges that a failed thread has finished still go through, so the others all get as far as it did.
      if (this.exchanges >= lastExchange(this.#bells, this.rank)) throw new TeamAborted();
      const isSent = this.#advance(sending);
      if (this.#advance(receiving) && isSent) break;
      timed('waiting', () => this.#listener.wait(rings));
    }
    this.exchanges++;
  }

  /** Moves whatever can move without waiting, in order for each peer. Returns whether all has moved. */
  #advance({ messages, positions, channels, move }: Traffic): boolean {
    const states = this.#peerStates;
    let isDone = true;
    for (let n = 0; n < messages.length; n++) {
      const { peer, data } = messages[n];
      const start = positions[n];
      if (peer === this.rank || start === data.length || states[peer] & IS_HELD_UP) continue;
      positions[n] = channels[peer][move](data, start);
      if (positions[n] > start) states[peer] |= HAS_MOVED;
      if (positions[n] === data.length) continue;
      states[peer] |= IS_HELD_UP;
      isDone = false;
    }
    for (let peer = 0; peer < this.size; peer++) {
      if (states[peer] & HAS_MOVED) ring(this.#bells, peer);
      states[peer] = 0;
    }
    return isDone;
  }
}
