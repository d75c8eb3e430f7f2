import { basename, resolve } from 'node:path';
import { reportOf } from '../view/report/report.js';
import { checkOutput, deliver } from './view-output.js';
import type { OutputFlags } from './view-output.js';

export function reportCommand(directory: string, flags: OutputFlags): void {
  const out = flags.out ?? `${basename(resolve(directory))}-report.html`;
  checkOutput({ ...flags, out }, ['.html']);
  const { html, problems } = reportOf(directory);
  for (const problem of problems) console.error(`warning: ${problem}`);
  deliver(html, out);
}
