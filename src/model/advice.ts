/** What a family of data tells `autosetup` about its physics. See docs/plugins.md, under Advice for autosetup. */
import type { Values } from '../params/condition.js';

/** Values of parameters, and one sentence on why. */
export interface Choice {
  readonly reason: string;
  readonly values: Values;
}

/** A black hole, as the grid must see it. Rough figures will do. */
export interface HoleOutline {
  /** Of its horizon. */
  readonly mass: number;
  readonly z: number;
  /** The coordinate radius of its horizon, or of anything smaller about it that must be resolved. */
  readonly radius: number;
  /** Along z. */
  readonly momentum?: number;
}

/** Matter at the origin that stays together, while its phase turns. */
export interface StarOutline {
  readonly mass: number;
  /** The length over which it changes most quickly. */
  readonly width: number;
  /** Next to none of it lies further out. */
  readonly radius: number;
  readonly period: number;
}

export interface Advice {
  /** What the family needs, or does better with. These come before the general rules, and after the file. */
  readonly choices?: readonly Choice[];
  /** Without this, they follow from the family's `holes`. */
  readonly holes?: readonly HoleOutline[];
  readonly star?: StarOutline;
  /** False if the holes and the star are all that there is. Otherwise the data are searched for pulses and waves. */
  readonly hasPulse?: boolean;
  /** Whether the holes give off waves. Without this, they do if there are several. */
  readonly radiates?: boolean;
  /** Whether a new black hole may form. Without this, it may if the pulse is heavy for its size. */
  readonly mayCollapse?: boolean;
  /** Said at the start, if no set-up is known to hold these data. */
  readonly warning?: string;
  /** The array that shows best what happens. */
  readonly mainArray?: string;
}
