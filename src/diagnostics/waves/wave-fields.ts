/** What wave extraction reads from the grids, and on which spheres. */
import { hasValue } from '../../params/reads.js';
import { isVacuum } from '../../params/core/selectors.js';
import type { Grid } from '../../mesh/grid.js';
import type { WaveParams } from './parameters.js';
import { extrinsicCurvature, meanCurvature } from '../../spacetime/geometry.js';
import type { System } from '../../spacetime/system.js';
import { weylScalars, weylTensor } from '../../spacetime/weyl.js';
import { div, neg, one, r, radius, reciprocal, sqrt, z, zero } from '../../symbolic/expr.js';
import type { Expr } from '../../symbolic/node.js';
import { scalar, tensor } from '../../symbolic/notation.js';
import { flatMetric, Tensor, Z } from '../../symbolic/tensor.js';
import { sampledFields } from '../../sampling/sampled-fields.js';
import type { SampledFields } from '../../sampling/sampled-fields.js';
import { holdsFully } from '../../sampling/sampler.js';
import { phi2Fields } from './electromagnetic.js';
import { matterFluxes } from './matter-flux.js';

/** As they are spelled in file names. */
export type WaveMethod = 'psi4' | 'moncrief';

/** What is read in multipoles: gravitational waves by either method, and electromagnetic ones. */
export type WaveSource = WaveMethod | 'phi2';

export const radiusNames = ['rad1', 'rad2', 'rad3'] as const;

export function waveMethods({ wave_extract, wavextract_method }: WaveParams): readonly WaveMethod[] {
  const methods = { none: [], weyl: ['psi4'], moncrief: ['moncrief'], both: ['psi4', 'moncrief'] } as const;
  return wave_extract ? methods[wavextract_method] : [];
}

export const extractsMatter = (params: WaveParams): boolean => params.wave_extract && !isVacuum(params);

/** The index of the finest grid that holds the whole sphere. Crossing a refinement boundary would pollute its modes. */
export function gridForSphere(grids: readonly Grid[], R: number): number {
  const holds = (grid: Grid): boolean => holdsFully(grid, R, 0) && holdsFully(grid, 0, R) && holdsFully(grid, 0, -R);
  return grids.reduce((best, grid, n) => (grid.level > grids[best].level && holds(grid) ? n : best), 0);
}

/** The unit vectors of flat space along R, θ and φ. */
function unitVectors(): Tensor[] {
  const [sine, cosine] = [div(r, radius), div(z, radius)];
  return [
    [sine, zero, cosine],
    [cosine, zero, neg(sine)],
    [zero, one, zero],
  ].map((components) => new Tensor('^i', (i) => components[i]));
}

/** What each part of the extraction reads. Components are along those vectors. */
function sphereValues(
  system: System,
): Record<'background' | 'momentum' | 'moncrief' | 'matter', () => Record<string, Expr>> {
  const { slice } = system;
  const [R, theta, phi] = unitVectors();
  // ∂_i R.
  const dR = tensor('i')`${flatMetric}_ij ${R}^j`;
  const alongZ = new Tensor('^i', (i) => (i === Z ? one : zero));
  const { psiTo } = slice.conformalFactor;
  const metric = (u: Tensor, v: Tensor): Expr => scalar`${psiTo(4)} ${u}^i ${slice.metric.tensor}_ij ${v}^j`;
  const curvature = (u: Tensor, v: Tensor): Expr => scalar`${u}^i ${extrinsicCurvature(slice)}_ij ${v}^j`;
  const gradient = tensor('i')`${psiTo(-4)} ${slice.connection.inverse}^ij ${dR}_j`;
  const normal = tensor('i')`${reciprocal(sqrt(scalar`${gradient}^i ${dR}_i`))} ${gradient}^i`;
  const [polar, axial] = [metric(theta, theta), metric(phi, phi)];
  const [polarCurvature, axialCurvature] = [div(curvature(theta, theta), polar), div(curvature(phi, phi), axial)];
  return {
    background: () => ({
      radial: metric(R, R),
      polar,
      axial,
      curvatureTrace: scalar`1/2 (${polarCurvature} + ${axialCurvature})`,
      // The speed of outgoing light, α - a β^R, in proper distance per unit of coordinate time.
      lightSpeed: scalar`${slice.lapse.tensor.at()} - ${sqrt(metric(R, R))} ${slice.shift.tensor}^i ${dR}_i`,
    }),
    // The ADM momentum along z is the integral of this over a large sphere, with the flat area, divided by 8π.
    momentum: () => ({
      admMomentum: scalar`${psiTo(2)} (${curvature(alongZ, R)} - ${meanCurvature(slice)} ${metric(alongZ, R)})`,
    }),
    moncrief: () => ({
      mixed: metric(R, theta),
      twist: curvature(normal, phi),
      curvatureMixed: curvature(R, theta),
      curvatureShear: scalar`1/2 (${polarCurvature} - ${axialCurvature})`,
      oddMixed: metric(R, phi),
      oddShear: div(metric(theta, phi), axial),
    }),
    matter: () => matterFluxes(system, dR, normal),
  };
}

export function waveFields(system: System<WaveParams>): SampledFields | undefined {
  const { params, slice, matter } = system;
  const methods = waveMethods(params);
  const hasMatter = extractsMatter(params);
  if ((methods.length === 0 && !hasMatter) || radiusNames.every((name) => hasValue(params, name, 0))) return undefined;
  const values = sphereValues(system);
  return sampledFields(system, {
    ...values.background(),
    ...(!params.eqsym && values.momentum()),
    ...(methods.includes('psi4') && weylScalars(slice, weylTensor(slice, matter))[4]),
    ...(methods.includes('moncrief') && values.moncrief()),
    ...(hasMatter && values.matter()),
    ...(matter.electromagnetic && phi2Fields(slice, matter.electromagnetic)),
  });
}
