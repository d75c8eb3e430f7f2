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

  /** The value for the present grids. */
  get value(): Value {
    const { states } = this.hierarchy;
    if (this.#last?.states !== states) {
      this.#scope.release();
      this.#last = { value: this.#scope.use(this.build), states };
    }
    return this.#last.value;
  }

  /** Does the work with that value. Kernel memory that the work allocates is freed at the next rebuild. */
  use<Result>(work: (value: Value) => Result): Result {
    const { value } = this;
    return this.#scope.use(() => work(value));
  }
}
