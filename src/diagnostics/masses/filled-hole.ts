import type { Checkpoint } from '../../io/checkpoint/checkpoint.js';
import type { Registry } from '../../model/registry.js';
import type { Params } from '../../params/core.js';

/** A sphere of this many masses about a filled hole lies outside its horizon. */
export const fillRadius = 2.5;

/** The rest mass of the hole that the data began as, if its interior was filled. Checkpoints hand it on. */
export function filledMassOf(
  checkpoint: Checkpoint | undefined,
  params: Params,
  registry: Registry,
): number | undefined {
  const { filledMass } = (checkpoint?.analysis.masses ?? {}) as { filledMass?: number };
  if (filledMass !== undefined || checkpoint?.writtenBy === 'OllinAxis-BiB') return filledMass;
  return registry.holes({ ...params, ...checkpoint?.parameters }).find(({ fill }) => fill)?.mass;
}
