/** Expressions to be computed on the grids and then interpolated. */
import { discretisationFor } from '../evolve/evolution-kernels.js';
import type { KernelDefinition } from '../kernel/kernel.js';
import type { System } from '../spacetime/system.js';
import { field } from '../symbolic/expr.js';
import type { Expr, Field } from '../symbolic/node.js';
import { parityOf } from '../symbolic/parity.js';

export interface SampledFields {
  readonly fields: readonly Field[];
  /** Takes the state's arrays, then one with a component for each field. */
  readonly kernel: KernelDefinition;
}

/** The few expressions that have no parity, such as the speeds of signals going one way, are mirrored as even. */
export function sampledFields(system: System, values: Readonly<Record<string, Expr>>): SampledFields {
  const discretise = discretisationFor(system);
  const entries = Object.entries(values);
  const stores = entries.map(([name, value]) => ({ field: field(`derived.${name}`), value: discretise(value) }));
  return {
    fields: entries.map(([name, value]) => field(name, parityOf(value, 'r'), parityOf(value, 'z'))),
    kernel: {
      name: 'derived arrays',
      arrays: [system.evolved, system.fixed, stores.map((store) => store.field)],
      stores,
    },
  };
}
