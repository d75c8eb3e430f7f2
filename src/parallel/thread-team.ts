/**
 * A team of threads. Each copies its messages into its outbox in shared memory. After a barrier, the others read them.
 */
import { availableParallelism } from 'node:os';
import { barrierMemory, waitAtBarrier } from './barrier.js';
import { deliverToSelf } from './team.js';
import type { Message, Team } from './team.js';

/** Can be sent to a worker thread. */
export interface SharedTeamMemory {
  readonly size: number;
  /** How many doubles an outbox holds. A longer exchange takes several rounds. */
  readonly capacity: number;
  readonly barrier: Int32Array;
  readonly outboxes: Float64Array;
}

/** An outbox starts with a header: where the data for each peer starts, and then the length of all the data. */
const headerLength = (size: number): number => size + 1;

export function shareTeamMemory(size: number, capacity = 1 << 16): SharedTeamMemory {
  const outboxes = new Float64Array(new SharedArrayBuffer(8 * 2 * size * (headerLength(size) + capacity)));
  return { size, capacity, barrier: barrierMemory(), outboxes };
}

export class ThreadTeam implements Team {
  readonly size: number;
  readonly #spins: number;
  readonly #cursors: Float64Array;
  /** Each thread uses two outboxes in turn. So it never refills one that a slower thread may still be reading. */
  #turn = 0;

  constructor(
    private readonly shared: SharedTeamMemory,
    readonly rank: number,
  ) {
    this.size = shared.size;
    this.#spins = this.size <= availableParallelism() ? 20_000 : 0;
    this.#cursors = new Float64Array(headerLength(this.size));
  }

  exchange(outgoing: readonly Message[], incoming: readonly Message[]): void {
    deliverToSelf(this.rank, outgoing, incoming);
    let longest = 1;
    for (let sent = 0; sent < longest; sent += this.shared.capacity) {
      this.#post(outgoing, sent);
      waitAtBarrier(this.shared.barrier, this.size, this.#spins);
      longest = this.#collect(incoming, sent);
      this.#turn ^= 1;
    }
  }

  #outboxOf(rank: number): number {
    return (2 * rank + this.#turn) * (headerLength(this.size) + this.shared.capacity);
  }

  #post(outgoing: readonly Message[], sent: number): void {
    const { outboxes } = this.shared;
    const cursors = this.#cursors.fill(0);
    for (const { peer, data } of outgoing) if (peer !== this.rank) cursors[peer + 1] += data.length;
    for (let peer = 0; peer < this.size; peer++) cursors[peer + 1] += cursors[peer];
    outboxes.set(cursors, this.#outboxOf(this.rank));
    this.#eachPiece(outgoing, sent, (_, piece, at) => outboxes.set(piece, this.#outboxOf(this.rank) + at));
  }

  /**
   * Copies this round's incoming data. Returns the most that any thread has to send, which sets the number of rounds.
   */
  #collect(incoming: readonly Message[], sent: number): number {
    const { outboxes } = this.shared;
    let longest = 0;
    for (let peer = 0; peer < this.size; peer++) {
      this.#cursors[peer] = outboxes[this.#outboxOf(peer) + this.rank];
      longest = Math.max(longest, outboxes[this.#outboxOf(peer) + this.size]);
    }
    this.#eachPiece(incoming, sent, (peer, piece, at) => {
      const start = this.#outboxOf(peer) + at;
      piece.set(outboxes.subarray(start, start + piece.length));
    });
    return longest;
  }

  /** Visits the part of each message that this round carries, with its place in the outbox. */
  #eachPiece(
    messages: readonly Message[],
    sent: number,
    visit: (peer: number, piece: Float64Array, at: number) => void,
  ): void {
    for (const { peer, data } of messages) {
      if (peer === this.rank) continue;
      const start = this.#cursors[peer] - sent;
      this.#cursors[peer] += data.length;
      const [from, to] = [Math.max(0, -start), Math.min(data.length, this.shared.capacity - start)];
      if (from < to) visit(peer, data.subarray(from, to), headerLength(this.size) + start + from);
    }
  }
}
