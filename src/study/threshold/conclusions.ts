/** What a search has found, from the directories of its runs. */
import { basename, join } from 'node:path';
import { bestEffort } from '../../io/best-effort.js';
import { rowsIn } from '../../io/data-file.js';
import type { RunOutcome } from '../../run/run-record.js';
import { caseTable } from '../case-table.js';
import type { Outcome } from '../case.js';
import { bracketOf, widthOf } from './bracket.js';
import type { Bracket, Verdicts } from './bracket.js';
import { fitEchoes } from './echoes.js';
import type { Echoes, History } from './echoes.js';
import { ladderOf } from './ladder.js';
import { runsIn, verdictOf, verdictsOf } from './plan.js';
import type { ThresholdPlan } from './plan.js';
import { fitScaling } from './scaling.js';
import type { Rung, Scaling, Unavailable } from './scaling.js';
import { wantedValues } from './search.js';

export type SearchStatus = 'finished' | 'unfinished' | 'same-ends' | 'undecided' | 'not-monotonic';

export interface UndecidedRun {
  readonly value: number;
  readonly ending: RunOutcome | 'diverged';
  /** Whether it is an end of the range, or within the bracket. */
  readonly isInTheWay: boolean;
}

export interface Fits {
  readonly rungs: readonly Rung[];
  /** The central field in the two runs at the ends of the bracket, the dispersing one first. */
  readonly histories: readonly History[];
  readonly gamma: Scaling | Unavailable;
  readonly delta: Echoes | Unavailable;
}

export interface Conclusions extends Fits {
  readonly status: SearchStatus;
  readonly runs: ReadonlyMap<number, Outcome>;
  readonly bracket?: Bracket;
  readonly undecided: readonly UndecidedRun[];
  /** Runs that collapsed on the dispersing side of one that dispersed. */
  readonly outOfOrder: readonly number[];
}

function historyIn(path: string): History | undefined {
  const rows = bestEffort(() => rowsIn(path))?.filter((row) => row.length === 2 && row.every(Number.isFinite));
  return rows && { times: rows.map(([time]) => time), values: rows.map(([, value]) => value) };
}

function echoesOf({ field, caseAt }: ThresholdPlan, bracket: Bracket): Pick<Fits, 'histories' | 'delta'> {
  if (!field) return { histories: [], delta: { reason: 'there is no scalar field whose sign could be followed.' } };
  const histories: History[] = [];
  for (const value of [bracket.dispersed, bracket.collapsed]) {
    const { directory } = caseAt(value);
    const path = join(directory, `${field}_central.tl`);
    const history = historyIn(path);
    if (!history) return { histories: [], delta: { reason: `${path} cannot be read. Remove its folder, and repeat.` } };
    histories.push(history);
  }
  return { histories, delta: fitEchoes(histories[0], histories[1]) };
}

/**
 * The fits use only the runs of the ladder and the bracket. Which other runs exist depends on the order in which they
 * finished, so using those would make the result unrepeatable.
 */
function fitsOf(plan: ThresholdPlan, runs: Conclusions['runs'], verdicts: Verdicts, bracket: Bracket): Fits {
  const { histories, delta } = echoesOf(plan, bracket);
  const rungs = ladderOf(bracket)
    .map((value) => ({ value, peak: runs.get(value)?.results?.[plan.peak.name] ?? NaN }))
    .filter(({ value, peak }) => verdicts.get(value) === 'dispersed' && peak > 0);
  const gamma = fitScaling(rungs, bracket, plan.peak.power, 'value' in delta ? delta : undefined);
  return { rungs, histories, gamma, delta };
}

const noFits = (reason: string): Fits => ({ rungs: [], histories: [], gamma: { reason }, delta: { reason } });

function outOfOrderIn(bracket: Bracket, verdicts: Verdicts): number[] {
  const towardsCollapse = Math.sign(bracket.collapsed - bracket.dispersed);
  const dispersed = [bracket.dispersed, ...bracket.inside].filter((value) => verdicts.get(value) === 'dispersed');
  // The ladder may reach beyond the range, where the bracket does not look.
  return [...ladderOf(bracket), ...bracket.inside].filter(
    (value) => verdicts.get(value) === 'collapsed' && dispersed.some((other) => (other - value) * towardsCollapse > 0),
  );
}

export function conclusionsOf(plan: ThresholdPlan, runs = runsIn(plan)): Conclusions {
  const verdicts = verdictsOf(runs);
  const bracket = bracketOf(plan, verdicts);
  const undecided = [...runs]
    .filter(([value]) => verdicts.get(value) === 'undecided')
    .map(([value, { outcome }]): UndecidedRun => {
      const isInTheWay = (bracket?.inside ?? plan.ends).includes(value);
      return { value, ending: outcome ?? 'diverged', isInTheWay };
    });
  const outOfOrder = bracket ? outOfOrderIn(bracket, verdicts) : [];
  const found = { runs, bracket, undecided, outOfOrder };
  if (wantedValues(plan, verdicts).length > 0)
    return { ...found, status: 'unfinished', ...noFits('the search is unfinished.') };
  const isBlocked = undecided.some(({ isInTheWay }) => isInTheWay);
  if (!bracket) return { ...found, status: isBlocked ? 'undecided' : 'same-ends', ...noFits('there is no bracket.') };
  const status = outOfOrder.length > 0 ? 'not-monotonic' : isBlocked ? 'undecided' : 'finished';
  return { ...found, status, ...fitsOf(plan, runs, verdicts, bracket) };
}

export function tableOf({ name, caseAt }: ThresholdPlan, { runs, rungs }: Conclusions): string {
  const rows = [...runs].map(([value, outcome]) => {
    const isRung = rungs.some((rung) => rung.value === value);
    const cells = [value, basename(caseAt(value).directory), verdictOf(outcome), outcome.outcome, Number(isRung)];
    return { cells, outcome };
  });
  return caseTable([name, 'directory', 'verdict', 'outcome', 'ladder'], rows);
}

/** The contents of threshold.json. */
export function figuresOf({ name, ends, digits, peak, field }: ThresholdPlan, conclusions: Conclusions): string {
  const { status, bracket, gamma, delta, undecided, outOfOrder } = conclusions;
  const figures = {
    parameter: name,
    range: ends,
    digits,
    status,
    bracket: bracket ? { dispersed: bracket.dispersed, collapsed: bracket.collapsed, width: widthOf(bracket) } : null,
    gamma: { from: peak.name, ...gamma },
    Delta: { from: field, ...delta },
    undecided: undecided.map(({ value, ending }) => ({ value, ending })),
    outOfOrder,
  };
  return `${JSON.stringify(figures, undefined, 2)}\n`;
}
