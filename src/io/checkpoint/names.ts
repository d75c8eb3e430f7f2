import { readdirSync } from 'node:fs';

const PREFIX = 'checkpoint_t=';
export const LEAST_DECIMALS = 4;
const MOST_FIXED_DECIMALS = 100;

/** With four decimals this is Fortran's F8.4, without its limit on the width. */
export function checkpointName(time: number, decimals: number): string {
  return PREFIX + fixed(time, decimals);
}

/**
 * The decimals in a checkpoint's name. Four, as in OllinAxis-BiB, if that is enough to tell one step from the next. For
 * a shorter step, enough to give the time to a twentieth of the step.
 */
export function decimalsFor(time: number, timeStep: number): number {
  let decimals = LEAST_DECIMALS;
  if (timeStep >= 1e-4) return decimals;
  while (Math.abs(Number(fixed(time, decimals)) - time) > timeStep / 20 && decimals < MOST_FIXED_DECIMALS) decimals++;
  return decimals;
}

/** The time that a name shows, unless it is not one that `checkpointName` gives. */
export function timeInName(name: string): number | undefined {
  const text = name.slice(PREFIX.length);
  return name.startsWith(PREFIX) && /^-?\d+\.\d+$/.test(text) ? Number(text) : undefined;
}

export function checkpointNamesIn(directory: string): string[] {
  return readdirSync(directory).filter((name) => name.startsWith(PREFIX));
}

function fixed(value: number, decimals: number): string {
  // Beyond these two limits toFixed writes an exponent or throws.
  if (Math.abs(value) >= 1e21) return `${BigInt(value)}.${'0'.repeat(decimals)}`;
  if (decimals > MOST_FIXED_DECIMALS) return fixed(value, decimals - 1) + '0';

  const text = value.toFixed(decimals);
  // toFixed rounds a tie such as 0.03125 up, where Fortran rounds it to even. So lower an odd last digit.
  const isTie = (Math.abs(value) * 2 ** (decimals + 1)) % 2 === 1;
  const lastDigit = Number(text.at(-1));
  return isTie && lastDigit % 2 === 1 ? text.slice(0, -1) + (lastDigit - 1) : text;
}
