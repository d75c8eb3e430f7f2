/** Values of expressions on rings of points about the origin, before any grid exists. */
import { sum } from '../arithmetic.js';
import { range } from '../kernel/stencil.js';
import type { Values } from '../params/condition.js';
import { substitution } from '../symbolic/calculus.js';
import { numericFunctions, zero } from '../symbolic/expr.js';
import { memoised } from '../symbolic/node.js';
import type { Expr } from '../symbolic/node.js';

/** A solve has not been done yet, so its unknown is taken as 0. */
export const unsolved = substitution((leaf) => (leaf.kind === 'field' ? zero : undefined));

/** Point n lies on the ring ⌊n / angles⌋. Each ring runs from the north pole to the south. */
export class PolarMesh {
  readonly r: Float64Array;
  readonly z: Float64Array;
  /** The flat volume that each point stands for. */
  readonly volume: Float64Array;
  /** A field, such as the unknown of a solve, counts as 0. A constant that is no parameter counts as 1. */
  readonly valuesOf: (expr: Expr) => Float64Array;

  /** The rings lie half way between each of the `borders` and the next. */
  constructor(
    readonly borders: readonly number[],
    readonly angles: number,
    params: Values,
  ) {
    const count = (borders.length - 1) * angles;
    const filled = (at: (n: number) => number): Float64Array => {
      const values = new Float64Array(count);
      for (let n = 0; n < count; n++) values[n] = at(n);
      return values;
    };
    const ring = (n: number): number => Math.floor(n / angles);
    const radius = (n: number): number => (borders[ring(n)] + borders[ring(n) + 1]) / 2;
    // From the equator, so that mirror images agree to the last bit.
    const latitude = (n: number): number => (Math.PI * ((angles - 1) / 2 - (n % angles))) / angles;
    this.r = filled((n) => radius(n) * Math.cos(latitude(n)));
    this.z = filled((n) => radius(n) * Math.sin(latitude(n)));
    const area = (n: number): number => (borders[ring(n) + 1] - borders[ring(n)]) * radius(n) * (Math.PI / angles);
    this.volume = filled((n) => 2 * Math.PI * this.r[n] * area(n));

    this.valuesOf = memoised<Float64Array>((node, valuesOf) => {
      if (node.kind === 'coordinate') return this[node.axis];
      const values = new Float64Array(count);
      if (node.kind === 'constant') return values.fill(node.value);
      if (node.kind === 'runtimeConstant') return values.fill(Number(params[node.name] ?? 1));
      if (node.kind === 'sum') {
        values.fill(node.offset);
        for (const { coefficient, expr } of node.terms) {
          const term = valuesOf(expr);
          for (let n = 0; n < count; n++) values[n] += coefficient * term[n];
        }
      } else if (node.kind === 'product') {
        const [left, right] = [node.left, node.right].map(valuesOf);
        for (let n = 0; n < count; n++) values[n] = left[n] * right[n];
      } else if (node.kind === 'call') {
        const apply = numericFunctions[node.name];
        const [a, b, c] = node.args.map(valuesOf);
        for (let n = 0; n < count; n++) values[n] = c ? apply(a[n], b[n], c[n]) : b ? apply(a[n], b[n]) : apply(a[n]);
      }
      return values;
    });
  }

  /** The mirror image of a point in z = 0. */
  imageOf(n: number): number {
    return n + this.angles - 1 - 2 * (n % this.angles);
  }

  /** ∫ (f - f̄)² over ∫ f², where f̄ is the mean over each sphere. It is 0 if f is the same in all directions. */
  unevenness(valueAt: (n: number) => number): number {
    const volumes = this.ringIntegrals(() => 1);
    const ofMeans = this.ringIntegrals(valueAt).map((total, ring) => total ** 2 / volumes[ring]);
    return 1 - sum(ofMeans) / sum(this.ringIntegrals((n) => valueAt(n) ** 2));
  }

  /** The integral of a density over each ring. Points where it is not finite are left out. */
  ringIntegrals(densityAt: (n: number) => number): number[] {
    return this.borders.slice(1).map((_, ring) => {
      let total = 0;
      for (let n = ring * this.angles; n < (ring + 1) * this.angles; n++) {
        const part = densityAt(n) * this.volume[n];
        if (Number.isFinite(part)) total += part;
      }
      return total;
    });
  }

  /** The radius that holds this share of the sum of the `integrals`. */
  radiusHolding(share: number, integrals: readonly number[]): number {
    let missing = share * sum(integrals);
    return this.borders[1 + integrals.findIndex((part) => (missing -= part) <= 0)];
  }
}

/** From 10⁻⁹ to 10⁹ in equal ratios, so that it finds data in any units, and treats all powers of ten alike. */
export const wideMesh = (params: Values): PolarMesh =>
  new PolarMesh(
    range(-216, 216).map((n) => 10 ** (n / 24)),
    32,
    params,
  );

/** Fine near this radius and within it, and coarser out to 37 times as far. */
export const meshAbout = (radius: number, params: Values): PolarMesh =>
  new PolarMesh(
    range(0, 500).map((n) => 0.5 * radius * Math.sinh(n / 100)),
    64,
    params,
  );
