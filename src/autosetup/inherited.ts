/** A run that starts from a checkpoint keeps the set-up of the run that wrote it, in place of a new one. */
import type { Checkpoint } from '../io/checkpoint/checkpoint.js';
import type { Choice } from '../model/advice.js';
import type { Values } from '../params/condition.js';
import type { Table } from '../params/table.js';
import { brief, spellValue } from '../params/wording.js';

/** These say where a run starts, writes and ends, and are not part of its set-up. */
const ownNames = ['autosetup', 'directory', 'idata', 'checkpointfile', 'Nt', 'tfinal'];

export function inheritedSetup(
  table: Table,
  { parameters, clock }: Checkpoint,
  isResumed: boolean,
  isGiven: (name: string) => boolean,
): Choice[] {
  const saved = parameters as Partial<Values>;
  const kept = table.names.flatMap((name) => {
    const { default: usual, restart, kind } = table.entries[name];
    const value = saved[name] ?? usual;
    // A new run has no initial data to describe.
    const isOpen = !isGiven(name) && !ownNames.includes(name) && (isResumed || restart !== 'ignored');
    return isOpen && kind !== 'definitions' && spellValue(value) !== spellValue(usual) ? [[name, value] as const] : [];
  });
  const setup = { reason: 'As in the checkpoint.', values: Object.fromEntries(kept) };
  if (isGiven('Nt') || isGiven('tfinal')) return [setup];

  const [end, steps] = [Number(saved.tfinal ?? 0), Number(saved.Nt ?? 0)];
  if (isResumed || end > clock.time * (1 + 1e-9))
    return [setup, { reason: 'The run ends where it was to.', values: end > 0 ? { tfinal: end } : { Nt: steps } }];
  const values: Values = clock.time > 0 ? { tfinal: brief(2 * clock.time) } : { Nt: steps };
  return [setup, { reason: 'The run goes on for as long again.', values }];
}

/** The edge of a new run is put beyond the reach of its end time. A run that goes on keeps that edge. */
export function warningsOfLongerRun({ parameters }: Checkpoint, tfinal: number): string[] {
  const [edge, planned] = [Number(parameters.Nrtotal) * Number(parameters.dr0), Number(parameters.tfinal)];
  if (!(tfinal > edge && planned <= edge)) return [];
  return [
    `the edge stays at ${brief(edge, 3)}, so what it reflects may reach the centre before tfinal = ${tfinal}. ` +
      'A massive field reflects most. A new run with this tfinal would put the edge further out.',
  ];
}
