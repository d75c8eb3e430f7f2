/** What is measured and written, and how often. */
import type { Registry } from '../model/registry.js';
import { isVacuum } from '../params/core/selectors.js';
import { lastStepOf, nominalStep, unlimitedSteps } from '../params/run-length.js';
import type { Choices } from './choices.js';
import type { Problem } from './problem.js';

function chooseHorizons(choices: Choices, { holes, mayCollapse }: Problem): void {
  const { eqsym, stopwhen } = choices.params;
  if (holes.length === 0 && !mayCollapse && !stopwhen.includes('horizon') && !choices.params.ahfind) return;
  const heights = holes.map(({ z }) => z).filter((z) => z > 0 || !eqsym);
  const [z_ah1, z_ah2] = heights;
  const search = { ahfind: true, ahmethod: 'spectral' } as const;
  if (holes.length === 2 && holes[0].z !== holes[1].z) {
    const own = eqsym ? { N_ah: 2, z_ah1 } : { N_ah: 3, z_ah1, z_ah2 };
    choices.choose('Each hole is followed, and their common horizon is sought.', { ...search, ...own, ahmove: true });
  } else {
    const reason = holes.length > 0 ? 'The horizon gives the mass of the hole.' : 'A horizon would show a collapse.';
    choices.choose(reason, { ...search, ...(heights.length > 0 && { ahmove: true }) });
  }
}

function mainArrayOf(choices: Choices, { mainArray, holes, pulse }: Problem, registry: Registry): string {
  const { params } = choices;
  if (mainArray) return mainArray;
  if (!isVacuum(params)) return registry.ofKind('matter', params)[0]?.echoingArray ?? 'rho';
  return holes.length === 0 && pulse?.waveMass ? 'WEYL_psi4' : 'alpha';
}

export function chooseOutput(choices: Choices, problem: Problem, registry: Registry, endTime: number): void {
  const { params } = choices;
  const isDynamic = params.spacetime === 'dynamic';
  if (isDynamic) chooseHorizons(choices, problem);
  if (isDynamic && problem.mass > 0 && !registry.family(params)?.isLinear)
    choices.choose('The ADM mass is the total that the other energies must add up to.', {
      mass_ADM_Vol: true,
      mass_ADM_once: true,
    });
  if (problem.holes.length > 0 && params.stopwhen.length === 0)
    choices.choose('The peaks of the curvature lie inside the holes, and matter little.', { watchevery: 64 });

  const steps = lastStepOf({ ...params, Nt: choices.given('Nt') ?? unlimitedSteps });
  const every = (times: number): number =>
    Math.max(1, Math.round(Math.max(steps, endTime / nominalStep(params)) / times));
  const main = mainArrayOf(choices, problem, registry);
  const arrays = [...new Set([main, 'alpha', 'ham'])];
  choices.choose('Up to some 300 rows in each series, 60 frames along lines, and 30 of the whole plane.', {
    outvars0D: arrays,
    outvars1D: arrays,
    outvars2D: [main],
    Noutput0D: every(300),
    Noutput1D: every(60),
    Noutput2D: every(30),
    ahfind_every: every(300),
    Ninfo: every(10),
  });
  choices.choose('Checkpoints let --resume go on after a kill, or to a later tfinal.', {
    checkpoint: true,
    Ncheckpoint: every(5),
    checkpointkeep: 2,
    checkpointinitial: false,
  });
}
