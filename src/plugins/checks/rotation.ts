/** Finds components along φ that the matter makes, and that the run has no array for. */
import type { Point } from '../../params/formulas/samples.js';
import type { MatterFields } from '../../spacetime/matter-fields.js';
import { unstoredRhsOf } from '../equations.js';
import { azimuthalParts } from './parts.js';
import type { Trial } from './trial.js';
import { firstNonzero } from './vanishing.js';

export function droppedRotation(matter: MatterFields, trial: Trial, points: readonly Point[]): string | undefined {
  const { angmom, spacetime } = trial.system.params;
  const ofEquations = matter.equations.flatMap((equation) => unstoredRhsOf(equation) ?? []);
  const rhs = firstNonzero(ofEquations, trial, points);
  if (rhs) {
    return (
      `the right-hand side of ${rhs.item.label} has a phi component, which that variable does not store. ` +
      `Make the variable with hasRotation${angmom ? '.' : ', and set angmom = .true.'}`
    );
  }
  // On a fixed background nothing reads the stress-energy.
  if (angmom || spacetime !== 'dynamic') return undefined;
  const sources = [...azimuthalParts('momentum', matter.momentum), ...azimuthalParts('stress', matter.stress)];
  const source = firstNonzero(sources, trial, points);
  return (
    source &&
    `${source.item.label} is not zero, so the matter sets space rotating, and this run would drop that. Set angmom = .true.`
  );
}
