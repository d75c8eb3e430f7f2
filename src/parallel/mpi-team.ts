/** A team over several MPI ranks. Threads of one rank use shared memory, and each calls MPI itself for other ranks. */
import { copy } from '../copy.js';
import { Failure } from '../failure.js';
import { timed } from '../timers.js';
import { bindMpi } from './mpi-binding.js';
import type { Mpi } from './mpi-binding.js';
import type { RankLink } from './ranks.js';
import { TeamAborted } from './team.js';
import type { Delivery, Message, Team } from './team.js';

/** The data for each worker of another rank. All the pieces for one worker travel as one MPI message. */
type PiecesByPeer = Map<number, Float64Array[]>;

export class MpiTeam implements Team {
  readonly rank: number;
  readonly size: number;
  readonly processes: number;
  readonly #mpi: Mpi;
  readonly #firstLocal: number;
  /** Two numbers for each MPI message: the other worker, and the length. */
  readonly #headers: Int32Array;
  #buffer: Float64Array = new Float64Array(0);
  /** A message to and from each other thread of this rank, so that a local exchange waits for them all. */
  readonly #rollCall: readonly Message[];

  constructor(
    { library, rank, count }: RankLink,
    private readonly local: Team,
  ) {
    this.#mpi = bindMpi(library);
    this.#firstLocal = rank * local.size;
    this.rank = this.#firstLocal + local.rank;
    this.size = count * local.size;
    this.processes = count;
    this.#headers = new Int32Array(4 * this.size);
    const threads = Array.from({ length: local.size }, (_, peer) => ({ peer, data: new Float64Array(1) }));
    this.#rollCall = threads.filter(({ peer }) => peer !== local.rank);
  }

  exchange(outgoing: readonly Message[], incoming: readonly Message[]): void {
    this.post(outgoing, incoming).finish();
  }

  post(outgoing: readonly Message[], incoming: readonly Message[]): Delivery {
    const thread = this.local.rank;
    const sent = this.#sort(outgoing);
    const received = this.#sort(incoming);
    const receivedLength = this.#writeHeaders(received.remote, 0);
    this.#reserve(receivedLength + this.#writeHeaders(sent.remote, received.remote.size));
    this.#eachPiece(sent.remote, receivedLength, (piece, at) =>
      copy(piece, this.#buffer.subarray(at, at + piece.length)),
    );
    this.#mpi.post(thread, this.#headers, received.remote.size, sent.remote.size);
    const local = this.local.post(sent.local, received.local);
    return {
      advance: () => {
        local.advance();
        this.#mpi.poll(thread);
      },
      finish: () => {
        // The local exchange comes first, so that no thread waits for other ranks after one of its own rank has failed.
        local.finish();
        if (timed('waiting', () => this.#mpi.wait(thread)) < 0) throw new TeamAborted();
        this.#eachPiece(received.remote, 0, (piece, at) => copy(this.#buffer.subarray(at, at + piece.length), piece));
      },
    };
  }

  #sort(messages: readonly Message[]): { local: Message[]; remote: PiecesByPeer } {
    const local = [...this.#rollCall];
    const remote: PiecesByPeer = new Map();
    for (const { peer, data } of messages) {
      const thread = peer - this.#firstLocal;
      if (thread >= 0 && thread < this.local.size) local.push({ peer: thread, data });
      else if (data.length > 0 && !remote.get(peer)?.push(data)) remote.set(peer, [data]);
    }
    return { local, remote };
  }

  /** Fills in the headers from number `header` on, and returns the total length of the messages. */
  #writeHeaders(remote: PiecesByPeer, header: number): number {
    let total = 0;
    for (const [peer, pieces] of remote) {
      const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
      this.#headers[2 * header] = peer;
      this.#headers[2 * header++ + 1] = length;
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

  #eachPiece(remote: PiecesByPeer, at: number, visit: (piece: Float64Array, at: number) => void): void {
    for (const pieces of remote.values()) {
      for (const piece of pieces) {
        visit(piece, at);
        at += piece.length;
      }
    }
  }
}
