/** Sizes and spans of time, for messages. */
import { brief } from '../../params/wording.js';

export const day = 86_400;
export const year = 365.25 * day;

/** With an exponent once the zeros are too many to count. */
export const countText = (count: number, digits = 2): string =>
  count < 1e6 ? `${brief(count, digits)}` : brief(count, digits).toExponential().replace('+', '');

export function sizeText(bytes: number): string {
  const power = Math.max(1, Math.min(5, Math.floor(Math.log10(bytes) / 3)));
  return `${countText(bytes / 1000 ** power, 3)} ${' kMGTP'[power]}B`;
}

const timeUnits = { years: year, days: day, hours: 3600, minutes: 60 };

export function durationText(seconds: number): string {
  const [name, length] = Object.entries(timeUnits).find(([, unit]) => seconds >= 2 * unit) ?? ['s', 1];
  return `${countText(seconds / length)} ${name}`;
}
