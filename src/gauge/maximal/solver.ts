/** Replaces the lapse by the maximal one, starting from the lapse as it is. */
import { limitsOf, unsolved } from '../../elliptic/limits.js';
import type { SolveListener } from '../../elliptic/limits.js';
import { EllipticSolver } from '../../elliptic/solver.js';
import type { Hierarchy } from '../../evolve/hierarchy.js';
import type { MaximalKernels } from './kernels.js';
import type { Compiled } from '../../kernel/compile.js';
import { interpolationWidth } from '../../mesh/overlap.js';
import { Sweep } from '../../mesh/sweep.js';
import type { ArraysOf } from '../../mesh/sweep.js';
import { brief } from '../../params/wording.js';

export class LapseSolver {
  readonly #solver: EllipticSolver;
  readonly #load: Sweep;
  readonly #store: Sweep;

  constructor(
    private readonly hierarchy: Hierarchy,
    kernels: Compiled<MaximalKernels>,
  ) {
    const shape = { components: 1, stencilWidth: interpolationWidth(hierarchy.layout.params) };
    this.#solver = new EllipticSolver(hierarchy.strips, kernels.elliptic, shape, hierarchy.inputs);
    this.#load = new Sweep(hierarchy.strips, kernels.load);
    this.#store = new Sweep(hierarchy.strips, kernels.store);
  }

  /** `dt` is the step just taken, or the first one. */
  solve(time: number, dt: number, isFirst: boolean, listener: SolveListener): void {
    const { hierarchy } = this;
    const { params } = hierarchy.layout;
    const arrays: ArraysOf = (strip) => [this.#solver.unknowns.on(strip), ...hierarchy.inputs(strip)];
    this.#load.run(arrays);
    this.#solver.set('maximal.perStep', 1 / dt);
    const outcome = this.#solver.solve(limitsOf(params, 'the maximal lapse', listener, isFirst));
    if (!outcome.hasConverged) {
      const subject = `the maximal lapse at t = ${brief(time)}`;
      throw unsolved(
        params,
        subject,
        outcome,
        'The slice is probably no longer resolved: use a finer grid, or a Gamma driver.',
        'diverged',
      );
    }
    this.#store
      .set('maximal.perStep', 1 / dt)
      .set('maximal.learns', Number(!isFirst))
      .run(arrays);
    hierarchy.fillGhostZones();
  }
}
