import { AllocationScope } from '../kernel/allocation-scope.js';
import type { Hierarchy } from './hierarchy.js';

/** Something that is built on the grids, and built again when it is next needed after they have changed. */
export class RebuiltOnRegrid<Value> {
  readonly #scope = new AllocationScope();
  #last?: { readonly value: Value; readonly states: Hierarchy['states'] };

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly build: () => Value,
  ) {}

  /** Does the work with an up-to-date value. Kernel memory that the work allocates is freed at the next rebuild. */
  use<Result>(work: (value: Value) => Result): Result {
    const { states } = this.hierarchy;
    if (this.#last?.states !== states) this.#scope.release();
    return this.#scope.use(() => {
      if (this.#last?.states !== states) this.#last = { value: this.build(), states };
      return work(this.#last.value);
    });
  }
}
