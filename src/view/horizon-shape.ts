import type { Trace } from './figure.js';

/** From radius against θ to a closed curve of z against r. It is empty where no horizon was found. */
export function horizonShape({ x: theta, y: radius, centre = 0 }: Trace): Trace {
  let points = [...theta].flatMap((angle, n) =>
    radius[n] > 0 ? [[radius[n] * Math.sin(angle), radius[n] * Math.cos(angle)]] : [],
  );
  const endsAtEquator = Math.abs(theta[theta.length - 1] - Math.PI / 2) < 0.02;
  if (endsAtEquator) points = [...points, ...points.map(([r, z]) => [r, -z]).reverse()];
  points = [...points, ...points.map(([r, z]) => [-r, z]).reverse(), ...points.slice(0, 1)];
  return { x: Float64Array.from(points, ([r]) => r), y: Float64Array.from(points, ([, z]) => centre + z) };
}
