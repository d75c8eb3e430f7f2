/** The verdict on a run, as the last lines on the screen give it. */
import type { Health } from '../model/health.js';
import { printable, series } from '../params/wording.js';
import { timeText } from './progress-display.js';

export function healthText({ verdict, reasons, checks }: Health, isSoFar: boolean): string {
  const opening = `the run is ${verdict}${isSoFar ? ' so far' : ''}.`;
  const names = checks.map(({ check }) => check);
  if (verdict === 'sound') return `${opening} Checked: ${series(names, 'and')}.`;
  const lines = reasons.flatMap(({ time, message, remedy }) => [`- From ${timeText(time)}: ${message}`, `  ${remedy}`]);
  return [opening, ...lines.map(printable)].join('\n');
}
