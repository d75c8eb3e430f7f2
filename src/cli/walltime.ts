import { InvalidArgumentError } from 'commander';

const secondsIn: Readonly<Record<string, number>> = { d: 86400, h: 3600, m: 60, s: 1 };

/** Seconds, from `11h30m`, or from `11:30:00` and `2-11:30:00` as queues write it. */
export function walltimeSeconds(text: string): number {
  const spelled = text
    .trim()
    .toLowerCase()
    .replace(/^(?:(\d+)-)?(\d+):(\d\d):(\d\d)$/, '0$1d$2h$3m$4s');
  const parts = [...spelled.matchAll(/(\d+(?:\.\d+)?)\s*([dhms])\s*/g)];
  const seconds = parts.reduce((total, [, count, unit]) => total + Number(count) * secondsIn[unit], 0);
  if (seconds > 0 && parts.map(([part]) => part).join('') === spelled) return seconds;
  throw new InvalidArgumentError('Give a time with its units, such as 11h30m, 90m or 45s, or as 11:30:00.');
}
