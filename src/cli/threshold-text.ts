/** What a threshold search tells the user. */
import { Failure } from '../failure.js';
import { brief, decimalsFor, printable, series } from '../params/wording.js';
import { widthOf } from '../study/threshold/bracket.js';
import type { Bracket } from '../study/threshold/bracket.js';
import type { Conclusions, UndecidedRun } from '../study/threshold/conclusions.js';
import { verdictsOf } from '../study/threshold/plan.js';
import type { ThresholdPlan } from '../study/threshold/plan.js';
import type { Measured } from '../study/threshold/scaling.js';

/** A value and its error, both rounded at the error's second digit. */
export function withError({ value, error }: Measured): string {
  const decimals = Math.min(8, Math.max(0, decimalsFor(error)));
  return `${value.toFixed(decimals)} ± ${error.toFixed(decimals)}`;
}

export const rangeText = ({ dispersed, collapsed }: Bracket): string =>
  `${Math.min(dispersed, collapsed)}:${Math.max(dispersed, collapsed)}`;

const remedies: Readonly<Partial<Record<UndecidedRun['ending'], string>>> = {
  steps: 'it reached Nt. Raise Nt, or set tfinal in its place.',
  tfinal: 'it reached tfinal. Raise tfinal, or stopfraction if the field has in fact left.',
  unresolved: 'it needed more levels than Nl0max. Raise Nl0max.',
  diverged: 'it broke down; its run.json says where. Refine the grid, or raise stoplapse if it was collapsing.',
};

function undecidedLines(name: string, runs: readonly UndecidedRun[]): string[] {
  return [...new Set(runs.map(({ ending }) => ending))].map((ending) => {
    const values = runs.filter((run) => run.ending === ending).map(({ value }) => String(value));
    return `Undecided at ${name} = ${series(values, 'and')}: ${remedies[ending]}`;
  });
}

export function resultText({ name, peak }: ThresholdPlan, conclusions: Conclusions): string {
  const { bracket, gamma, delta, rungs, undecided } = conclusions;
  if (!bracket) return '';
  const { dispersed, collapsed } = bracket;
  const aside = undecided.filter(({ isInTheWay }) => !isInTheWay);
  const lines = [
    `${name} = ${dispersed} disperses and ${collapsed} collapses: a bracket of width ${brief(widthOf(bracket), 3)}`,
    'reason' in gamma
      ? `gamma is not available: ${gamma.reason}`
      : `gamma = ${withError(gamma)}, from ${peak.name} in ${rungs.length} runs`,
    ...('reason' in delta
      ? [`Delta is not available: ${delta.reason}`]
      : [
          `Delta = ${withError(delta)}, from ${delta.crossings.length} zero crossings`,
          `The echoes have amplitude ${withError(delta.amplitude)}, and pile up at proper time ${brief(delta.accumulationTime, 5)}`,
        ]),
    ...(aside.length > 0 ? ['These runs lie outside the bracket, and count for nothing:'] : []),
    ...undecidedLines(name, aside),
  ];
  return lines.map(printable).join('\n');
}

/** Why a search that has run its course did not reach its goal. */
export function shortfallOf({ name, ends, digits }: ThresholdPlan, conclusions: Conclusions): Failure | undefined {
  const { status, bracket, runs, undecided, outOfOrder } = conclusions;
  if (status === 'same-ends') {
    const both = `${name} = ${ends[0]} and ${ends[1]} both ${verdictsOf(runs).get(ends[0])}`;
    return new Failure('input', `${both}, so they bracket no threshold. Move an end of --vary until the two differ.`);
  }
  if (status === 'not-monotonic') {
    const values = series(outOfOrder.map(String), 'and');
    const problem = `The outcomes are not monotonic: ${name} = ${values} collapsed, on the dispersing side of a run that dispersed.`;
    const remedy =
      'If these lie close, numerical error decides them: refine the grid, lower stoplapse or stopfraction, or ask for ' +
      'fewer --digits. If not, there are several thresholds: narrow --vary to one.';
    return new Failure('diverged', `${problem}\n${remedy}`);
  }
  if (status !== 'undecided') return undefined;
  const inTheWay = undecided.filter(({ isInTheWay }) => isInTheWay);
  const lines = [
    bracket ? `The search stopped short of --digits ${digits}.` : 'The search needs a verdict at both ends of --vary.',
    ...undecidedLines(name, inTheWay),
    ...(bracket ? [`A changed parameter repeats every run, so go on from --vary ${name}=${rangeText(bracket)}`] : []),
  ];
  return new Failure('diverged', lines.join('\n'));
}
