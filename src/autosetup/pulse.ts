/** Measures the pulses and waves in the initial data, whatever formula they come from. */
import { sum } from '../arithmetic.js';
import { initialLapse, initialShift } from '../initial/gauge.js';
import type { InitialGaugeParams } from '../initial/gauge.js';
import { matterValues } from '../initial/matter-values.js';
import { inTermsOf, valuesFor, withUnitDeterminant } from '../initial/stored-values.js';
import type { Advice, HoleOutline } from '../model/advice.js';
import { flatSpace } from '../model/initial-data.js';
import type { InitialDataFamily } from '../model/initial-data.js';
import type { Registry } from '../model/registry.js';
import type { AllParams } from '../modules.js';
import { dr, dz, substitution } from '../symbolic/calculus.js';
import { abs, add, constant, div, logAbs, max, mul, pow, r, square, valueOf } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import { X, Y, Z } from '../symbolic/tensor.js';
import type { Tensor } from '../symbolic/tensor.js';
import { meshAbout, unsolved, wideMesh } from './polar-mesh.js';
import type { PolarMesh } from './polar-mesh.js';

export interface PulseOutline {
  /** One over its typical wave number. It is 0.45 σ for exp(-R² / σ²). */
  readonly length: number;
  /** Next to none of it lies further from the origin. */
  readonly radius: number;
  /** Its energy, roughly. It is 0 for a pulse in the lapse or the shift. */
  readonly mass: number;
  /** The part of that in gravitational waves. */
  readonly waveMass: number;
  /** The shortest length over which the geometry changes by order one, as the refinement indicator measures it. */
  readonly curvatureLength: number;
  /** How far the density of its matter is from spherical, from 0 to 1. */
  readonly unevenness: number;
}

const squaredGradient = (f: Expr): Expr => add(square(dr(f)), square(dz(f)));
const laplacian = (f: Expr): Expr => add(dr(dr(f)), div(dr(f), r), dz(dz(f)));

/** The components of a symmetric tensor. The last three stand for two each. */
const partsOf = (t: Tensor): Expr[] => [t.at(X, X), t.at(Y, Y), t.at(Z, Z), t.at(X, Z), t.at(X, Y), t.at(Y, Z)];

interface Shapes {
  /** In groups whose members have the same units. */
  readonly groups: readonly (readonly Expr[])[];
  /** ρψ⁵, whose integral is the mass of the matter. The solve for ψ is taken to add this constant to it. */
  readonly massDensity: (added: number) => Expr;
  readonly waveDensity: Expr;
  readonly sharpness: Expr;
}

function shapesOf(params: AllParams, registry: Registry, hasPulse: boolean, hasHoles: boolean): Shapes {
  const family = registry.family(params) as InitialDataFamily;
  const system = registry.system(params);
  const data = hasPulse ? withUnitDeterminant(family.build(system, registry)) : flatSpace;
  const lapse = initialLapse(params as InitialGaugeParams, family, flatSpace);
  const shift = initialShift(params as InitialGaugeParams, family, flatSpace);
  const matter = [...matterValues(system, data)].map(([name, value]) => {
    const stored = system.matter.equations.find(({ field }) => field.name === name)?.field;
    return mul(value, pow(r, stored?.radialPower ?? 0));
  });
  const metric = partsOf(data.metric).map(unsolved);
  const potentials = [...metric, lapse, ...(hasHoles ? [] : [unsolved(mul(4, logAbs(data.psi)))])];
  const rho = inTermsOf(system, valuesFor(system, data))(system.matter.density);
  const correction = data.solves.at(-1)?.problem.unknowns.map(valueOf)[0];
  const massDensity = (added: number): Expr =>
    abs(
      unsolved(substitution((leaf) => (leaf === correction ? constant(added) : undefined))(mul(rho, pow(data.psi, 5)))),
    );
  const groups = [potentials, [shift.at(X), shift.at(Z)], partsOf(data.traceFreeCurvature), ...matter.map((f) => [f])];
  return {
    groups: groups.map((group) => group.map(unsolved)),
    massDensity,
    // A weak wave h_ij at rest has the energy density |∂h|² / 64π. Logarithms keep that near the truth for a strong one.
    waveDensity: mul(
      1 / (64 * Math.PI),
      add(...metric.map((part, n) => (n < 3 ? squaredGradient(logAbs(part)) : mul(2, squaredGradient(part))))),
    ),
    sharpness: max(mul(8 * Math.PI, massDensity(0)), ...potentials.flatMap((f) => [abs(dr(dr(f))), abs(dz(dz(f)))])),
  };
}

/** Undefined if there is none. The fields within one mass of a hole are the hole's own. */
export function measurePulse(
  params: AllParams,
  registry: Registry,
  { hasPulse = true }: Advice,
  holes: readonly HoleOutline[],
): PulseOutline | undefined {
  const shapes = shapesOf(params, registry, hasPulse, holes.length > 0);
  const isClear = (mesh: PolarMesh, n: number): boolean =>
    holes.every(({ mass, z }) => Math.hypot(mesh.r[n], mesh.z[n] - z) > mass);
  function integrals(mesh: PolarMesh, density: Expr): number[] {
    const values = mesh.valuesOf(density);
    return mesh.ringIntegrals((n) => (values[n] !== 0 && isClear(mesh, n) ? values[n] : 0));
  }

  const wide = wideMesh(params);
  const present = shapes.groups
    .map((group) => ({ group, rings: integrals(wide, add(...group.map(squaredGradient))) }))
    .filter(({ rings }) => sum(rings) > 0);
  if (present.length === 0) return undefined;

  const middle = Math.max(...present.map(({ rings }) => wide.radiusHolding(0.5, rings)));
  const mesh = meshAbout(middle, params);
  const sizes = present.map(({ group }) => {
    const slopes = integrals(mesh, add(...group.map(squaredGradient)));
    const bends = integrals(mesh, add(...group.map((f) => square(laplacian(f)))));
    // The slopes hold the energy. But if they reach very far, that is a slow tail and no wave.
    const ofSlopes = mesh.radiusHolding(0.99, slopes);
    const radius = Math.max(mesh.radiusHolding(0.999, bends), ofSlopes < 10 * middle ? ofSlopes : 0);
    return { length: Math.sqrt(sum(slopes) / sum(bends)), radius };
  });
  const sharpness = mesh.valuesOf(shapes.sharpness).filter((value, n) => Number.isFinite(value) && isClear(mesh, n));
  const waveMass = sum(integrals(mesh, shapes.waveDensity));
  const density = mesh.valuesOf(shapes.massDensity(0));
  // Within the pulse, ψ - 1 is about M / 2R. A few rounds make the two agree.
  let matterMass = 0;
  for (let round = 0; round < 5; round++) {
    const next = sum(integrals(mesh, shapes.massDensity(Math.min(1, matterMass / (2 * middle)))));
    matterMass = round === 0 ? next : Math.sqrt(matterMass * next);
  }
  return {
    length: Math.min(...sizes.map(({ length }) => length)),
    radius: Math.max(...sizes.map(({ radius }) => radius)),
    mass: waveMass + matterMass,
    waveMass,
    curvatureLength: sharpness.reduce((a, b) => Math.max(a, b), 0) ** -0.5,
    unevenness: mesh.unevenness((n) => (isClear(mesh, n) ? density[n] : 0)) || 0,
  };
}
