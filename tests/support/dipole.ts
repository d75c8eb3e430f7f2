/** E^φ of the wave in flat space that starts as -8 exp(-R²), with B = 0. */
export function flatDipole(time: number, R: number): number {
  const part = (u: number): number => ((1 - 2 * u * u) / R ** 2 - u / R ** 3) * Math.exp(-u * u);
  return 2 * (part(R - time) + part(R + time));
}
