/** The multipoles of the waves on a sphere. */
import type { Background } from './background.js';
import { degrees, tensorNorm } from './sphere.js';
import type { Modes, Sphere } from './sphere.js';

/** The real and imaginary parts of Ψ4. */
export const psi4Modes = (sphere: Sphere): Modes =>
  degrees.map((l) => [sphere.project('re', 'tensor', l).value, sphere.project('im', 'tensor', l).value]);

/**
 * The Zerilli-Moncrief and Cunningham-Price-Moncrief functions, normalised as by Martel and Poisson, Phys. Rev. D 71,
 * 104003 (2005). The background is the spherical part of the metric, a² dR² + r² dΩ², taken as a static slice. With L =
 * l (l + 1), a prime for ∂/∂R, and the amplitudes that docs/waves.md defines,
 *
 *     Ψ_even = (2r / L) [k + 2 (w² h - r w k' - L w (j - r² G' / 2) / r) / (L + 1 - 3f)],    k = K + L G / 2,
 *     Ψ_odd = 4 r κ / (L - 2).
 */
export function moncriefModes(sphere: Sphere, background: Background): Modes {
  const R = sphere.radius;
  const combined = (harmonic: 'scalar' | 'tensor', l: number, sign: number, factor: number): [number, number] => {
    const [polar, axial] = ['polar', 'axial'].map((name) => sphere.project(name, harmonic, l));
    return [factor * (polar.value + sign * axial.value), factor * (polar.slope + sign * axial.slope)];
  };
  const { arealRadius: r, arealSlope: dr, radialMetric: a2 } = background;
  // (r / R)², and its derivative.
  const stretch = (r / R) ** 2;
  const dStretch = 2 * stretch * (dr / r - 1 / R);
  // The gradient of r, and its square, which is 1 - 2M / r.
  const w = dr / a2;
  const f = (dr * dr) / a2;
  const relative = ([value, slope]: [number, number]): number[] => [
    value / stretch,
    (slope - (value * dStretch) / stretch) / stretch,
  ];

  return degrees.map((l) => {
    const L = l * (l + 1);
    const hRR = sphere.project('radial', 'scalar', l).value;
    const j = (R * sphere.project('mixed', 'vector', l).value) / L;
    const [K, dK] = relative(combined('scalar', l, 1, 1 / 2));
    const [G, dG] = relative(combined('tensor', l, -1, 1 / tensorNorm(l)));
    const [k, dk] = [K + (L / 2) * G, dK + (L / 2) * dG];
    const epsilon = j - (r * r * dG) / 2;
    const Lambda = L + 1 - 3 * f;
    const even = ((2 * r) / L) * (k + (2 / Lambda) * (w * w * hRR - r * w * dk - (L * w * epsilon) / r));
    const odd = (4 * r * R * sphere.project('twist', 'vector', l).value) / (L * (L - 2));
    return [even, odd];
  });
}

/**
 * The derivatives of those two functions with respect to retarded time u. With W the redshift,
 *
 *     ∂u Ψ_even = -2W [r g + 2 (r κ₀ - w χ) / (L + 1 - 3f)],    ∂u Ψ_odd = 2W (h₁ - r² η') / (a r).
 *
 * These are Zerilli's function and that of Regge and Wheeler, and are gauge invariant too. They are better than
 * differentiating Ψ_even, whose term in r² k' magnifies any violation of the constraints by ωr.
 */
export function moncriefRates(sphere: Sphere, background: Background): Modes {
  const R = sphere.radius;
  const { arealRadius: r, arealSlope: dr, radialMetric: a2, redshift } = background;
  const w = dr / a2;
  const f = (dr * dr) / a2;
  return degrees.map((l) => {
    const L = l * (l + 1);
    const trace = sphere.project('curvatureTrace', 'scalar', l).value;
    const shear = (2 * sphere.project('curvatureShear', 'tensor', l).value) / tensorNorm(l);
    const mixed = (R * sphere.project('curvatureMixed', 'vector', l).value) / L;
    const even = -2 * redshift * (r * shear + (2 * (r * trace - w * mixed)) / (L + 1 - 3 * f));
    const h1 = (R * sphere.project('oddMixed', 'vector', l).value) / L;
    const oddShearSlope = sphere.project('oddShear', 'tensor', l).slope / tensorNorm(l);
    const odd = (2 * redshift * (h1 - r * r * oddShearSlope)) / (Math.sqrt(a2) * r);
    return [even, odd];
  });
}
