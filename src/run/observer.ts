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
  /** Every worker calls this after each step of a refined level, but for the last within a step of the base grid. */
  observeLevel?(level: number, time: number): void;
  /** Every worker calls this once, when the run has come to its end. */
  conclude?(): void;
  /** What it must remember across a checkpoint, as JSON. Only the first worker's is kept. */
  save?(): unknown;
  /** Whether its last search found what would end the run. Only the first worker knows. */
  hasFound?(): boolean;
}
