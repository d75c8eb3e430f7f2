/** Legendre polynomials in cos θ, and Gauss's rule for them. */

export interface LegendreValues {
  /** P_l(cos θ) for l = 0 ... the degree, with first and second derivatives in θ. */
  readonly value: Float64Array;
  readonly first: Float64Array;
  readonly second: Float64Array;
}

/** By the recurrence l P_l = (2l - 1) x P_(l-1) - (l - 1) P_(l-2), with x = cos θ, and by Legendre's equation. */
export function legendreAt(theta: number, degree: number): LegendreValues {
  const x = Math.cos(theta);
  const sine = Math.sin(theta);
  const value = new Float64Array(degree + 1);
  const slope = new Float64Array(degree + 1);
  value[0] = 1;
  for (let l = 1; l <= degree; l++) {
    value[l] = ((2 * l - 1) * x * value[l - 1] - (l > 1 ? (l - 1) * value[l - 2] : 0)) / l;
    slope[l] = l * value[l - 1] + x * slope[l - 1];
  }
  return {
    value,
    first: slope.map((each) => -sine * each),
    second: slope.map((each, l) => x * each - l * (l + 1) * value[l]),
  };
}

/**
 * The angles and weights of Gauss's rule for ∫ f sin θ dθ. The angles are the zeros of P_count, from north to south.
 */
export function gaussRule(count: number): { theta: number; weight: number }[] {
  return Array.from({ length: count }, (_, n) => {
    let theta = (Math.PI * (n + 0.75)) / (count + 0.5);
    for (let iteration = 0; iteration < 5; iteration++) {
      const { value, first } = legendreAt(theta, count);
      theta -= value[count] / first[count];
    }
    return { theta, weight: 2 / legendreAt(theta, count).first[count] ** 2 };
  });
}
