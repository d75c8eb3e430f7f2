/** One run of a study, and what its directory says of it. */
import type { Resolved } from '../autosetup/apply.js';
import type { Values } from '../params/condition.js';
import { definitionKey, headingOf } from '../params/definitions.js';
import { pluginsInUse, registryWith } from '../plugins/load.js';
import { resolveParameters } from '../run/resolve.js';
import { readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeFileAtomically } from '../io/atomic-file.js';
import { bestEffort } from '../io/best-effort.js';
import { liveHolder } from '../io/directory-lock.js';
import { writeFailure } from '../io/write-failure.js';
import { makeFolder } from '../make-folder.js';
import { textLiteral } from '../params/literals.js';
import type { AllParams } from '../modules.js';
import { givesSameResults, version } from '../run/installation.js';
import { recordName } from '../run/run-record.js';
import type { RunRecord, RunStatus } from '../run/run-record.js';
import type { Request } from '../run/setup.js';

export interface Case {
  readonly request: Request;
  readonly params: AllParams;
  readonly directory: string;
}

export interface Outcome extends Partial<
  Pick<RunRecord, 'outcome' | 'error' | 'steps' | 'time' | 'results' | 'health'>
> {
  readonly status: RunStatus | 'pending';
}

export const resolveRequest = ({ source, overrides, plugins }: Request): Resolved =>
  resolveParameters(source, overrides, registryWith(plugins));

export function requestWith(base: Request, overrides: readonly string[], directory: string): Request {
  const { table } = registryWith(base.plugins);
  const nameIn = (override: string): string => {
    const typed = override.split('=')[0].trim();
    const heading = headingOf(table, typed);
    return heading ? definitionKey(heading.keyword, heading.name) : (table.named(typed) ?? typed);
  };
  const own = [...overrides, `directory=${textLiteral(directory)}`];
  // A `--set` that the study overrides is dropped, or every run would warn of the repeat.
  const kept = base.overrides.filter((given) => !own.some((override) => nameIn(override) === nameIn(given)));
  return { ...base, overrides: [...kept, ...own] };
}

export function caseOf(base: Request, overrides: readonly string[], directory: string): Case {
  const request = requestWith(base, overrides, directory);
  return { request, directory, params: resolveRequest(request).params };
}

/** A study's folder is beside the output directory of a plain run, so that neither moves the other aside. */
export const studyFolder = ({ directory }: AllParams, kind: string): string =>
  `${directory.replace(/\/+$/, '')}-${kind}`;

export function makeStudyFolder(folder: string): void {
  try {
    makeFolder(folder);
  } catch (error) {
    throw writeFailure(folder, error);
  }
}

export const refusalSuffix = '.refused.json';

/** A case that fails before it has a directory leaves its reason here, for the other jobs of an array to see. */
const refusalPath = ({ directory }: Case): string => directory + refusalSuffix;

/** A record counts only if it is of these very parameters and plug-ins, from a release that gives the same results. */
function isOfCase({ version: release, parameters, plugins }: RunRecord, { params, request }: Case): boolean {
  const { table } = registryWith(request.plugins);
  // A parameter that an earlier release lacked has its default there.
  const spelled = (values: Values): string =>
    JSON.stringify(table.names.map((name) => values[name] ?? table.defaults[name]));
  const code = (used: RunRecord['plugins']): string => JSON.stringify(used?.map(({ digest }) => digest) ?? []);
  const hasSameCode = code(plugins) === code(pluginsInUse(request.plugins, params));
  return givesSameResults(release) && hasSameCode && spelled(parameters) === spelled(params);
}

const recordAt = (path: string, run: Case): Outcome | undefined =>
  bestEffort(() => {
    const record = JSON.parse(readFileSync(path, 'utf8')) as RunRecord;
    return isOfCase(record, run) ? record : undefined;
  });

export const isLive = ({ directory }: Pick<Case, 'directory'>): boolean =>
  bestEffort(() => liveHolder(directory)) !== undefined;

export function outcomeOf(run: Case): Outcome {
  const wasLive = isLive(run);
  const record = recordAt(join(run.directory, recordName), run);
  if (record?.status === 'finished') return record;
  if (wasLive) return { status: 'running' };
  const outcome = recordAt(refusalPath(run), run) ?? record ?? { status: 'pending' };
  return outcome.status === 'running' ? { status: 'interrupted' } : outcome;
}

export const forgetRefusal = (run: Case): void => bestEffort(() => rmSync(refusalPath(run), { force: true }));

export function recordRefusal(run: Case, error: string): void {
  bestEffort(() => makeFolder(dirname(run.directory)));
  const record = {
    status: 'failed',
    error,
    version,
    parameters: run.params,
    plugins: pluginsInUse(run.request.plugins, run.params),
  };
  writeFileAtomically(refusalPath(run), `${JSON.stringify(record)}\n`);
}

/** Goes on from a checkpoint if the same case was stopped. Anything else there is moved aside, as in any run. */
export function nextRequest(run: Case): Request {
  const { status } = outcomeOf(run);
  return { ...run.request, resume: status === 'interrupted', isFinished: status === 'finished' };
}
