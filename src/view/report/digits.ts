/** Numbers, to the digits that mean something. */

const powerOf = (value: number): number => Number(value.toExponential().split('e')[1]);
const needsPower = (power: number): boolean => power < -4 || power >= 6;
const fixed = (value: number, decimals: number): string =>
  value.toFixed(Math.max(0, Math.min(20, decimals))).replace('-', '−');

export const raised = (power: number): string =>
  `${power}`.replace(/./g, (mark) => (mark === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(mark)]));

/** Keeps trailing zeros, which tell how many digits there are. */
export function toDigits(value: number, digits: number): string {
  if (value === 0) return '0';
  const rounded = Number(value.toPrecision(digits));
  const power = powerOf(rounded);
  return needsPower(power)
    ? `${fixed(rounded / 10 ** power, digits - 1)} × 10${raised(power)}`
    : fixed(rounded, digits - 1 - power);
}

/** Rounds to the place of the first digit of `step`. */
export function toStep(value: number, step: number): string {
  const unit = 10 ** powerOf(step);
  const units = Math.round(value / unit);
  return toDigits(units * unit, Math.min(15, `${Math.abs(units)}`.length));
}

/** As in "(0.00069 ± 0.00004)". The error keeps one digit, or two if the first is 1 or 2. */
export function withError(value: number, error: number): string {
  if (!(error > 0)) return toDigits(value, 3);
  const place = powerOf(error) - (Number(error.toExponential()[0]) < 3 ? 1 : 0);
  const leading = powerOf(Math.max(Math.abs(value), error));
  const power = needsPower(leading) ? leading : 0;
  const [middle, margin] = [value, error].map((figure) =>
    fixed(Math.round(figure / 10 ** place) * 10 ** (place - power), power - place),
  );
  return `(${middle} ± ${margin})${power ? ` × 10${raised(power)}` : ''}`;
}
