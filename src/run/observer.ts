/** Analysis that looks at the state between steps of the base grid. */
import type { Hierarchy } from '../evolve/hierarchy.js';
import type { Clock } from '../io/checkpoint/checkpoint.js';
import type { TextOutput } from '../io/text-output.js';
import type { Reporter } from './reporter.js';

export interface Observatory {
  readonly hierarchy: Hierarchy;
  /** Only the first worker has it. */
  readonly text?: TextOutput;
  readonly reporter: Reporter;
}

export interface Observer {
  /** Every worker calls this, at the start and after each step. It decides for itself whether it is due. */
  observe(clock: Clock): void;
  /** What it must remember across a checkpoint, as JSON. Only the first worker's is kept. */
  save?(): unknown;
  /** Whether its last search found what would end the run. Only the first worker knows. */
  hasFound?(): boolean;
}
