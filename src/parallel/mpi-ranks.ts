/** The ranks of an MPI job. Whenever they share values, a rank may send a failure instead, which then ends them all. */
import { hostname } from 'node:os';
import { deserialize, serialize } from 'node:v8';
import { Failure, messageOf } from '../failure.js';
import type { FailureKind } from '../failure.js';
import type { Launch } from './launch.js';
import { bindMpi } from './mpi-binding.js';
import type { Mpi } from './mpi-binding.js';
import { isAlive, pidNamespace } from './processes.js';
import type { RankLink, Ranks } from './ranks.js';
import { TeamAborted } from './team.js';

interface Contribution<Value> {
  readonly value?: Value;
  /** If several ranks fail, the failure with the lowest `order` came first, and is the one reported. */
  readonly failure?: { readonly kind: FailureKind; readonly message: string; readonly order: number };
}

export class MpiRanks implements Ranks {
  readonly rank: number;
  readonly count: number;
  readonly onFirstMachine: number;
  /** The ids of the processes that srun started for the other ranks on this machine. */
  readonly tasksNearby: readonly number[];
  readonly #mpi: Mpi;
  #isFailureKnown = false;

  /** MPI must have started. Throws, with the reason, if its ranks are not the processes that the launcher started. */
  constructor(
    private readonly library: string,
    launch: Launch,
  ) {
    this.#mpi = bindMpi(library);
    const world = new Int32Array(3);
    this.#mpi.hasStarted(world);
    [this.rank, this.count] = world;
    if (this.count !== launch.count || !world[2]) {
      this.#mpi.end();
      throw new Error(
        this.count === launch.count
          ? 'the MPI library lacks MPI_THREAD_SERIALIZED'
          : `the MPI library sees ${this.count} of them, so it does not belong to this launcher`,
      );
    }
    const here = { machine: hostname(), idSpace: pidNamespace(), pid: process.pid, task: launch.slurmTask };
    const places = this.share(here);
    this.onFirstMachine = places.filter(({ machine }) => machine === places[0].machine).length;
    const isNearby = ({ machine, idSpace, pid }: typeof here): boolean =>
      machine === here.machine && idSpace === here.idSpace && pid !== here.pid && isAlive(pid);
    this.tasksNearby = places.filter(isNearby).flatMap(({ task }) => task ?? []);
    this.#mpi.watch(Int32Array.from(places, (place) => (isNearby(place) ? place.pid : 0)));
  }

  share<Value>(value: Value): Value[] {
    return this.#allGather({ value });
  }

  async withWorkers(threads: number, run: (link: RankLink) => Promise<void>): Promise<void> {
    this.share(undefined);
    this.#mpi.open(threads);
    const errors: unknown[] = [];
    await run({ library: this.library, rank: this.rank, count: this.count }).catch((error: unknown) => {
      if (!(error instanceof TeamAborted)) errors.push(error);
    });
    const exchanges = this.#mpi.close(errors.length);
    if (errors.length > 0) this.#fail(errors[0], exchanges);
    this.share(undefined);
  }

  /** Does the work and then ends MPI. Rejects on every rank if it fails on any. */
  async during(work: () => Promise<void>): Promise<void> {
    try {
      await work();
      this.share(undefined);
    } catch (error) {
      if (!this.#isFailureKnown) this.#fail(error, 0);
      throw error;
    } finally {
      this.#mpi.end();
    }
  }

  #fail(error: unknown, order: number): void {
    if (process.env.OLLINAXIS_DEBUG && !(error instanceof Failure)) console.error(error);
    const { kind, message } =
      error instanceof Failure
        ? error
        : new Failure('internal', `${messageOf(error)}\nThis is a fault in ollinaxis; OLLINAXIS_DEBUG=1 shows where.`);
    const place =
      this.rank > 0 && (kind === 'input' || kind === 'internal') ? `Rank ${this.rank}, on ${hostname()}: ` : '';
    this.#allGather({ failure: { kind, message: place + message, order } });
  }

  #allGather<Value>(contribution: Contribution<Value>): Value[] {
    const mine = serialize(contribution);
    const lengths = new Int32Array(this.count);
    const starts = new Int32Array(this.count + 1);
    this.#mpi.shareLengths(mine.length, lengths);
    lengths.forEach((length, n) => (starts[n + 1] = starts[n] + length));
    const all = new Uint8Array(starts[this.count]);
    this.#mpi.share(mine, all, lengths, starts);
    const contributions = Array.from(
      lengths,
      (_, n) => deserialize(all.subarray(starts[n], starts[n + 1])) as Contribution<Value>,
    );
    const [first] = contributions.flatMap(({ failure }) => failure ?? []).sort((a, b) => a.order - b.order);
    if (!first) return contributions.map(({ value }) => value as Value);
    this.#isFailureKnown = true;
    throw new Failure(first.kind, first.message);
  }
}
