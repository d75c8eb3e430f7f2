/**
 * The garbage collector cannot see inside the kernels' memory. So whatever is allocated there belongs to an allocation
 * scope, which frees it all at once when the grids change.
 */

let current: AllocationScope | undefined;

/** Runs `cleanUp` when the present scope is released. Outside any scope it never runs, and the memory is kept. */
export function onRelease(cleanUp: () => void): void {
  current?.add(cleanUp);
}

function during<Result>(scope: AllocationScope, work: () => Result): Result {
  const outer = current;
  current = scope;
  try {
    return work();
  } finally {
    current = outer;
  }
}

export class AllocationScope {
  #cleanUps: (() => void)[] = [];

  /** Does the work. Whatever it allocates belongs to this scope. */
  use<Result>(work: () => Result): Result {
    return during(this, work);
  }

  add(cleanUp: () => void): void {
    this.#cleanUps.push(cleanUp);
  }

  /** Frees all that belongs to the scope, which can then be used again. */
  release(): void {
    for (const cleanUp of this.#cleanUps) cleanUp();
    this.#cleanUps = [];
  }
}

/** One value for each refinement level, each in its own scope, so that the finer levels can be rebuilt alone. */
export class ByLevel<Value> {
  readonly values: Value[] = [];
  readonly #scopes: AllocationScope[] = [];

  constructor() {
    onRelease(() => this.#scopes.forEach((scope) => scope.release()));
  }

  rebuild(firstLevel: number, levelCount: number, build: (level: number) => Value): void {
    for (const scope of this.#scopes.splice(firstLevel)) scope.release();
    this.values.length = firstLevel;
    for (let level = firstLevel; level < levelCount; level++) {
      this.#scopes[level] = new AllocationScope();
      this.values[level] = this.#scopes[level].use(() => build(level));
    }
  }
}
