/** Kernels' memory is out of the garbage collector's sight. A lease gives it back when grids change. */

let current: AllocationScope | undefined;

/** Memory that is taken outside any lease is kept. */
export function onRelease(giveBack: () => void): void {
  current?.add(giveBack);
}

function during<Result>(lease: AllocationScope, work: () => Result): Result {
  const outer = current;
  current = lease;
  try {
    return work();
  } finally {
    current = outer;
  }
}

export class AllocationScope {
  #debts: (() => void)[] = [];

  /** Whatever memory the work takes belongs to this lease. */
  use<Result>(work: () => Result): Result {
    return during(this, work);
  }

  add(giveBack: () => void): void {
    this.#debts.push(giveBack);
  }

  /** The lease can be used again. */
  release(): void {
    for (const giveBack of this.#debts) giveBack();
    this.#debts = [];
  }
}

/** One value for each level. Those from some level up can be made anew. */
export class ByLevel<Value> {
  readonly values: Value[] = [];
  readonly #leases: AllocationScope[] = [];

  constructor() {
    onRelease(() => this.#leases.forEach((lease) => lease.release()));
  }

  rebuild(firstLevel: number, levelCount: number, build: (level: number) => Value): void {
    for (const lease of this.#leases.splice(firstLevel)) lease.release();
    this.values.length = firstLevel;
    for (let level = firstLevel; level < levelCount; level++) {
      this.#leases[level] = new AllocationScope();
      this.values[level] = this.#leases[level].use(() => build(level));
    }
  }
}
