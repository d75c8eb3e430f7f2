/** A team over several ranks. Threads of one rank use shared memory, and each sends its own mail to other ranks. */
import { Failure } from '../failure.js';
import { TeamAborted } from './barrier.js';
import { bindMpi } from './mpi-binding.js';
import type { Mpi } from './mpi-binding.js';
import type { RankLink } from './ranks.js';
import type { Delivery, Message, Team } from './team.js';

/** All that goes to one worker, or comes from one, travels as one message. */
type Parcels = Map<number, Float64Array[]>;

export class MpiTeam implements Team {
  readonly rank: number;
  readonly size: number;
  readonly processes: number;
  readonly #mpi: Mpi;
  readonly #firstLocal: number;
  readonly #envelopes: Int32Array;
  #buffer: Float64Array = new Float64Array(0);

  constructor(
    { library, rank, count }: RankLink,
    private readonly local: Team,
  ) {
    this.#mpi = bindMpi(library);
    this.#firstLocal = rank * local.size;
    this.rank = this.#firstLocal + local.rank;
    this.size = count * local.size;
    this.processes = count;
    this.#envelopes = new Int32Array(4 * this.size);
  }

  exchange(outgoing: readonly Message[], incoming: readonly Message[]): void {
    this.post(outgoing, incoming).finish();
  }

  post(outgoing: readonly Message[], incoming: readonly Message[]): Delivery {
    const thread = this.local.rank;
    const [sent, received] = [this.#sort(outgoing), this.#sort(incoming)];
    const receivedLength = this.#address(received.parcels, 0);
    this.#reserve(receivedLength + this.#address(sent.parcels, received.parcels.size));
    this.#eachPiece(sent.parcels, receivedLength, (piece, at) => this.#buffer.set(piece, at));
    this.#mpi.post(thread, this.#envelopes, received.parcels.size, sent.parcels.size);
    return {
      advance: () => void this.#mpi.poll(thread),
      finish: () => {
        // First, so that no thread waits on other ranks after one beside it has failed.
        this.local.exchange(sent.local, received.local);
        if (this.#mpi.wait(thread) < 0) throw new TeamAborted();
        this.#eachPiece(received.parcels, 0, (piece, at) => piece.set(this.#buffer.subarray(at, at + piece.length)));
      },
    };
  }

  #sort(messages: readonly Message[]): { local: Message[]; parcels: Parcels } {
    const local: Message[] = [];
    const parcels: Parcels = new Map();
    for (const { peer, data } of messages) {
      const thread = peer - this.#firstLocal;
      if (thread >= 0 && thread < this.local.size) local.push({ peer: thread, data });
      else if (data.length > 0 && !parcels.get(peer)?.push(data)) parcels.set(peer, [data]);
    }
    return { local, parcels };
  }

  /** Fills in the envelopes from the given one on, and returns the length of all the parcels. */
  #address(parcels: Parcels, envelope: number): number {
    let total = 0;
    for (const [peer, pieces] of parcels) {
      const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
      this.#envelopes[2 * envelope] = peer;
      this.#envelopes[2 * envelope++ + 1] = length;
      total += length;
    }
    return total;
  }

  #reserve(doubles: number): void {
    if (doubles <= this.#buffer.length) return;
    const buffer = this.#mpi.reserve(this.local.rank, doubles);
    const need = `${Math.ceil(doubles / 125_000)} MB for the messages of worker ${this.rank}`;
    if (!buffer) throw new Failure('input', `Cannot reserve ${need}. Use a smaller grid, or ask for more memory.`);
    this.#buffer = buffer;
  }

  #eachPiece(parcels: Parcels, at: number, visit: (piece: Float64Array, at: number) => void): void {
    for (const pieces of parcels.values()) {
      for (const piece of pieces) {
        visit(piece, at);
        at += piece.length;
      }
    }
  }
}
