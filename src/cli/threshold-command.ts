/** `ollinaxis threshold name.par --vary name=low:high`. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Failure } from '../failure.js';
import { writeFileAtomically } from '../io/atomic-file.js';
import { bestEffort } from '../io/best-effort.js';
import { printable, series } from '../params/wording.js';
import { setUp } from '../run/setup.js';
import { CasePool, jobsToFillCores } from '../study/case-pool.js';
import { makeStudyFolder, nextRequest, outcomeOf } from '../study/case.js';
import { bracketOf } from '../study/threshold/bracket.js';
import type { Verdict } from '../study/threshold/bracket.js';
import { conclusionsOf, figuresOf, tableOf } from '../study/threshold/conclusions.js';
import type { Conclusions } from '../study/threshold/conclusions.js';
import { planThreshold, runsIn, verdictOf, verdictsOf } from '../study/threshold/plan.js';
import type { ThresholdPlan } from '../study/threshold/plan.js';
import { runSearch, wantedValues } from '../study/threshold/search.js';
import { requestOf } from './run-command.js';
import type { RunFlags } from './run-command.js';
import { stopSignal } from './stop-signal.js';
import { warningPrinter } from './study-warnings.js';
import { echoChart, scalingChart } from './threshold-charts.js';
import { rangeText, resultText, shortfallOf } from './threshold-text.js';

export interface ThresholdFlags extends RunFlags {
  readonly vary: readonly string[];
  readonly digits: number;
  readonly jobs?: number;
}

/** Writes the results, and returns the names of the files. A plot left by an earlier search is removed. */
function writeFiles(plan: ThresholdPlan, conclusions: Conclusions): string[] {
  const files = Object.entries({
    'threshold.json': figuresOf(plan, conclusions),
    'threshold.csv': tableOf(plan, conclusions),
    'scaling.svg': scalingChart(plan, conclusions),
    'echoes.svg': echoChart(plan, conclusions),
  });
  makeStudyFolder(plan.folder);
  for (const [name, text] of files) {
    if (text === undefined) bestEffort(() => rmSync(join(plan.folder, name), { force: true }));
    else writeFileAtomically(join(plan.folder, name), text);
  }
  return files.filter(([, text]) => text !== undefined).map(([name]) => name);
}

async function search(plan: ThresholdPlan, jobs: number, flags: ThresholdFlags): Promise<void> {
  const runs = runsIn(plan);
  const verdicts = verdictsOf(runs);
  if (verdicts.size > 0) console.log(`Runs already finished: ${verdicts.size}`);
  const begun = [...runs].filter(([, { status }]) => status === 'interrupted').map(([value]) => value);
  const pool = new CasePool(jobs, flags.backend, stopSignal(), flags.walltime);
  const printWarnings = warningPrinter();

  async function attempt(value: number, unwanted: AbortSignal): Promise<Verdict | undefined> {
    if (pool.isStopping) return undefined;
    const run = plan.caseAt(value);
    const { kind, error, warnings } = await pool.run(run, unwanted);
    const label = `${plan.name}=${value}`;
    printWarnings(label, warnings);
    const verdict = verdictOf(outcomeOf(run));
    if (verdict || kind === 'interrupted') return verdict;
    const lines = (error ?? 'its run.json cannot be read.').split('\n').map((line) => `${label}: ${printable(line)}`);
    throw new Failure(kind === 'finished' ? 'output' : kind, lines.join('\n'));
  }

  function onVerdict(value: number): void {
    const { outcome, status } = outcomeOf(plan.caseAt(value));
    const verdict = verdicts.get(value);
    const bracket = bracketOf(plan, verdicts);
    const reason = verdict === 'undecided' ? ` (${outcome ?? status})` : '';
    console.log(`${plan.name}=${value}: ${verdict}${reason}${bracket ? `, bracket ${rangeText(bracket)}` : ''}`);
    bestEffort(() => writeFiles(plan, conclusionsOf(plan)));
  }

  await runSearch({ goal: plan, jobs, verdicts, begun, attempt, onVerdict }).finally(() => pool.close());
}

export async function thresholdCommand(path: string, flags: ThresholdFlags): Promise<void> {
  if (flags.vary.length > 1)
    throw new Failure('input', 'A search varies one parameter. Give --vary once, and fix the others with --set.');
  const workers = flags.workers ?? 1;
  const jobs = flags.jobs ?? jobsToFillCores(workers);
  const plan = planThreshold({ ...(await requestOf(path, flags)), workers }, flags.vary[0], flags.digits);
  // A mistake in the file is told once, before anything is written.
  const warnings = new Set(plan.ends.flatMap((end) => setUp(nextRequest(plan.caseAt(end))).warnings));
  if (flags.check) {
    for (const warning of warnings) console.error(printable(warning));
    const runs = runsIn(plan);
    for (const [value, run] of runs) console.log(`${plan.name}=${value}: ${verdictOf(run) ?? run.status}`);
    for (const value of wantedValues(plan, verdictsOf(runs), [...runs.keys()], jobs))
      if (!runs.has(value)) console.log(`${plan.name}=${value}: pending`);
    return;
  }

  writeFiles(plan, conclusionsOf(plan));
  await search(plan, jobs, flags);
  const conclusions = conclusionsOf(plan);
  const files = writeFiles(plan, conclusions);
  const { status, bracket } = conclusions;
  if (status === 'unfinished') {
    const reached = bracket ? ` with the bracket ${rangeText(bracket)}` : '';
    throw new Failure('interrupted', `Interrupted${reached}. Repeat the command to go on.`);
  }
  if (bracket) console.log(`\n${resultText(plan, conclusions)}`);
  console.log(printable(`${series(files, 'and')} are in ${plan.folder}`));
  const shortfall = shortfallOf(plan, conclusions);
  if (shortfall) throw shortfall;
}
